// Finds and marks text in the visible editors.
import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient";
import { DIAGRAM_PAGE, isTabOf } from "./panel";

export function asRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

export function editorsOf(uri: string): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter((editor) => editor.document.uri.toString() === uri);
}

/** The column to the right of a source, whichever editor has the focus. A diagram in view is not covered. */
export function columnBeside(uri: string): vscode.ViewColumn {
  const groups = vscode.window.tabGroups.all;
  const free = groups.filter((group) => !isTabOf(DIAGRAM_PAGE, group.activeTab)).map((group) => group.viewColumn);
  const own = editorsOf(uri)[0]?.viewColumn ?? vscode.window.tabGroups.activeTabGroup.viewColumn;
  const column = free.sort((a, b) => a - b).find((candidate) => candidate > own);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- VS Code makes a column that is not there yet
  return column ?? groups.length + 1;
}

/** Marks whole lines, as those that belong to what the user has chosen elsewhere. */
export class Marker {
  private readonly decoration = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("actlang.markedLineBackground"),
    borderColor: new vscode.ThemeColor("focusBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 0 2px",
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });

  mark(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
    editor.setDecorations(this.decoration, ranges);
    const [first] = ranges;
    // InCenterIfOutsideViewport would also move lines that are merely near an edge.
    if (first && !editor.visibleRanges.some((visible) => visible.contains(first.start))) {
      editor.revealRange(first, vscode.TextEditorRevealType.InCenter);
    }
  }

  clear(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.decoration, []);
  }

  dispose(): void {
    this.decoration.dispose();
  }
}
