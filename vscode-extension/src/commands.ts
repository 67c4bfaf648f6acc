// The commands of the palette, the keys and the title bar, and what the server's own commands do in VS Code.
// The client library registers the server's commands once it runs, so those here must have other names.
import * as vscode from "vscode";
import { type Previews, requestOf } from "./encoding/previews";
import type { PlanView } from "./plan-view/view";
import { askEncoding, askLength } from "./prompts";
import { CANCEL, CLEAR_PLAN, type CommandArguments, FIND_PLAN, FIND_PLAN_OF_LENGTH, SHOW_ENCODING } from "./protocol";
import type { Results } from "./results/store";
import { isSource, type Server } from "./server";

export class Commands {
  constructor(
    private readonly server: Server,
    private readonly results: Results,
    private readonly planView: PlanView,
    private readonly previews: Previews,
  ) {}

  /** Runs a command of the server, or what takes its place. */
  async run(command: string, argument: CommandArguments): Promise<void> {
    const own = { ...argument, uri: vscode.Uri.parse(argument.uri).toString() };
    switch (command) {
      case FIND_PLAN:
        return this.results.find(own);
      case FIND_PLAN_OF_LENGTH: {
        const length = own.length ?? (await askLength());
        return length === undefined ? undefined : this.results.find({ ...own, length });
      }
      case SHOW_ENCODING:
        return this.previews.show(own);
      default:
        return this.server.execute(command, own);
    }
  }

  register(): vscode.Disposable {
    const onSource: Record<string, (uri: string) => unknown> = {
      "actlang.plan.find": (uri) => this.run(FIND_PLAN, { uri }),
      "actlang.plan.findOfLength": (uri) => this.run(FIND_PLAN_OF_LENGTH, { uri }),
      "actlang.plan.cancel": (uri) => this.run(CANCEL, { uri }),
      "actlang.plan.clear": (uri) => this.run(CLEAR_PLAN, { uri }),
      "actlang.plan.show": (uri) => this.showPlan(uri),
      "actlang.encoding.show": (uri) => this.run(SHOW_ENCODING, { uri }),
      "actlang.encoding.showAs": async (uri) => {
        const choice = await askEncoding();
        if (choice) await this.run(SHOW_ENCODING, { uri, ...choice });
      },
    };
    return vscode.Disposable.from(
      vscode.commands.registerCommand("actlang.server.restart", async () => {
        await this.server.restart();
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
    if (!document) return this.planView.activeSource;
    return isSource(document) ? document.uri.toString() : requestOf(document.uri)?.uri;
  }

  private async showPlan(uri: string): Promise<void> {
    const result = this.results.of(uri).at(-1);
    if (result) this.planView.show(result, { focus: true });
    else if (await vscode.window.showInformationMessage("This file has no plan yet.", "Find Plan"))
      await this.results.find({ uri });
  }
}
