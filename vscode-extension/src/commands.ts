// The commands of the palette, the keys and the title bar, and what the server's own commands do in VS Code.
// The client library registers the server's commands once it runs, so those here must have other names.
import * as vscode from "vscode";
import type { DiagramView } from "./diagram/view";
import { type Previews, requestOf } from "./encoding/previews";
import type { Expectations } from "./expectations/explorer";
import {
  CANCEL,
  CHOOSE_PROBLEM,
  CLEAR_PLAN,
  DEEP_CHECK,
  FIND_PLAN,
  FIND_PLAN_OF_LENGTH,
  type Question,
  RUN_QUERY,
  RUN_TESTS,
  SHOW_DIAGRAM,
  SHOW_ENCODING,
  SHOW_MODELS,
  STEP_THROUGH,
  VALIDATE_PLAN,
} from "./generated";
import type { PlanView } from "./plan-view/view";
import { askProblem } from "./problems";
import { askEncoding, askLength } from "./prompts";
import { toggleLiveResults } from "./results/live";
import type { Results } from "./results/store";
import { type Arguments, isSource, type Server } from "./server";
import { checkPlan } from "./validation";

interface Parts {
  results: Results;
  planView: PlanView;
  previews: Previews;
  diagram: DiagramView;
  expectations: Expectations;
}

export class Commands {
  constructor(
    private readonly server: Server,
    private readonly parts: Parts,
  ) {}

  /** Runs a command of the server, or what takes its place. */
  async run(command: string, argument: Arguments): Promise<void> {
    const normalised = { ...argument, uri: vscode.Uri.parse(argument.uri).toString() };
    const question = { uri: normalised.uri, query: normalised.query };
    const trajectory = typeof normalised.plan === "string" ? undefined : normalised.plan;
    switch (command) {
      case FIND_PLAN:
      case SHOW_MODELS:
      case RUN_QUERY:
      case VALIDATE_PLAN:
      case DEEP_CHECK:
        return this.parts.results.ask(command, normalised);
      case FIND_PLAN_OF_LENGTH: {
        const length = normalised.length ?? (await askLength());
        return length === undefined ? undefined : this.parts.results.ask(FIND_PLAN, { ...normalised, length });
      }
      case SHOW_ENCODING:
        return this.parts.previews.show(normalised);
      case STEP_THROUGH:
        return this.parts.planView.walk(question, trajectory);
      case SHOW_DIAGRAM:
        return this.parts.diagram.show(question, trajectory);
      case RUN_TESTS:
        return this.parts.expectations.runInSource(normalised);
      case CHOOSE_PROBLEM: {
        const problem = normalised.problem ?? (await askProblem(this.server, normalised.uri));
        return problem === undefined ? undefined : this.server.execute(command, { ...normalised, problem });
      }
      default:
        return this.server.execute(command, normalised);
    }
  }

  register(): vscode.Disposable {
    const onSource: Record<string, (uri: string) => unknown> = {
      "actlang.plan.find": (uri) => this.run(FIND_PLAN, { uri }),
      "actlang.plan.findOfLength": (uri) => this.run(FIND_PLAN_OF_LENGTH, { uri }),
      "actlang.plan.cancel": (uri) => this.run(CANCEL, { uri }),
      "actlang.plan.clear": (uri) => this.run(CLEAR_PLAN, { uri }),
      "actlang.plan.show": (uri) => this.showPlan(uri),
      "actlang.plan.step": (uri) => this.parts.planView.walk(this.activeQuestion ?? { uri }),
      "actlang.diagram.show": (uri) => this.run(SHOW_DIAGRAM, this.activeQuestion ?? { uri }),
      "actlang.tests.run": (uri) => this.run(RUN_TESTS, { uri }),
      "actlang.problem.choose": (uri) => this.run(CHOOSE_PROBLEM, { uri }),
      "actlang.check.deep": (uri) => this.run(DEEP_CHECK, { uri }),
      "actlang.encoding.show": (uri) => this.run(SHOW_ENCODING, { uri }),
      "actlang.encoding.showAs": async (uri) => {
        const choice = await askEncoding(this.parts.previews.targetsOf(uri));
        if (choice) await this.run(SHOW_ENCODING, { uri, ...choice });
      },
    };
    return vscode.Disposable.from(
      vscode.commands.registerCommand("actlang.server.restart", async () => {
        await this.server.restart();
      }),
      vscode.commands.registerCommand("actlang.live.toggle", toggleLiveResults),
      // The server names this one in its lenses but does not advertise it, so the library does not register it.
      vscode.commands.registerCommand(STEP_THROUGH, (argument: Arguments) => this.run(STEP_THROUGH, argument)),
      vscode.commands.registerCommand("actlang.plan.check", () => {
        const uri = this.activeSource();
        return checkPlan(this.parts.results, this.activeQuestion ?? (uri === undefined ? undefined : { uri }));
      }),
      ...Object.entries(onSource).map(([name, action]) =>
        vscode.commands.registerCommand(name, (clicked: unknown) => {
          const uri = clicked instanceof vscode.Uri ? clicked.toString() : this.activeSource();
          return uri ? action(uri) : vscode.window.showInformationMessage("Open an actlang file first.");
        }),
      ),
    );
  }

  /** What the active tab is about, if it is one of the extension's pages. */
  private get activeQuestion(): Question | undefined {
    return this.parts.planView.activeQuestion ?? this.parts.diagram.activeQuestion;
  }

  private activeSource(): string | undefined {
    const document = vscode.window.activeTextEditor?.document;
    if (!document) return this.activeQuestion?.uri;
    return isSource(document) ? document.uri.toString() : requestOf(document.uri)?.uri;
  }

  private async showPlan(uri: string): Promise<void> {
    const result = this.parts.results.of(uri).at(-1);
    if (result) this.parts.planView.show(result, { focus: true });
    else if (await vscode.window.showInformationMessage("This file has no plan yet.", "Find Plan"))
      await this.parts.results.ask(FIND_PLAN, { uri });
  }
}
