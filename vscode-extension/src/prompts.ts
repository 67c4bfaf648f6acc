// Questions to the user. Each gives undefined if it is dismissed.
import * as vscode from "vscode";
import { describeTarget } from "./encoding/targets";
import type { Target } from "./generated";

/** The server reads a length as 32 bits. */
const isLength = (text: string) => /^\s*\d{1,9}\s*$/.test(text);
const NOT_A_LENGTH = "Enter a whole number of steps, such as 12.";

export async function askLength(): Promise<number | undefined> {
  const answer = await vscode.window.showInputBox({
    prompt: "How many steps should the plan have?",
    validateInput: (text) => (isLength(text) ? undefined : NOT_A_LENGTH),
  });
  return answer === undefined ? undefined : Number(answer);
}

export async function askEncoding(
  targets: Promise<Target[]>,
): Promise<{ target: Target; length?: number } | undefined> {
  const choices = targets.then((names) => names.map(describeTarget));
  const choice = await vscode.window.showQuickPick(choices, { placeHolder: "Which encoding?" });
  if (!choice) return undefined;
  const answer = await vscode.window.showInputBox({
    prompt: "For plans of how many steps? Leave it empty for any length.",
    validateInput: (text) => (!text || isLength(text) ? undefined : NOT_A_LENGTH),
  });
  return answer === undefined ? undefined : { target: choice.target, length: answer ? Number(answer) : undefined };
}
