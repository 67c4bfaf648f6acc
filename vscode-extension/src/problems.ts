// Asks which of a domain's problems to use.
import * as path from "node:path";
import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import type { ProblemArguments, ProblemsResult } from "./generated";
import type { Server } from "./server";

const problemsRequest = new RequestType<ProblemArguments, ProblemsResult, void>("actlang/problems");

/** Gives the problem's URI, or undefined if none is chosen. */
export async function askProblem(server: Server, uri: string): Promise<string | undefined> {
  const answer = await (await server.client())?.sendRequest(problemsRequest, { uri });
  if (!answer) return undefined;
  if (answer.problems.length === 0) {
    void vscode.window.showInformationMessage("No other file is a problem for this one.");
    return undefined;
  }
  const choices = answer.problems.map((problem) => {
    const file = vscode.Uri.parse(problem);
    const folder = path.posix.dirname(vscode.workspace.asRelativePath(file));
    const details = [...(folder === "." ? [] : [folder]), ...(problem === answer.current ? ["in use"] : [])];
    return { label: path.posix.basename(file.path), description: details.join(" · "), problem };
  });
  const options = { placeHolder: "Which problem?", matchOnDescription: true };
  return (await vscode.window.showQuickPick(choices, options))?.problem;
}
