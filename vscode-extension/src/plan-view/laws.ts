// Leads from a step of a plan to its laws in the source.
import { realpath } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { editorsOf, type Marker } from "../editors";
import type { Place } from "../plan";
import type { Result, Results } from "../results/store";
import type { Law } from "./messages";

export interface LocatedLaw {
  document: vscode.TextDocument;
  range: vscode.Range;
}

/** Leaves out laws whose file is gone. */
export async function locateLaws(places: Place[], result: Result, results: Results): Promise<LocatedLaw[]> {
  const source = vscode.Uri.parse(result.question.uri);
  // The server names a file by its real path, and an untitled buffer by its URI.
  const ownName =
    source.scheme === "file" ? await realpath(source.fsPath).catch(() => source.fsPath) : source.toString();
  const laws = await Promise.allSettled(
    places.map(async ({ file, line, column, endLine, endColumn }) => {
      const document = await vscode.workspace.openTextDocument(file === ownName ? source : vscode.Uri.file(file));
      const range = new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
      return { document, range: file === ownName ? results.locate(result, range) : range };
    }),
  );
  return laws.flatMap((law) => (law.status === "fulfilled" ? [law.value] : []));
}

export function describeLaw({ document, range }: LocatedLaw): Law {
  return {
    place: `${path.basename(document.fileName)}:${range.start.line + 1}`,
    text: document.getText(range).replace(/\s+/g, " "),
  };
}

export function markLaws(laws: LocatedLaw[], marker: Marker): void {
  marker.clear();
  for (const editor of vscode.window.visibleTextEditors) {
    marker.mark(
      editor,
      laws.filter((law) => law.document === editor.document).map((law) => law.range),
    );
  }
}

/** Opens it where it is visible already, or else where the planned source is, but never over the plan view. */
export async function openLaw(
  { document, range }: LocatedLaw,
  source: string,
  view?: vscode.ViewColumn,
): Promise<void> {
  const [editor] = [...editorsOf(document.uri.toString()), ...editorsOf(source)];
  const viewColumn =
    editor?.viewColumn ?? (view === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One);
  await vscode.window.showTextDocument(document, { viewColumn, selection: range.with({ end: range.start }) });
}
