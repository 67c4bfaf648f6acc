// Starts, restarts and stops the language server.
import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type Middleware,
  NotificationType,
  State,
} from "vscode-languageclient/node";
import type {
  CommandArguments,
  FilesParams,
  ProblemArguments,
  ResultParams,
  StatusParams,
  TestArguments,
  VerdictParams,
} from "./generated";
import * as protocol from "./protocol";
import { findServer, SERVER_PATH } from "./server-program";

/** What any of the server's commands may be given. */
export type Arguments = CommandArguments & ProblemArguments & TestArguments;

const LANGUAGE = "actlang";
/** Other extensions use this id too. VS Code joins what all say of it, so none takes the files from another. */
const PDDL = "pddl";
const inLanguage = (language: string) => ["file", "untitled"].map((scheme) => ({ scheme, language }));
const SOURCES = [LANGUAGE, PDDL].flatMap(inLanguage);
/** If another extension has a language for `.plan` files, they keep that, and are known by their names. */
const PLANS = [...inLanguage("actlang-plan"), { scheme: "file", pattern: "**/*.plan" }];

const verdictNotification = new NotificationType<VerdictParams>("actlang/verdict");

/** The language for a file that has turned out to be a source. */
export function languageOf({ path }: vscode.Uri): string {
  return path.toLowerCase().endsWith(".pddl") ? PDDL : LANGUAGE;
}

export function isSource(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SOURCES, document) > 0;
}

export function isPlanFile(document: vscode.TextDocument): boolean {
  return vscode.languages.match(PLANS, document) > 0;
}

/** The server gets them all, so one that names a program must be in `restrictedConfigurations` of package.json. */
function settings(): object | undefined {
  return vscode.workspace.getConfiguration().get("actlang");
}

export class Server {
  private readonly output = vscode.window.createOutputChannel("actlang");
  private readonly results = new vscode.EventEmitter<ResultParams>();
  private readonly statuses = new vscode.EventEmitter<StatusParams>();
  private readonly files = new vscode.EventEmitter<FilesParams>();
  private readonly verdicts = new vscode.EventEmitter<VerdictParams>();
  private readonly stops = new vscode.EventEmitter<void>();
  private started = Promise.resolve<LanguageClient | undefined>(undefined);

  readonly onResult = this.results.event;
  readonly onStatus = this.statuses.event;
  readonly onFiles = this.files.event;
  readonly onVerdict = this.verdicts.event;
  readonly onStop = this.stops.event;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly middleware: Middleware,
  ) {}

  /** Restarts wait for each other, so that two servers never run at once. */
  restart(): Promise<LanguageClient | undefined> {
    return (this.started = this.stop().then(() => this.start()));
  }

  async stop(): Promise<void> {
    const client = await this.started;
    if (client?.isRunning()) await client.dispose().catch((error: unknown) => this.output.appendLine(String(error)));
  }

  async current(): Promise<LanguageClient | undefined> {
    const client = await this.started;
    return client?.state === State.Stopped ? undefined : client;
  }

  /** Tries again if there is no server, so that a command explains why it does nothing. */
  async client(): Promise<LanguageClient | undefined> {
    return (await this.current()) ?? this.restart();
  }

  async execute(command: string, argument: Arguments): Promise<void> {
    const client = await this.client();
    await client?.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] });
  }

  async reconfigure(event: vscode.ConfigurationChangeEvent): Promise<void> {
    if (event.affectsConfiguration(SERVER_PATH)) {
      await this.restart();
    } else if (event.affectsConfiguration("actlang")) {
      await (await this.current())?.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    try {
      const client = this.createClient(await findServer(this.extension));
      await client.start();
      return client;
    } catch (error) {
      void this.explain(error);
      return undefined;
    }
  }

  private createClient(command: string): LanguageClient {
    const client = new LanguageClient(
      "actlang",
      { command, args: ["lsp"], options: { cwd: homedir() } },
      {
        documentSelector: [...SOURCES, ...PLANS],
        initializationOptions: () => ({
          ...settings(),
          showsResults: true,
        }),

        middleware: this.middleware,
        outputChannel: this.output,
      },
    );
    client.onNotification(protocol.resultNotification, (params) => this.results.fire(params));
    client.onNotification(protocol.statusNotification, (params) => this.statuses.fire(params));
    client.onNotification(protocol.filesNotification, (params) => this.files.fire(params));
    client.onNotification(verdictNotification, (params) => this.verdicts.fire(params));
    client.onDidChangeState(({ oldState }) => {
      if (oldState === State.Running) this.stops.fire();
    });
    return client;
  }

  private async explain(error: unknown): Promise<void> {
    const message = `Cannot start actlang. ${error instanceof Error ? error.message : String(error)}`;
    this.output.appendLine(message);
    // Notifications turn [text](command:…) into a link, and the message may quote a setting.
    if (await vscode.window.showErrorMessage(message.replaceAll("](", "] ("), "Open Settings")) {
      await vscode.commands.executeCommand("workbench.action.openSettings", SERVER_PATH);
    }
  }
}
