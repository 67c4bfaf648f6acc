// Gives every file of a program the language actlang. The server sees only the documents that have it:
// of any other it reads the file, and its answers and edits would not fit unsaved text.
import * as path from "node:path";
import * as vscode from "vscode";
import { isPlanFile, isSource, languageOf, type Server } from "./server";

export class ProgramFiles {
  private readonly uris = new Set<string>();
  /** A user who switches one of these back is not overruled. */
  private readonly switched = new WeakSet<vscode.TextDocument>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(server: Server) {
    this.subscriptions = [
      server.onFiles(({ files }) => this.add(files.map((uri) => vscode.Uri.parse(uri)))),
      vscode.workspace.onDidOpenTextDocument((document) => this.adopt(document)),
    ];
  }

  /** A rename also reaches programs of which no file is open as actlang. If such a file is unsaved, it is asked again. */
  async rename(request: () => vscode.ProviderResult<vscode.WorkspaceEdit>): Promise<vscode.WorkspaceEdit | undefined> {
    const first = (await request()) ?? undefined;
    if (!first || !unseenChanges(first)) return first;
    await this.add(first.entries().map(([uri]) => uri));
    const second = (await request()) ?? undefined;
    const unsaved = second && unseenChanges(second);
    if (unsaved) throw new Error(`Save ${path.basename(unsaved.fileName)} first: actlang cannot see its changes.`);
    return second;
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async add(uris: vscode.Uri[]): Promise<void> {
    for (const uri of uris) this.uris.add(uri.toString());
    await Promise.all(vscode.workspace.textDocuments.map((document) => this.adopt(document)));
  }

  private async adopt(document: vscode.TextDocument): Promise<void> {
    if (isSeen(document) || this.switched.has(document) || !this.uris.has(document.uri.toString())) return;
    this.switched.add(document);
    await vscode.languages.setTextDocumentLanguage(document, languageOf(document.uri));
  }
}

function isSeen(document: vscode.TextDocument): boolean {
  return isSource(document) || isPlanFile(document);
}

function unseenChanges(edit: vscode.WorkspaceEdit): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find(
    (document) => document.isDirty && !isSeen(document) && edit.has(document.uri),
  );
}
