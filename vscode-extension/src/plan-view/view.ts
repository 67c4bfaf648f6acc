// The extension's side of the plan view: which plan it shows, and what its buttons do.
import * as path from "node:path";
import * as vscode from "vscode";
import { columnBeside, Marker } from "../editors";
import { describeStep, type Plan } from "../plan";
import { CANCEL } from "../protocol";
import type { Result, Results } from "../results/store";
import type { Server } from "../server";
import { describeLaw, type LocatedLaw, locateLaws, markLaws, openLaw } from "./laws";
import type { FromPage, ToPage } from "./messages";
import { createPanel } from "./page";

export class PlanView {
  private readonly marker = new Marker();
  private readonly subscriptions: vscode.Disposable[];
  private panel?: vscode.WebviewPanel;
  private result?: Result;
  /** One past the known plans while another is being looked for. */
  private wanted = 0;
  private shown?: Plan;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly results: Results,
  ) {
    this.subscriptions = [
      results.onArrival((result) => {
        const opens = vscode.workspace.getConfiguration("actlang").get<boolean>("planView.openAutomatically", true);
        if (result.plans.length > 0 && opens) this.show(result, { focus: false });
        else if (this.panel) this.load(result);
      }),
      results.onChange((uri) => {
        if (this.result?.question.uri !== uri) return;
        if (results.of(uri).includes(this.result)) this.update();
        else this.panel?.dispose();
      }),
    ];
  }

  /** The planned document, while the view is the active tab. */
  get activeSource(): string | undefined {
    return this.panel?.active ? this.result?.question.uri : undefined;
  }

  show(result: Result, { focus }: { focus: boolean }): void {
    const column = this.panel?.viewColumn ?? columnBeside(result.question.uri);
    this.panel ??= this.open(column);
    this.panel.reveal(column, !focus);
    if (result !== this.result) this.load(result);
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(this.marker, ...this.subscriptions).dispose();
  }

  private open(column: vscode.ViewColumn): vscode.WebviewPanel {
    const panel = createPanel(this.extension, column);
    panel.webview.onDidReceiveMessage((message: FromPage) => this.handle(message));
    panel.onDidDispose(() => {
      this.panel = this.result = this.shown = undefined;
      this.marker.clear();
    });
    return panel;
  }

  private load(result: Result): void {
    this.result = result;
    this.wanted = 0;
    if (this.panel) this.panel.title = `Plan: ${path.posix.basename(vscode.Uri.parse(result.question.uri).path)}`;
    this.update();
  }

  private update(): void {
    if (!this.result) return;
    const { question, summary, stale, plans, open, hasAllPlans, setback } = this.result;
    const index = Math.min(this.wanted, plans.length - 1);
    // A plan can be large, and the status changes far more often.
    if (plans[index] !== this.shown) {
      this.shown = plans[index];
      this.marker.clear();
      this.post({ type: "plan", plan: this.shown, open });
    }
    const running = this.results.isRunning(question.uri);
    this.post({
      type: "status",
      status: { summary, stale, running, index, count: plans.length, hasAllPlans, setback },
    });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async handle(message: FromPage): Promise<void> {
    const { result, shown } = this;
    if (!result) return;
    const index = shown ? result.plans.indexOf(shown) : 0;
    switch (message.type) {
      case "ready":
        this.shown = undefined;
        this.update();
        break;
      case "previous":
        this.wanted = Math.max(index - 1, 0);
        this.update();
        break;
      case "next":
        this.wanted = index + 1;
        if (this.wanted < result.plans.length) this.update();
        else await this.results.findAnother(result);
        break;
      case "again":
        await this.results.find(result.question);
        break;
      case "cancel":
        await this.server.execute(CANCEL, { uri: result.question.uri });
        break;
      case "copy":
        await vscode.env.clipboard.writeText(shown?.steps.map((step) => `${describeStep(step)}\n`).join("") ?? "");
        vscode.window.setStatusBarMessage("Copied the plan", 3000);
        break;
      case "select": {
        const laws = await this.lawsOf(result, message.step);
        markLaws(laws, this.marker);
        this.post({ type: "laws", step: message.step, laws: laws.map(describeLaw) });
        break;
      }
      case "deselect":
        this.marker.clear();
        break;
      case "openLaw": {
        const laws = await this.lawsOf(result, message.step);
        const law = laws[message.law];
        if (law) await openLaw(law, result.question.uri, this.panel?.viewColumn);
        markLaws(
          laws.filter((other) => other === law),
          this.marker,
        );
        break;
      }
    }
  }

  private lawsOf(result: Result, step: number): Promise<LocatedLaw[]> {
    return locateLaws(this.shown?.laws?.[step - 1] ?? [], result, this.results);
  }
}
