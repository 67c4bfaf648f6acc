// Runs expectations for the Test Explorer, and shows there the verdicts of runs that began elsewhere.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { RequestType } from "vscode-languageclient/node";
import { editorsOf } from "../editors";
import { type Answer, RUN_TESTS, type Test, type TestArguments, type VerdictParams } from "../generated";
import type { PlanView } from "../plan-view/view";
import { findingsOf } from "../results/findings";
import type { Server } from "../server";
import { childrenOf, Tree } from "./tree";
import { Verdicts, type Witness } from "./verdicts";

const testRequest = new RequestType<TestArguments, Answer, void>("actlang/test");

/** The server does not say when a lens's run ends, so verdicts this close together count as one run. */
const GAP_MS = 500;

export class Expectations {
  private readonly controller = vscode.tests.createTestController("actlang", "actlang");
  private readonly verdicts = new Verdicts();
  private readonly tree: Tree;
  private readonly subscriptions: vscode.Disposable[];
  /** The run that each expectation's verdict is awaited for. */
  private readonly awaited = new Map<vscode.TestItem, vscode.TestRun>();
  private readonly reported = new WeakMap<vscode.TestItem, Test>();
  private unasked?: { run: vscode.TestRun; timer: NodeJS.Timeout };
  /** An expectation that the user has run by itself. If it fails, its witness opens at once. */
  private singledOut?: { uri: string; line: number };

  constructor(
    private readonly server: Server,
    private readonly planView: PlanView,
  ) {
    const { controller } = this;
    this.tree = new Tree(controller, server);
    controller.resolveHandler = controller.refreshHandler = () => this.tree.lookEverywhere();
    controller.createRunProfile(
      "Run",
      vscode.TestRunProfileKind.Run,
      (request, token) => this.run(request, token),
      true,
    );
    this.subscriptions = [
      server.onVerdict((params) => this.receive(params)),
      vscode.commands.registerCommand("actlang.tests.openWitness", (clicked: vscode.TestItem | MessageContext) => {
        const witness = this.verdicts.witnessOf("test" in clicked ? clicked.test : clicked);
        return witness ? this.open(witness) : vscode.window.showInformationMessage("There is no witness to open.");
      }),
    ];
  }

  /** For a lens or the palette. The server shows the progress. */
  async runInSource({ uri, lines }: TestArguments): Promise<void> {
    if (!(await this.server.client())) return;
    await this.tree.look(vscode.Uri.parse(uri));
    this.singleOut(uri, lines);
    if (this.controller.items.get(uri)) await this.server.execute(RUN_TESTS, { uri, lines });
    else void vscode.window.showInformationMessage("This file has no expectations, such as `%! expect plan`.");
  }

  dispose(): void {
    clearTimeout(this.unasked?.timer);
    vscode.Disposable.from(this.tree, this.controller, ...this.subscriptions).dispose();
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    await this.server.client();
    if (!request.include) await this.tree.lookEverywhere();
    const run = this.controller.createTestRun(request);
    const roots = request.include ?? childrenOf(this.controller.items);
    const files = new Set(roots.map((item) => item.parent ?? item));
    const isIn = (items: readonly vscode.TestItem[], item: vscode.TestItem) =>
      items.some((chosen) => chosen === item || chosen === item.parent);
    const wanted = (file: vscode.TestItem) =>
      childrenOf(file.children).filter((item) => isIn(roots, item) && !isIn(request.exclude ?? [], item));
    for (const item of [...files].flatMap(wanted)) run.enqueued(item);
    // One file at a time: each has its own workers, and its own limit on time.
    for (const file of files) {
      if (token.isCancellationRequested || !file.uri) break;
      // The lines may have moved in the last moment.
      await this.tree.look(file.uri);
      const items = wanted(file);
      const lines = items.flatMap(({ range }) => range?.start.line ?? []);
      this.singleOut(file.id, files.size === 1 ? lines : []);
      if (lines.length > 0) await this.runFile(run, { uri: file.id, lines }, items, token);
    }
    run.end();
  }

  private async runFile(
    run: vscode.TestRun,
    params: TestArguments,
    items: vscode.TestItem[],
    token: vscode.CancellationToken,
  ): Promise<void> {
    for (const item of items) {
      this.awaited.set(item, run);
      run.started(item);
    }
    const answer = await this.ask(params, token);
    const tests = "tests" in answer ? answer.tests : [];
    for (const item of items.filter((left) => this.awaited.get(left) === run)) {
      this.awaited.delete(item);
      const test = tests.find((candidate) => isAbout(candidate, item));
      if (token.isCancellationRequested) run.skipped(item);
      else if (test) this.report(run, item, test);
      else this.verdicts.reportError(run, item, answer.message ?? "It could not be run.", findingsOf(answer));
    }
  }

  private async ask(params: TestArguments, token: vscode.CancellationToken): Promise<Answer> {
    try {
      const client = await this.server.current();
      if (!client) throw new Error("The server is not running.");
      return await client.sendRequest(testRequest, params, token);
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      return { outcome: "solver-failure", message, diagnostics: [] };
    }
  }

  private async receive({ uri, test }: VerdictParams): Promise<void> {
    const file = vscode.Uri.parse(uri);
    const find = () => {
      const children = this.controller.items.get(file.toString())?.children;
      return children && childrenOf(children).find((item) => isAbout(test, item));
    };
    if (!find()) await this.tree.look(file);
    const item = find();
    // The answer to a run can overtake the notification of its last verdict.
    if (!item || (!this.awaited.has(item) && isDeepStrictEqual(this.reported.get(item), test))) return;
    this.report(this.awaited.get(item) ?? this.unaskedRun(), item, test);
    this.awaited.delete(item);
  }

  private report(run: vscode.TestRun, item: vscode.TestItem, test: Test): void {
    this.reported.set(item, test);
    this.verdicts.report(run, item, test);
    if (this.singledOut?.uri !== item.parent?.id || this.singledOut?.line !== item.range?.start.line) return;
    this.singledOut = undefined;
    const witness = test.verdict === "failed" && this.verdicts.witnessOf(item);
    const opens = vscode.workspace.getConfiguration("actlang").get<boolean>("planView.openAutomatically", true);
    if (witness && opens) void this.open(witness);
  }

  private singleOut(uri: string, [line, ...others]: number[] = []): void {
    this.singledOut = line === undefined || others.length > 0 ? undefined : { uri, line };
  }

  private unaskedRun(): vscode.TestRun {
    clearTimeout(this.unasked?.timer);
    const run = this.unasked?.run ?? this.controller.createTestRun(new vscode.TestRunRequest(), undefined, false);
    const timer = setTimeout(() => {
      run.end();
      this.unasked = undefined;
    }, GAP_MS);
    this.unasked = { run, timer };
    return run;
  }

  private async open({ question, trajectory }: Witness): Promise<void> {
    // The server steps through open documents only.
    if (editorsOf(question.uri).length === 0)
      await vscode.window.showTextDocument(vscode.Uri.parse(question.uri), { viewColumn: vscode.ViewColumn.One });
    await this.planView.walk(question, trajectory);
  }
}

/** What VS Code passes to a command in the menu of a test's message. */
interface MessageContext {
  test: vscode.TestItem;
}

function isAbout({ line, expectation }: Test, { range, label }: vscode.TestItem): boolean {
  return expectation === label && range !== undefined && line === range.start.line + 1;
}
