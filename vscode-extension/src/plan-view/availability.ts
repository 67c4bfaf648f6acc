// Where the stepper is offered. The server tells where it applies, by giving a document its lens.
import * as vscode from "vscode";
import { CodeLensRequest } from "vscode-languageclient/node";
import { openDocument } from "../editors";
import { FIND_PLAN, RUN_QUERY, SHOW_MODELS, STEP_THROUGH } from "../generated";
import { isSource, type Server } from "../server";

export async function canStepIn(server: Server, uri: string): Promise<boolean> {
  if (hasErrors(uri)) return false;
  const client = await server.current();
  const lenses = await client?.sendRequest(CodeLensRequest.type, { textDocument: { uri } }).catch(() => undefined);
  const commands = new Set(lenses?.map((lens) => lens.command?.command));
  // A file with no goal or query has no lenses to tell by, though its program may have states.
  return commands.has(STEP_THROUGH) || ![FIND_PLAN, SHOW_MODELS, RUN_QUERY].some((command) => commands.has(command));
}

/** An error in a plan file is no obstacle: the stepper goes as far as the steps work. */
function hasErrors(uri: string): boolean {
  const document = openDocument(uri);
  if (!document || !isSource(document)) return false;
  return vscode.languages
    .getDiagnostics(document.uri)
    .some(({ source, severity }) => source === "actlang" && severity === vscode.DiagnosticSeverity.Error);
}

/** Keeps the context `actlang.cannotStep`, which the palette reads, true to the active source, or else to that `shown`. */
export function watchActiveSource(server: Server, shown: () => string | undefined): vscode.Disposable {
  let latest = 0;
  async function refresh(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const uri = document ? (isSource(document) ? document.uri.toString() : undefined) : shown();
    const turn = ++latest;
    const canStep = uri === undefined || (await canStepIn(server, uri));
    if (turn === latest) await vscode.commands.executeCommand("setContext", "actlang.cannotStep", !canStep);
  }
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.window.tabGroups.onDidChangeTabs(refresh),
    // The server sends diagnostics whenever it has read a source anew.
    vscode.languages.onDidChangeDiagnostics(refresh),
  );
}
