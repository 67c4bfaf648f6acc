// The cursor in a source or in its preview marks the matching lines in the other.
import * as vscode from "vscode";
import { asRange, editorsOf, Marker } from "../editors";
import { type Previews, requestOf } from "./previews";

export function linkCursors(previews: Previews): vscode.Disposable {
  const marker = new Marker();

  function update(): void {
    marker.clear();
    const active = vscode.window.activeTextEditor;
    if (!active) return;
    const cursor = active.selection.active;
    for (const preview of vscode.window.visibleTextEditors) {
      const source = requestOf(preview.document.uri)?.uri;
      if (source === undefined) continue;
      const matching = (from: "source" | "generated", to: "source" | "generated") =>
        previews
          .mappingsOf(preview.document.uri)
          .filter((mapping) => asRange(mapping[from]).contains(cursor))
          .map((mapping) => asRange(mapping[to]));
      if (active === preview) {
        for (const editor of editorsOf(source)) marker.mark(editor, matching("generated", "source"));
      } else if (active.document.uri.toString() === source) {
        marker.mark(preview, matching("source", "generated"));
      }
    }
  }

  return vscode.Disposable.from(
    marker,
    previews.onLoad(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === vscode.window.activeTextEditor) update();
    }),
    // New text reaches a preview after its mappings, and moves the marks.
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (requestOf(document.uri)) update();
    }),
  );
}
