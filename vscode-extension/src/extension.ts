// Joins the parts of the extension.
import * as vscode from "vscode";
import { Commands } from "./commands";
import { DiagramView } from "./diagram/view";
import { linkCursors } from "./encoding/cursor-link";
import { Previews } from "./encoding/previews";
import { Expectations } from "./expectations/explorer";
import { PlanView } from "./plan-view/view";
import { ProgramFiles } from "./program-files";
import { Progress } from "./progress";
import { InlineResults } from "./results/inline";
import { Results } from "./results/store";
import { type Arguments, Server } from "./server";

let running: Server | undefined;

export function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): void {
  const server: Server = new Server(extensionUri, {
    executeCommand: (command, [argument]) => commands.run(command, argument as Arguments),
    provideRenameEdits: (document, position, name, token, next) =>
      programFiles.rename(() => next(document, position, name, token)),
    handleWorkDoneProgress: (token, params, next) => {
      progress.handle(token, params);
      // The library shows nothing without a beginning, but needs the end to forget the token.
      if (params.kind === "end") next(token, params);
    },
  });
  const programFiles = new ProgramFiles(server);
  const progress = new Progress(server);
  const results = new Results(server);
  const planView = new PlanView(extensionUri, server, results);
  const previews = new Previews(server);
  const diagram = new DiagramView(extensionUri, server, results, planView);
  const expectations = new Expectations(server, planView);
  const commands = new Commands(server, { results, planView, previews, diagram, expectations });

  subscriptions.push(
    programFiles,
    results,
    planView,
    previews,
    diagram,
    expectations,
    new InlineResults(results),
    linkCursors(previews),
    commands.register(),
    vscode.workspace.onDidChangeConfiguration((event) => server.reconfigure(event)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.client()),
  );
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
