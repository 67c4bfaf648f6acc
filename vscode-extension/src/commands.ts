// The commands of the palette, the keys and the title bar, and what the server's own commands do in VS Code.
// The client library registers the server's commands once it runs, so those here must have other names.
import * as vscode from "vscode";
import { type Previews, requestOf } from "./encoding/previews";
import {
  CANCEL,
  CLEAR_PLAN,
  type CommandArguments,
  DEEP_CHECK,
  FIND_PLAN,
  FIND_PLAN_OF_LENGTH,
  RUN_QUERY,
  SHOW_ENCODING,
  SHOW_MODELS,
  VALIDATE_PLAN,
} from "./generated";
import type { PlanView } from "./plan-view/view";
import { askEncoding, askLength } from "./prompts";
import type { Results } from "./results/store";
import { isSource, type Server } from "./server";
import { checkPlan } from "./validation";

export class Commands {
  constructor(
    private readonly server: Server,
    private readonly results: Results,
    private readonly planView: PlanView,
    private readonly previews: Previews,
  ) {}

  /** Runs a command of the server, or what takes its place. */
  async run(command: string, argument: CommandArguments): Promise<void> {
    const normalised = { ...argument, uri: vscode.Uri.parse(argument.uri).toString() };
    switch (command) {
      case FIND_PLAN:
      case SHOW_MODELS:
      case RUN_QUERY:
      case VALIDATE_PLAN:
      case DEEP_CHECK:
        return this.results.ask(command, normalised);
      case FIND_PLAN_OF_LENGTH: {
        const length = normalised.length ?? (await askLength());
        return length === undefined ? undefined : this.results.ask(FIND_PLAN, { ...normalised, length });
      }
      case SHOW_ENCODING:
        return this.previews.show(normalised);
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
      "actlang.plan.step": (uri) => this.planView.walk(this.planView.activeQuestion ?? { uri }),
      "actlang.check.deep": (uri) => this.run(DEEP_CHECK, { uri }),
      "actlang.encoding.show": (uri) => this.run(SHOW_ENCODING, { uri }),
      "actlang.encoding.showAs": async (uri) => {
        const choice = await askEncoding(this.previews.targetsOf(uri));
        if (choice) await this.run(SHOW_ENCODING, { uri, ...choice });
      },
    };
    return vscode.Disposable.from(
      vscode.commands.registerCommand("actlang.server.restart", async () => {
        await this.server.restart();
      }),
      vscode.commands.registerCommand("actlang.plan.check", () => {
        const uri = this.activeSource();
        return checkPlan(this.results, this.planView.activeQuestion ?? (uri === undefined ? undefined : { uri }));
      }),
      ...Object.entries(onSource).map(([name, action]) =>
        vscode.commands.registerCommand(name, (clicked: unknown) => {
          const uri = clicked instanceof vscode.Uri ? clicked.toString() : this.activeSource();
          return uri ? action(uri) : vscode.window.showInformationMessage("Open an actlang file first.");
        }),
      ),
    );
  }

  private activeSource(): string | undefined {
    const document = vscode.window.activeTextEditor?.document;
    if (!document) return this.planView.activeQuestion?.uri;
    return isSource(document) ? document.uri.toString() : requestOf(document.uri)?.uri;
  }

  private async showPlan(uri: string): Promise<void> {
    const result = this.results.of(uri).at(-1);
    if (result) this.planView.show(result, { focus: true });
    else if (await vscode.window.showInformationMessage("This file has no plan yet.", "Find Plan"))
      await this.results.ask(FIND_PLAN, { uri });
  }
}
