// A trajectory that the user makes one step at a time. It is replayed when a source changes.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import {
  type Answer,
  type Assignment,
  FIND_PLAN,
  type Plan,
  type Question,
  type Trajectory,
  type WalkPosition,
  type WalkResult,
} from "../generated";
import { Inquirer } from "../inquirer";
import { type Linker, linker } from "../places";
import { type Notation, prefix } from "../plan";
import { problemsRequest, walkRequest } from "../protocol";
import { findingsOf } from "../results/findings";
import type { Results } from "../results/store";
import { isSource, type Server } from "../server";
import { choicesOf, stepOf } from "./choices";
import type { Choices, FromPage, Note, Status, Trial } from "./messages";
import { fileName, noteOf, type Subject } from "./subject";

const PAUSE_MS = 400;

export class Walk implements Subject {
  readonly link: Linker;
  readonly opening = "last";
  readonly lines = [];
  notes: Note[] = [];
  choices?: Choices;
  trial?: Trial;
  private readonly inquirer: Inquirer;
  private readonly trials: Inquirer;
  private readonly edits: vscode.Disposable;
  private position?: WalkPosition;
  private problem?: string;
  private timer?: NodeJS.Timeout;

  /** `wanted` outlives an edit that makes it impossible, so that the next edit can bring it back. */
  constructor(
    readonly question: Question,
    private wanted: Trajectory,
    private readonly server: Server,
    private readonly results: Results,
    private readonly changed: () => void,
  ) {
    this.link = linker(question.uri);
    this.inquirer = new Inquirer(server);
    this.trials = new Inquirer(server);
    this.edits = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isSource(document) && contentChanges.length > 0) this.replaySoon();
      }),
      server.onFiles(() => this.replaySoon()),
    );
  }

  get plan(): Plan | undefined {
    return this.position?.outcomes[this.position.index];
  }

  get notation(): Notation {
    return this.position?.notation;
  }

  get status(): Status {
    const steps = this.plan?.steps.length;
    const where = steps === undefined ? "" : steps === 0 ? ": the initial state" : `: after step ${steps}`;
    return {
      kind: "walk",
      summary: `Stepping${where}${this.position?.goal ? ". The goal holds" : ""}`,
      isWarning: false,
      problem: this.problem,
      stale: false,
      running: this.inquirer.isWaiting || this.results.isRunning(this.question.uri),
      index: this.position?.index ?? -1,
      count: this.position?.outcomes.length ?? 0,
      hasAllPlans: true,
      canStep: this.position !== undefined,
    };
  }

  /** Has the server follow the wanted trajectory as far as it can. */
  async replay(): Promise<void> {
    const { steps, states } = this.wanted;
    this.trials.cancel();
    const asked = this.inquirer.ask(walkRequest, { ...this.question, plan: { steps, states } });
    this.changed();
    const answer = await asked;
    if (!answer) return;
    const { position, failure } = asWalkResult(answer);
    if (position) {
      this.position = position;
      this.choices = choicesOf(position, this.link);
      this.trial = undefined;
    }
    if (!failure) this.wanted = this.plan ?? this.wanted;
    this.notes = this.notesOf(failure);
    this.changed();
    await this.findProblem();
  }

  async handle(message: FromPage): Promise<void> {
    const { plan, position, choices } = this;
    if (message.type === "cancel") {
      this.inquirer.cancel();
      return this.results.cancel(this.question.uri);
    }
    // The page's buttons are those of the state before.
    if (!plan || !position || !choices || this.inquirer.isWaiting) return;
    switch (message.type) {
      case "take":
        return this.go(extended(plan, stepOf(choices, message.actions)));
      case "try":
        return this.tryTogether(plan, choices, message.actions);
      case "undo":
        return this.go(prefix(plan, Math.max(plan.steps.length - 1, 0)));
      case "previous":
      case "next":
        return this.go(position.outcomes[position.index + (message.type === "next" ? 1 : -1)] ?? plan);
      case "planFromHere":
        return this.results.ask(FIND_PLAN, { ...this.question, after: prefix(plan) });
      default:
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.edits.dispose();
    this.inquirer.cancel();
    this.trials.cancel();
  }

  private replaySoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.replay(), PAUSE_MS);
  }

  private async go(wanted: Trajectory): Promise<void> {
    this.wanted = wanted;
    await this.replay();
  }

  /** Finds out whether the ticked actions make a step, without taking it. */
  private async tryTogether(plan: Plan, choices: Choices, ticked: number[]): Promise<void> {
    this.trials.cancel();
    const step = stepOf(choices, ticked);
    const listed = choices.actions.find((action) => isDeepStrictEqual(action.step, step));
    if (listed) {
      this.trial = { ticked, executable: listed.executable, reasons: listed.reasons };
      return;
    }
    const answer = await this.trials.ask(walkRequest, { ...this.question, plan: extended(plan, step) });
    if (!answer) return;
    const { failure } = asWalkResult(answer);
    // The message of a step that cannot be done only repeats the first of its reasons.
    const reasons = this.notesOf(failure?.reasons?.length ? { ...failure, message: undefined } : failure);
    this.trial = { ticked, executable: !failure, reasons };
  }

  private async findProblem(): Promise<void> {
    const answer = await new Inquirer(this.server).ask(problemsRequest, { uri: this.question.uri });
    const current = answer && "problems" in answer && answer.problems.length > 1 ? answer.current : undefined;
    this.problem = current && fileName(current);
    this.changed();
  }

  private notesOf(failure?: Answer): Note[] {
    if (!failure) return [];
    const findings = [...(failure.message ? [{ message: failure.message }] : []), ...findingsOf(failure)];
    return findings.map((finding) => noteOf(finding, this.link));
  }
}

function asWalkResult(answer: WalkResult | Answer): WalkResult {
  return "outcome" in answer ? { failure: answer } : answer;
}

function extended({ steps, states }: Trajectory, step: Assignment): Trajectory {
  return { steps: [...steps, step], states };
}
