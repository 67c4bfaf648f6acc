// Turns the places that the server names into links, and follows them.
import { realpathSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { asRange, editorsOf, type Marker } from "./editors";
import type { Place } from "./generated";
import type { Link } from "./plan-view/messages";

/** The server names a file by its real path, and an untitled buffer by its URI. */
export function serverName(uri: vscode.Uri): string {
  if (uri.scheme !== "file") return uri.toString();
  try {
    return realpathSync(uri.fsPath);
  } catch {
    return uri.fsPath;
  }
}

export type Linker = (place: Partial<Place>) => Link | undefined;

/** `follow` tells where a range of the source has gone since the server spoke of it. */
export function linker(source: string, follow = (range: vscode.Range) => range): Linker {
  const sourceUri = vscode.Uri.parse(source);
  const sourceName = serverName(sourceUri);
  return ({ file, line, column, endLine, endColumn }) => {
    if (!file || !line) return undefined;
    const given = new vscode.Range(line - 1, (column ?? 1) - 1, (endLine ?? line) - 1, (endColumn ?? column ?? 1) - 1);
    const isUri = file.startsWith("untitled:");
    if (!isUri && !path.isAbsolute(file)) return undefined;
    const uri = file === sourceName ? sourceUri : isUri ? vscode.Uri.parse(file) : vscode.Uri.file(file);
    const { start, end } = file === sourceName ? follow(given) : given;
    return {
      label: `${path.posix.basename(uri.path)}:${start.line + 1}`,
      uri: uri.toString(),
      range: {
        start: { line: start.line, character: start.character },
        end: { line: end.line, character: end.character },
      },
    };
  };
}

/** In one line. Nothing if the file is gone. */
export async function textAt({ uri, range }: Link): Promise<string | undefined> {
  try {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    return document.getText(asRange(range)).replace(/\s+/g, " ");
  } catch {
    return undefined;
  }
}

export function markLinks(links: Link[], marker: Marker): void {
  marker.clear();
  // A line that is marked twice would be darker.
  const distinct = [...new Map(links.map((link) => [`${link.uri}#${link.label}`, link])).values()];
  for (const editor of vscode.window.visibleTextEditors) {
    marker.mark(
      editor,
      distinct.filter(({ uri }) => uri === editor.document.uri.toString()).map(({ range }) => asRange(range)),
    );
  }
}

/** Opens it where it is visible already, or else where the source is, but never over the plan view. */
export async function openLink({ uri, range }: Link, source: string, view?: vscode.ViewColumn): Promise<void> {
  const [editor] = [...editorsOf(uri), ...editorsOf(source)];
  const viewColumn =
    editor?.viewColumn ?? (view === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One);
  const selection = asRange({ start: range.start, end: range.start });
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { viewColumn, selection });
}
