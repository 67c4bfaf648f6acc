// The extension's side of the transition diagram: when it is drawn again, and what a click in it does.
import * as path from "node:path";
import * as vscode from "vscode";
import { columnBeside, editorsOf, Marker } from "../editors";
import { type Diagram, FIND_PLAN, type Question, type Trajectory } from "../generated";
import { createPanel, DIAGRAM_PAGE, isTabOf, PLAN_PAGE } from "../panel";
import { linker, markLinks, openLink, textAt } from "../places";
import { prefix } from "../plan";
import type { PlanView } from "../plan-view/view";
import type { Result, Results } from "../results/store";
import { saveAs } from "../saving";
import { isSource, type Server } from "../server";
import { Exploration, wayTo } from "./exploration";
import { currentPlans, planFor } from "./marked-plan";
import type { Drawing, FromPage, Laws, ToPage } from "./messages";

const PAUSE_MS = 400;

export class DiagramView {
  private readonly marker = new Marker();
  private readonly subscriptions: vscode.Disposable[];
  private panel?: vscode.WebviewPanel;
  private exploration?: Exploration;
  /** A trajectory to mark in place of the document's plan, until the text or that plan changes. */
  private chosen?: Trajectory;
  private newestPlan?: Result;
  private sent?: Drawing;
  private isOutdated = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: Server,
    private readonly results: Results,
    private readonly planView: PlanView,
  ) {
    this.subscriptions = [
      // Any source may be read by the one that is shown.
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isSource(document) && contentChanges.length > 0) this.outdate();
      }),
      server.onFiles(({ uri }) => {
        if (vscode.Uri.parse(uri).toString() === this.exploration?.question.uri) this.outdate();
      }),
      results.onChange((uri) => {
        if (uri === this.exploration?.question.uri && currentPlans(results, uri)[0] !== this.newestPlan) this.outdate();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (this.exploration?.question.uri === document.uri.toString()) this.panel?.dispose();
      }),
    ];
  }

  /** What the diagram is about, while it is the active tab. */
  get activeQuestion(): Question | undefined {
    return this.panel?.active ? this.exploration?.question : undefined;
  }

  async show(question: Question, plan?: Trajectory): Promise<void> {
    const column = this.panel?.viewColumn ?? columnBeside(question.uri);
    this.panel ??= this.open(column);
    this.panel.title = `Diagram: ${path.posix.basename(vscode.Uri.parse(question.uri).path)}`;
    this.panel.reveal(column);
    if (this.exploration?.question.uri !== question.uri || this.exploration.question.query !== question.query) {
      this.exploration?.cancel();
      this.exploration = new Exploration(question, this.server);
    }
    this.chosen = plan;
    await this.redraw();
  }

  dispose(): void {
    this.panel?.dispose();
    vscode.Disposable.from(this.marker, ...this.subscriptions).dispose();
  }

  private open(column: vscode.ViewColumn): vscode.WebviewPanel {
    const panel = createPanel(this.extension, DIAGRAM_PAGE, column);
    panel.webview.onDidReceiveMessage((message: FromPage) => this.handle(message));
    panel.onDidChangeViewState(() => {
      if (panel.visible && this.isOutdated) void this.redraw();
    });
    panel.onDidDispose(() => {
      clearTimeout(this.timer);
      this.exploration?.cancel();
      this.panel = this.exploration = this.sent = undefined;
      this.marker.clear();
    });
    return panel;
  }

  private outdate(): void {
    this.chosen = undefined;
    this.isOutdated = true;
    clearTimeout(this.timer);
    if (this.panel?.visible) this.timer = setTimeout(() => void this.redraw(), PAUSE_MS);
  }

  private async redraw(): Promise<void> {
    const { exploration } = this;
    if (!exploration) return;
    clearTimeout(this.timer);
    this.isOutdated = false;
    const { question } = exploration;
    this.newestPlan = currentPlans(this.results, question.uri)[0];
    const result = this.chosen ? undefined : await planFor(this.results, question);
    const plan = this.chosen ?? result?.plans[0];
    const redrawn = exploration.redraw(question.query ?? result?.question.query, plan && prefix(plan));
    this.update();
    await redrawn;
    this.update();
  }

  private update(): void {
    if (!this.exploration) return;
    const { drawing, problems, isRunning } = this.exploration;
    if (drawing !== this.sent) {
      this.marker.clear();
      this.post({ type: "drawing", drawing });
      this.sent = drawing;
    }
    this.post({ type: "status", running: isRunning, problems });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async handle(message: FromPage): Promise<void> {
    const { exploration } = this;
    if (!exploration) return;
    const { drawing } = exploration;
    const question = { uri: exploration.question.uri, query: exploration.drawn?.query };
    if ("revision" in message) {
      if (drawing?.revision !== message.revision) return;
      if (message.type === "laws") return this.showLaws(question.uri, drawing.diagram, message.transitions);
      const way = wayTo(drawing.diagram, message.state);
      if (message.type === "step") return this.planView.walk(question, way, await this.columnForStepper(question.uri));
      exploration.unfold(way);
      return this.redraw();
    }
    switch (message.type) {
      case "ready":
        this.sent = undefined;
        {
          this.update();
          return;
        }
      case "more":
        exploration.showMore();
        return this.redraw();
      case "again":
        return this.redraw();
      case "cancel":
        exploration.cancel();
        {
          this.update();
          return;
        }
      case "findPlan":
        return this.results.ask(FIND_PLAN, question);
      case "save":
        return saveAs(question.uri, "-diagram.svg", () => exploration.svg());
      case "deselect": {
        this.marker.clear();
        return;
      }
      case "open":
        await openLink(message.link, question.uri, this.panel?.viewColumn);
        {
          markLinks([message.link], this.marker);
          return;
        }
    }
  }

  /** The stepper must not cover the diagram. If it has no other group yet, it gets one below the source. */
  private async columnForStepper(uri: string): Promise<vscode.ViewColumn> {
    const { tabGroups } = vscode.window;
    const group = tabGroups.all.find(({ tabs }) => tabs.some((tab) => isTabOf(PLAN_PAGE, tab)));
    if (group && group.viewColumn !== this.panel?.viewColumn) return group.viewColumn;
    const [source] = editorsOf(uri);
    if (source) await vscode.window.showTextDocument(source.document, source.viewColumn);
    await vscode.commands.executeCommand("workbench.action.newGroupBelow");
    return tabGroups.activeTabGroup.viewColumn;
  }

  private async showLaws(uri: string, { transitions }: Diagram, chosen: number[]): Promise<void> {
    const link = linker(uri);
    const lawsOf = async ({ label, laws }: Diagram["transitions"][number]): Promise<Laws> => {
      const links = laws.flatMap((place) => link(place) ?? []);
      const notes = await Promise.all(links.map(async (law) => ({ link: law, text: (await textAt(law)) ?? "" })));
      return { step: label, notes };
    };
    const laws = await Promise.all(chosen.flatMap((index) => transitions[index] ?? []).map(lawsOf));
    markLinks(
      laws.flatMap(({ notes }) => notes.flatMap((note) => note.link ?? [])),
      this.marker,
    );
    this.post({ type: "laws", laws });
  }
}
