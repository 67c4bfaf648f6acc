// A trajectory that the user makes one action at a time. It is replayed when a source changes.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { Inquirer } from "../inquirer";
import { type Linker, linker } from "../places";
import { type Plan, prefix, type Remark, type Trajectory } from "../plan";
import { type Action, type Answer, FIND_PLAN, type Question, stepRequest } from "../protocol";
import { findingsOf } from "../results/findings";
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
  private readonly inquirer: Inquirer;
  private readonly edits: vscode.Disposable;
  /** The states that the last step can lead to, each with its trajectory. */
  private outcomes: Plan[] = [];
  private isAtGoal = false;
  private areAllListed = true;
  private problems: Remark[] = [];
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

  /** The states on the way may have changed with the laws, in which case only the steps are kept. */
  async replay(): Promise<void> {
    await this.settle(this.wanted, { steps: this.wanted.steps, states: [] });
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

  private get index(): number {
    return this.outcomes.findIndex((outcome) => endsLike(outcome, this.plan));
  }

  private replaySoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.replay(), PAUSE_MS);
  }

  private async go(wanted: Trajectory): Promise<void> {
    this.wanted = wanted;
    await this.settle(wanted);
  }

  /** Goes to the end of the trajectory, or as far as it can be followed. */
  private async settle(wanted: Trajectory, fallback?: Trajectory): Promise<void> {
    let answer = await this.visit(wanted);
    if (answer?.outcome === "invalid-plan" && fallback) answer = await this.visit(fallback);
    if (!answer) return;
    if (answer.outcome === "ok") {
      this.wanted = this.plan ?? wanted;
      this.problems = [];
    } else {
      const reached = answer.plans?.[0];
      if (reached && !(await this.visit(prefix(reached)))) return;
      this.problems = [...(answer.message ? [{ message: answer.message }] : []), ...findingsOf(answer)];
    }
    this.changed();
  }

  /** Asks with the last state left open, to learn what else it could be. */
  private async visit(wanted: Trajectory): Promise<Answer | undefined> {
    const { steps, states } = wanted;
    let answer = await this.ask({ steps, states: states.slice(0, steps.length) });
    if (answer?.outcome !== "ok") return answer;
    const outcomes = answer.plans ?? [];
    if (states.length > steps.length && !endsLike(wanted, outcomes[0])) {
      const exact = await this.ask({ steps, states });
      if (!exact) return undefined;
      if (exact.outcome === "ok") answer = exact;
    }
    const plan = answer.plans?.[0];
    this.outcomes = !plan || outcomes.some((outcome) => endsLike(outcome, plan)) ? outcomes : [plan, ...outcomes];
    [this.plan, this.actions, this.isAtGoal] = [plan, answer.actions, answer.goal ?? false];
    this.areAllListed = answer.allListed ?? true;
    return answer;
  }

  private ask(plan: Trajectory): Promise<Answer | undefined> {
    const answer = this.inquirer.ask(stepRequest, { ...this.question, plan });
    this.changed();
    return answer;
  }
}

function endsLike(one: Trajectory, other?: Trajectory): boolean {
  return isDeepStrictEqual(one.states.at(-1), other?.states.at(-1));
}
