// Follows a range of an earlier version of a document through the edits since.
import * as vscode from "vscode";

type Change = vscode.TextDocumentContentChangeEvent;

export class History {
  private edits: { version: number; changes: readonly Change[] }[] = [];

  record({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    this.edits.push({ version: document.version, changes: contentChanges });
  }

  forgetUpTo(version: number): void {
    this.edits = this.edits.filter((edit) => edit.version > version);
  }

  follow(range: vscode.Range, version: number): vscode.Range {
    return this.edits
      .flatMap((edit) => (edit.version > version ? edit.changes : []))
      .reduce(({ start, end }, change) => {
        const movedStart = move(start, change);
        // What is typed straight after a statement is not part of it.
        return new vscode.Range(
          movedStart,
          end.isEqual(change.range.start) && !start.isEqual(end) ? end : move(end, change),
        );
      }, range);
  }
}

function move(position: vscode.Position, { range, text }: Change): vscode.Position {
  if (position.isBefore(range.start)) return position;
  const lines = text.split("\n");
  const end = new vscode.Position(
    range.start.line + lines.length - 1,
    (lines.length === 1 ? range.start.character : 0) + (lines.at(-1)?.length ?? 0),
  );
  if (position.isBefore(range.end)) return position.isBefore(end) ? position : end;
  return position.line === range.end.line
    ? end.translate(0, position.character - range.end.character)
    : position.translate(end.line - range.end.line);
}
