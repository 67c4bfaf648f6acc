// Read-only documents that hold the encoding of a source and follow its edits.
import * as path from "node:path";
import * as vscode from "vscode";
import { columnBeside, openDocument } from "../editors";
import type { CommandArguments, EncodingResult, Target } from "../generated";
import { encodingRequest } from "../protocol";
import { isSource, type Server } from "../server";
import { ALL_TARGETS, syntaxOf } from "./targets";

const SCHEME = "actlang-encoding";
const PAUSE_MS = 200;

/** A preview's URI holds its request, so that VS Code can restore the tab. */
function previewUri(request: CommandArguments): vscode.Uri {
  const source = path.posix.basename(vscode.Uri.parse(request.uri).path);
  const details = [request.target ?? "encoding", ...(request.length === undefined ? [] : [`length ${request.length}`])];
  return vscode.Uri.from({ scheme: SCHEME, path: `${source} (${details.join(", ")})`, query: JSON.stringify(request) });
}

export function requestOf(uri: vscode.Uri): CommandArguments | undefined {
  return uri.scheme === SCHEME ? (JSON.parse(uri.query) as CommandArguments) : undefined;
}

export class Previews implements vscode.TextDocumentContentProvider {
  private readonly encodings = new Map<string, Partial<EncodingResult>>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly loads = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  private timer?: NodeJS.Timeout;

  readonly onDidChange = this.changes.event;
  readonly onLoad = this.loads.event;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      // Any source may be included by the one that is shown.
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isSource(document)) this.refreshSoon();
      }),
      server.onFiles(() => this.refreshSoon()),
      vscode.workspace.onDidChangeConfiguration(() => this.refreshSoon()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshSoon()),
      vscode.workspace.onDidCloseTextDocument((document) => {
        // A change of language is announced as a close too.
        if (document.isClosed) this.encodings.delete(document.uri.toString());
      }),
    ];
  }

  async show(request: CommandArguments): Promise<void> {
    if (!(await this.server.client())) return;
    const document = await vscode.workspace.openTextDocument(previewUri(request));
    await this.highlight(document.uri);
    await vscode.window.showTextDocument(document, {
      viewColumn: columnBeside(request.uri),
      preserveFocus: true,
      preview: false,
    });
  }

  /** The server lists them only along with an encoding. If it has none to give, a preview will say why. */
  async targetsOf(uri: string): Promise<Target[]> {
    const client = await this.server.client();
    const encoding = await client?.sendRequest(encodingRequest, { uri }).catch(() => undefined);
    return encoding?.targets ?? ALL_TARGETS;
  }

  mappingsOf(preview: vscode.Uri): EncodingResult["mappings"] {
    return this.encodings.get(preview.toString())?.mappings ?? [];
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const key = uri.toString();
    const encoding = await this.fetch(uri).catch((error: unknown) => {
      const language = this.encodings.get(key)?.language;
      const reason = error instanceof Error ? error.message : String(error);
      return { language, text: `${syntaxOf(language).comment} There is no encoding: ${reason}\n` };
    });
    this.encodings.set(key, encoding);
    await this.highlight(uri);
    this.loads.fire();
    return encoding.text;
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async fetch(uri: vscode.Uri): Promise<EncodingResult> {
    const [request, client] = [requestOf(uri), await this.server.current()];
    if (!request || !client) throw new Error("the server is not running");
    // The server knows open documents only, and the source's tab may be closed.
    await vscode.workspace.openTextDocument(vscode.Uri.parse(request.uri));
    return client.sendRequest(encodingRequest, request);
  }

  private async highlight(uri: vscode.Uri): Promise<void> {
    const document = openDocument(uri.toString());
    const { languageId } = syntaxOf(this.encodings.get(uri.toString())?.language);
    if (document && document.languageId !== languageId)
      await vscode.languages.setTextDocumentLanguage(document, languageId);
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { document } of vscode.window.visibleTextEditors) {
        if (document.uri.scheme === SCHEME) this.changes.fire(document.uri);
      }
    }, PAUSE_MS);
  }
}
