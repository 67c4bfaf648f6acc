// Saves a trajectory as a plan file or a picture. The server makes the text.
import * as path from "node:path";
import * as vscode from "vscode";
import type { ExportParams, Plan, Question } from "../generated";
import { Inquirer } from "../inquirer";
import { serverName } from "../places";
import { prefix } from "../plan";
import { exportRequest } from "../protocol";
import { saveAs } from "../saving";
import type { Server } from "../server";

interface Export extends vscode.QuickPickItem, Pick<ExportParams, "format" | "state"> {
  ending: string;
}

/** Asks what to save and where. `state` is the one that the user is looking at. */
export async function save(server: Server, question: Question, plan: Plan, state: number): Promise<void> {
  const shown = state === 0 ? "The initial state" : `The state after step ${state}`;
  const exports: Export[] = [
    { label: "Plan file", description: "One step a line", format: "plan", ending: ".plan" },
    { label: "State as SVG", description: shown, format: "svg", state, ending: `-state-${state}.svg` },
    { label: "Plan as SVG", description: "All its states in a strip", format: "svg", ending: "-plan.svg" },
  ];
  const choice = await vscode.window.showQuickPick(exports, { placeHolder: "Save what?" });
  if (!choice) return;
  await saveAs(question.uri, choice.ending, async (target) => {
    const answer = await new Inquirer(server).ask(exportRequest, {
      uri: question.uri,
      format: choice.format,
      state: choice.state,
      plan: prefix(plan),
      hidden: plan.display?.hidden,
      path: realName(target),
    });
    if (!answer || "outcome" in answer) throw new Error(answer?.message);
    return answer.text;
  });
}

/** The file may not exist yet, but its folder does. */
function realName(file: vscode.Uri): string {
  return path.join(serverName(vscode.Uri.joinPath(file, "..")), path.posix.basename(file.path));
}
