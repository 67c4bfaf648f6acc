// The Test Explorer's tree: the files that have expectations, open or not, and the expectations in each.
import { stat } from "node:fs/promises";
import * as path from "node:path";
import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import { contributes } from "../../package.json";
import { asRange } from "../editors";
import type { TestArguments, TestFile, TestsResult } from "../generated";
import { serverName } from "../places";
import { isSource, type Server } from "../server";

const testsRequest = new RequestType<TestArguments, TestsResult, void>("actlang/tests");

const SOURCE_ENDINGS = contributes.languages.flatMap(({ id, extensions = [] }) =>
  id === "actlang-plan" ? [] : extensions,
);

const PAUSE_MS = 300;
/** After more changes than this at once, as from a checkout, one look at the workspace is quicker. */
const MOST_SINGLE_LOOKS = 20;

export class Tree {
  private readonly subscriptions: vscode.Disposable[];
  private readonly changed = new Set<string>();
  private watcher?: vscode.Disposable;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly server: Server,
  ) {
    const noteDocument = (document: vscode.TextDocument) => {
      if (isSource(document)) this.lookSoon(document.uri);
    };
    vscode.workspace.textDocuments.forEach(noteDocument);
    this.subscriptions = [
      vscode.workspace.onDidOpenTextDocument(noteDocument),
      vscode.workspace.onDidCloseTextDocument(noteDocument),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length === 0) return;
        noteDocument(document);
        const file = controller.items.get(document.uri.toString());
        if (file) controller.invalidateTestResults(file);
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const { uri } of removed) this.replace(uri, []);
        if (this.watcher) for (const { uri } of added) this.lookSoon(uri);
      }),
    ];
  }

  /** The closed files are neither read nor watched until the user asks for the tests. */
  async lookEverywhere(): Promise<void> {
    this.watcher ??= this.watch();
    const folders = vscode.workspace.workspaceFolders ?? [];
    for (const { uri } of [...folders, ...vscode.workspace.textDocuments.filter(isSource)]) await this.look(uri);
  }

  /** Brings the tree up to date with a file or a folder. */
  async look(uri: vscode.Uri): Promise<void> {
    const client = await this.server.current();
    if (!client) return;
    const found = await client.sendRequest(testsRequest, { uri: uri.toString() }).catch(() => undefined);
    this.replace(uri, found?.files ?? []);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watcher?.dispose();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private watch(): vscode.Disposable {
    // A folder that comes or goes is announced without its files, so no pattern of names would do.
    const watcher = vscode.workspace.createFileSystemWatcher("**/*");
    const note = async (uri: vscode.Uri) => {
      const isKnown = this.controller.items.get(uri.toString()) !== undefined;
      if (isKnown || SOURCE_ENDINGS.includes(path.posix.extname(uri.path)) || (await isFolder(uri))) this.lookSoon(uri);
    };
    return vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(note),
      watcher.onDidChange(note),
      watcher.onDidDelete((uri) => this.replace(uri, [])),
    );
  }

  private lookSoon(uri: vscode.Uri): void {
    this.changed.add(uri.toString());
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.lookAtChanges(), PAUSE_MS);
  }

  private async lookAtChanges(): Promise<void> {
    const uris = [...this.changed];
    this.changed.clear();
    if (this.watcher && uris.length > MOST_SINGLE_LOOKS) return this.lookEverywhere();
    for (const uri of uris) await this.look(vscode.Uri.parse(uri));
  }

  private replace(scope: vscode.Uri, files: TestFile[]): void {
    const found = files.map(({ uri, tests }) => this.update(asNamedIn(scope, vscode.Uri.parse(uri)), tests));
    const kept = new Set(found.map(({ id }) => id));
    const root = scope.toString();
    for (const [id] of [...this.controller.items]) {
      if ((id === root || id.startsWith(`${root}/`)) && !kept.has(id)) this.controller.items.delete(id);
    }
  }

  private update(uri: vscode.Uri, tests: TestFile["tests"]): vscode.TestItem {
    const { controller } = this;
    const id = uri.toString();
    const file = controller.items.get(id) ?? controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    const copies = new Map<string, number>();
    const items = tests.map(({ range, expectation }) => {
      // An expectation is known by its text, so that it keeps its verdict when lines above it come and go.
      const copy = (copies.get(expectation) ?? 0) + 1;
      copies.set(expectation, copy);
      const key = `${copy}:${expectation}`;
      const item = file.children.get(key) ?? controller.createTestItem(key, expectation, uri);
      item.range = asRange(range);
      return item;
    });
    file.children.replace(items);
    controller.items.add(file);
    return file;
  }
}

async function isFolder({ fsPath }: vscode.Uri): Promise<boolean> {
  return (await stat(fsPath).catch(() => undefined))?.isDirectory() ?? false;
}

/** The server follows links to a closed file, which would then be listed a second time once it is opened. */
function asNamedIn(scope: vscode.Uri, file: vscode.Uri): vscode.Uri {
  if (file.scheme !== "file") return file;
  const relative = path.relative(serverName(scope), file.fsPath);
  return relative.startsWith("..") ? file : vscode.Uri.joinPath(scope, relative);
}

export function childrenOf(items: vscode.TestItemCollection): vscode.TestItem[] {
  return [...items].map(([, item]) => item);
}
