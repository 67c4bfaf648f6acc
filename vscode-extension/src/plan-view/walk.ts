// A trajectory that the user makes one action at a time. It is replayed when a source changes.
import * as vscode from "vscode";
import { type Action, FIND_PLAN, type Plan, type Question, type Trajectory } from "../generated";
import { Inquirer } from "../inquirer";
import { type Linker, linker } from "../places";
import { type Notation, prefix } from "../plan";
import { walkRequest } from "../protocol";
import { type Finding, findingsOf } from "../results/findings";
import type { Results } from "../results/store";
import { isSource, type Server } from "../server";
import type { FromPage, Note, Status } from "./messages";
import { noteOf, type Subject } from "./subject";

const PAUSE_MS = 400;

export class Walk implements Subject {
  readonly link: Linker;
  readonly open = [];
  readonly lines = [];
  plan?: Plan;
  actions?: Action[];
  notation: Notation;
  private readonly inquirer: Inquirer;
  private readonly edits: vscode.Disposable;
  /** The states that the last step can lead to, each with its trajectory. */
  private outcomes: Plan[] = [];
  private index = -1;
  private isAtGoal = false;
  private areAllListed = true;
  private problems: Finding[] = [];
  private timer?: NodeJS.Timeout;

  /** `wanted` outlives an edit that makes it impossible, so that the next edit can bring it back. */
  constructor(
    readonly question: Question,
    private wanted: Trajectory,
    server: Server,
    private readonly results: Results,
    private readonly changed: () => void,
  ) {
    this.link = linker(question.uri);
    this.inquirer = new Inquirer(server);
    this.edits = vscode.Disposable.from(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isSource(document) && contentChanges.length > 0) this.replaySoon();
      }),
      server.onFiles(() => this.replaySoon()),
    );
  }

  get status(): Status {
    const steps = this.plan?.steps.length;
    const where = steps === undefined ? "" : steps === 0 ? ": the initial state" : `: after step ${steps}`;
    return {
      kind: "walk",
      summary: `Stepping${where}${this.isAtGoal ? ". The goal holds" : ""}`,
      stale: false,
      running: this.inquirer.isWaiting || this.results.isRunning(this.question.uri),
      index: this.index,
      count: this.outcomes.length,
      hasAllPlans: true,
      canStep: false,
    };
  }

  get notes(): Note[] {
    const cut = this.areAllListed ? [] : [{ text: "More steps of several actions are possible than are listed." }];
    return [...this.problems.map((problem) => noteOf(problem, this.link)), ...cut];
  }

  /** Has the server follow the wanted trajectory as far as it can. */
  async replay(): Promise<void> {
    const asked = this.inquirer.ask(walkRequest, { ...this.question, plan: this.wanted });
    this.changed();
    const answer = await asked;
    if (!answer) return;
    const { position, failure } = "outcome" in answer ? { position: undefined, failure: answer } : answer;
    if (position) {
      this.outcomes = position.outcomes;
      this.index = position.index;
      this.plan = position.outcomes[position.index];
      this.actions = position.actions;
      this.notation = position.notation;
      this.isAtGoal = position.goal;
      this.areAllListed = position.allListed;
    }
    if (!failure) this.wanted = this.plan ?? this.wanted;
    this.problems = failure ? [...(failure.message ? [{ message: failure.message }] : []), ...findingsOf(failure)] : [];
    this.changed();
  }

  async handle(message: FromPage): Promise<void> {
    const { plan } = this;
    if (message.type === "cancel") {
      this.inquirer.cancel();
      return this.results.cancel(this.question.uri);
    }
    // The page's buttons are those of the state before.
    if (!plan || this.inquirer.isWaiting) return;
    switch (message.type) {
      case "take": {
        const action = this.actions?.[message.index];
        return action && this.go({ steps: [...plan.steps, action.step], states: plan.states });
      }
      case "undo":
        return this.go(prefix(plan, Math.max(plan.steps.length - 1, 0)));
      case "previous":
      case "next":
        return this.go(this.outcomes[this.index + (message.type === "next" ? 1 : -1)] ?? plan);
      case "planFromHere":
        return this.results.ask(FIND_PLAN, { ...this.question, after: prefix(plan) });
      default:
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.edits.dispose();
    this.inquirer.cancel();
  }

  private replaySoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.replay(), PAUSE_MS);
  }

  private async go(wanted: Trajectory): Promise<void> {
    this.wanted = wanted;
    await this.replay();
  }
}
