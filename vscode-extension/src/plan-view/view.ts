// The extension's side of the plan view: what it shows, and what its buttons do.
import * as path from "node:path";
import * as vscode from "vscode";
import { columnBeside, Marker } from "../editors";
import type { Action, Plan, Question, Trajectory } from "../generated";
import { Inquirer } from "../inquirer";
import { createPanel, PLAN_PAGE } from "../panel";
import { linker, markLinks, openLink, textAt } from "../places";
import { planText, prefix } from "../plan";
import { whyRequest } from "../protocol";
import { findingsOf } from "../results/findings";
import type { Result, Results } from "../results/store";
import type { Server } from "../server";
import type { Explanation, FromPage, Selection, ToPage } from "./messages";
import { Reading } from "./reading";
import { noteOf, type Subject } from "./subject";
import { Walk } from "./walk";

export class PlanView {
  private readonly marker = new Marker();
  private readonly inquirer: Inquirer;
  private readonly subscriptions: vscode.Disposable[];
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  private selection?: Selection;
  /** What the page has. These can be large, and the status changes far more often. */
  private sent: { plan?: Plan; actions?: Action[] } = {};

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly results: Results,
  ) {
    this.inquirer = new Inquirer(server);
    this.subscriptions = [
      results.onArrival((result) => {
        const opens = vscode.workspace.getConfiguration("actlang").get<boolean>("planView.openAutomatically", true);
        if (result.needsView && opens) this.show(result, { focus: false });
        else if (this.panel && !(this.subject instanceof Walk && result.outcome === "cancelled"))
          this.load(new Reading(result, results));
      }),
      results.onChange((uri) => {
        if (this.subject?.question.uri !== uri) return;
        if (this.subject instanceof Reading && !results.of(uri).includes(this.subject.result)) this.panel?.dispose();
        else this.update();
      }),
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
    if (!(this.subject instanceof Reading && this.subject.result === result))
      this.load(new Reading(result, this.results));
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
    vscode.Disposable.from(this.marker, ...this.subscriptions).dispose();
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
      this.deselect();
    });
    return panel;
  }

  private load(subject: Subject): void {
    this.subject?.dispose?.();
    this.subject = subject;
    this.deselect();
    if (this.panel) this.panel.title = `Plan: ${path.posix.basename(vscode.Uri.parse(subject.question.uri).path)}`;
    this.update();
  }

  private update(): void {
    if (!this.subject) return;
    const { plan, open, notation, actions, status, notes, lines, link } = this.subject;
    this.post({ type: "status", status, notes, lines });
    if (plan !== this.sent.plan) {
      this.deselect();
      this.post({ type: "plan", plan, open, notation });
    }
    if (actions !== this.sent.actions) {
      const choices = actions?.map(({ action, executable, reasons }) => ({
        action,
        executable,
        reasons: reasons.map((reason) => noteOf(reason, link)),
      }));
      this.post({ type: "choices", choices });
    }
    this.sent = { plan, actions };
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async handle(message: FromPage): Promise<void> {
    const { subject } = this;
    if (!subject) return;
    switch (message.type) {
      case "ready":
        this.sent = {};
        this.update();
        return;
      case "copy":
        await vscode.env.clipboard.writeText(subject.plan ? planText(subject.plan, subject.notation) : "");
        vscode.window.setStatusBarMessage("Copied the plan", 3000);
        return;
      case "select":
        return this.select(subject, message.selection);
      case "open":
        await openLink(message.link, subject.question.uri, this.panel?.viewColumn);
        markLinks([message.link], this.marker);
        return;
      case "walk":
        return this.walk(subject.question, subject.plan ? prefix(subject.plan, message.from) : subject.start);
      default:
        await subject.handle(message);
        this.update();
    }
  }

  private deselect(): void {
    this.selection = undefined;
    this.inquirer.cancel();
    this.marker.clear();
  }

  private async select(subject: Subject, selection?: Selection): Promise<void> {
    this.deselect();
    this.selection = selection;
    if (!selection || !subject.plan) return;
    const { step, fluent } = selection;
    const explanation = await (fluent === undefined
      ? lawsOf(subject, step)
      : this.why(subject.question, subject.plan, step, fluent));
    if (!explanation || this.selection !== selection) return;
    markLinks(
      explanation.notes.flatMap(({ link }) => link ?? []),
      this.marker,
    );
    this.post({ type: "explanation", explanation });
  }

  private async why(question: Question, plan: Plan, step: number, fluent: string): Promise<Explanation | undefined> {
    const answer = await this.inquirer.ask(whyRequest, { ...question, plan: prefix(plan, step), step, fluent });
    // The answer is about the text as it is now, even if the plan is not.
    const link = linker(question.uri);
    return (
      answer && { step, fluent, message: answer.message, notes: findingsOf(answer).map((why) => noteOf(why, link)) }
    );
  }
}

async function lawsOf({ plan, link }: Subject, step: number): Promise<Explanation> {
  const links = (plan?.laws?.[step - 1] ?? []).flatMap((place) => link(place) ?? []);
  const laws = await Promise.all(links.map(async (law) => ({ link: law, text: await textAt(law) })));
  return { step, notes: laws.flatMap(({ link: law, text }) => (text === undefined ? [] : [{ link: law, text }])) };
}
