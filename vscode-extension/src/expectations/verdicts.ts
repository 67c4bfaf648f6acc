// Tells the Test Explorer of verdicts, and keeps their witnesses for the stepper.
import * as vscode from "vscode";
import { asRange } from "../editors";
import type { Plan, Question, Test, Trajectory } from "../generated";
import { linker } from "../places";
import { prefix } from "../plan";
import type { Finding } from "../results/findings";

/** package.json offers "Open Witness" on the messages that have this context. */
const HAS_WITNESS = "actlang.witness";

const MOST_STEPS_LISTED = 20;

export interface Witness {
  question: Question;
  trajectory: Trajectory;
}

export class Verdicts {
  private readonly witnesses = new WeakMap<vscode.TestItem, Witness>();

  /** That of an expectation's last verdict. */
  witnessOf(item: vscode.TestItem): Witness | undefined {
    return this.witnesses.get(item);
  }

  report(run: vscode.TestRun, item: vscode.TestItem, test: Test): void {
    const milliseconds = test.seconds * 1000;
    const headline = test.verdict === "undecided" ? `Undecided: ${test.message}` : test.message;
    const message = describe(item, headline, test.reasons, test.witness && listing(test.witness));
    this.witnesses.delete(item);
    if (test.witness && item.uri) {
      const witness = { question: { uri: item.uri.toString(), query: test.query }, trajectory: prefix(test.witness) };
      this.witnesses.set(item, witness);
      message.contextValue = HAS_WITNESS;
    }
    run.appendOutput(
      `${test.verdict}: ${test.expectation}\n  ${test.message}\n`.replaceAll("\n", "\r\n"),
      undefined,
      item,
    );
    if (test.verdict === "passed") run.passed(item, milliseconds);
    else if (test.verdict === "failed") run.failed(item, message, milliseconds);
    // "Skipped" would let a file of undecided and passed expectations turn green.
    else run.errored(item, message, milliseconds);
  }

  /** For an expectation that got no verdict. */
  reportError(run: vscode.TestRun, item: vscode.TestItem, text: string, causes: Finding[]): void {
    this.witnesses.delete(item);
    run.errored(item, describe(item, text, causes));
  }
}

/** As plain text, so that the user's names stay text. The causes that have a place are listed as links. */
function describe(
  { uri, range }: vscode.TestItem,
  text: string,
  causes: Finding[] = [],
  appendix: string[] = [],
): vscode.TestMessage {
  const message = new vscode.TestMessage([text, ...causes.map((cause) => cause.message), ...appendix].join("\n"));
  if (!uri || !range) return message;
  message.location = new vscode.Location(uri, range);
  const link = linker(uri.toString());
  message.stackTrace = causes.flatMap((cause) => {
    const place = link(cause);
    return place
      ? [new vscode.TestMessageStackFrame(cause.message, vscode.Uri.parse(place.uri), asRange(place.range).start)]
      : [];
  });
  return message;
}

/** It also makes room for "Open Witness", which VS Code cuts off beside a message of one line. */
function listing({ display }: Plan): string[] {
  const steps = display?.steps ?? [];
  const lines = steps.slice(0, MOST_STEPS_LISTED).map((step, index) => `${index + 1}. ${step}`);
  const rest = steps.length > lines.length ? [`and ${steps.length - lines.length} more`] : [];
  return ["", "Witness:", "0. initially", ...lines, ...rest];
}
