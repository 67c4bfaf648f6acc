// The extension's side of the plan view: what it shows, and what its buttons do.
import * as vscode from "vscode";
import { columnBeside } from "../editors";
import { type Plan, type Question, SHOW_DIAGRAM, type Trajectory } from "../generated";
import { Inquirer } from "../inquirer";
import { createPanel, PLAN_PAGE } from "../panel";
import { openLink } from "../places";
import { planText, prefix } from "../plan";
import { goalsRequest } from "../protocol";
import type { Result, Results } from "../results/store";
import type { Server } from "../server";
import { canStepIn, watchActiveSource } from "./availability";
import { displayOf } from "./display";
import { Explainer } from "./explanations";
import type { FromPage, ToPage } from "./messages";
import { Reading } from "./reading";
import { save } from "./saving";
import { fileName, noteOf, type Subject } from "./subject";
import { Walk } from "./walk";

export class PlanView {
  private readonly explainer: Explainer;
  private readonly goals: Inquirer;
  private readonly subscriptions: vscode.Disposable[];
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  /** Whether the server steps through the subject's document as it is now. */
  private isSteppable = false;
  /** What the page has. These can be large, and the status changes far more often. */
  private sent: Pick<Subject, "plan" | "models" | "choices"> = {};

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly results: Results,
  ) {
    this.explainer = new Explainer(server);
    this.goals = new Inquirer(server);
    this.subscriptions = [
      watchActiveSource(server, () => this.activeQuestion?.uri),
      results.onArrival((result) => this.receive(result)),
      results.onChange((uri) => {
        if (this.subject?.question.uri !== uri) return;
        if (this.subject instanceof Reading && !results.of(uri).includes(this.subject.result)) this.panel?.dispose();
        else this.update();
      }),
      vscode.languages.onDidChangeDiagnostics(() => this.askIfSteppable()),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (this.subject?.question.uri === document.uri.toString()) this.panel?.dispose();
      }),
    ];
  }

  /** What the view is about, while it is the active tab. */
  get activeQuestion(): Question | undefined {
    return this.panel?.active ? this.subject?.question : undefined;
  }

  show(result: Result, { focus }: { focus: boolean }): void {
    this.reveal(result.question.uri, focus);
    if (!(this.subject instanceof Reading && this.subject.result === result)) this.read(result);
  }

  /** Lets the user step on from the end of a trajectory, or else from the initial state. */
  async walk(
    question: Question,
    start: Trajectory = { steps: [], states: [] },
    column?: vscode.ViewColumn,
  ): Promise<void> {
    this.reveal(question.uri, true, column);
    const walk = new Walk(question, start, this.server, this.results, () => this.update());
    this.load(walk);
    await walk.replay();
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(this.explainer, ...this.subscriptions).dispose();
  }

  private receive(result: Result): void {
    const { subject } = this;
    const opens = vscode.workspace.getConfiguration("actlang").get<boolean>("planView.openAutomatically", true);
    if (result.isLive) {
      // Nobody asked for it just now, so it only takes the place of the result that it has pushed out.
      const { uri } = result.question;
      if (subject instanceof Reading && subject.question.uri === uri && !this.results.of(uri).includes(subject.result))
        this.read(result);
    } else if (result.needsView && opens) {
      this.show(result, { focus: false });
    } else if (this.panel && !(subject instanceof Walk && result.outcome === "cancelled")) {
      this.read(result);
    }
  }

  private reveal(source: string, focus: boolean, wanted?: vscode.ViewColumn): void {
    const column = wanted ?? this.panel?.viewColumn ?? columnBeside(source);
    this.panel ??= this.open(column);
    this.panel.reveal(column, !focus);
  }

  private open(column: vscode.ViewColumn): vscode.WebviewPanel {
    const panel = createPanel(this.extension, PLAN_PAGE, column);
    panel.webview.onDidReceiveMessage((message: FromPage) => this.handle(message));
    panel.onDidDispose(() => {
      this.subject?.dispose?.();
      this.panel = this.subject = undefined;
      this.explainer.clear();
      this.goals.cancel();
    });
    return panel;
  }

  private read(result: Result): void {
    const shown = this.subject instanceof Reading ? this.subject.result : undefined;
    // The results of one search share their question.
    const renews = result.isLive || (shown?.params.provisional === true && shown.question === result.question);
    this.load(new Reading(result, this.results, renews));
  }

  private load(subject: Subject): void {
    if (subject.question.uri !== this.subject?.question.uri) {
      this.isSteppable = false;
      this.post({ type: "goals" });
    }
    this.subject?.dispose?.();
    this.subject = subject;
    this.explainer.clear();
    if (this.panel) this.panel.title = `Plan: ${fileName(subject.question.uri)}`;
    this.update();
    void this.askIfSteppable();
  }

  private update(): void {
    const { subject } = this;
    if (!subject) return;
    const { plan, opening, notation, models, choices, status, notes, lines, trial } = subject;
    const canStep = status.canStep && this.isSteppable;
    this.post({ type: "status", status: { ...status, canStep }, notes, lines, trial });
    if (plan !== this.sent.plan) {
      this.explainer.clear();
      this.post({ type: "plan", display: plan && displayOf(plan, notation), notation, opening });
      void this.askForGoals(subject, plan);
    }
    if (models !== this.sent.models) this.post({ type: "models", models });
    if (choices !== this.sent.choices) this.post({ type: "choices", choices });
    this.sent = { plan, models, choices };
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async askIfSteppable(): Promise<void> {
    const { subject } = this;
    if (!subject) return;
    const isSteppable = await canStepIn(this.server, subject.question.uri);
    if (this.subject !== subject || isSteppable === this.isSteppable) return;
    this.isSteppable = isSteppable;
    this.update();
  }

  private async askForGoals({ question, link, status }: Subject, plan?: Plan): Promise<void> {
    this.goals.cancel();
    // The server would tell of the goals as they are now, which a stale plan was not made for.
    if (!plan || status.stale) {
      this.post({ type: "goals" });
      return;
    }
    const answer = await this.goals.ask(goalsRequest, { ...question, plan: prefix(plan) });
    if (!answer) return;
    const goals = "unmet" in answer ? { ...answer, goals: answer.goals.map((goal) => noteOf(goal, link)) } : undefined;
    this.post({ type: "goals", goals });
  }

  private async handle(message: FromPage): Promise<void> {
    const { subject } = this;
    if (!subject) return;
    const { question, plan } = subject;
    switch (message.type) {
      case "ready":
        this.sent = {};
        this.update();
        return;
      case "copy":
        await vscode.env.clipboard.writeText(plan ? planText(plan, subject.notation) : "");
        vscode.window.setStatusBarMessage("Copied the plan", 3000);
        return;
      case "save":
        return plan && save(this.server, question, plan, message.state);
      case "diagram":
        return vscode.commands.executeCommand(SHOW_DIAGRAM, { ...question, plan: plan && prefix(plan) });
      case "select": {
        const explanation = await this.explainer.explain(subject, message.selection);
        if (explanation) this.post({ type: "explanation", explanation });
        return;
      }
      case "open":
        await openLink(message.link, question.uri, this.panel?.viewColumn);
        this.explainer.mark([message.link]);
        return;
      case "walk":
        return this.walk(question, plan ? prefix(plan, message.from) : subject.start);
      default:
        await subject.handle(message);
        this.update();
    }
  }
}
