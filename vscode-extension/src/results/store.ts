// Starts searches and keeps what they found, for each document and each place in it.
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { asRange, openDocument } from "../editors";
import {
  CANCEL,
  type CommandArguments,
  FIND_PLAN,
  type Outcome,
  type Plan,
  type ResultParams,
  type StatusParams,
  VALIDATE_PLAN,
} from "../generated";
import type { Notation } from "../plan";
import type { Server } from "../server";
import { type Finding, findingsOf } from "./findings";
import { History } from "./history";

interface Search {
  readonly command: string;
  readonly question: CommandArguments;
  readonly again: () => Promise<void>;
}

export interface Result extends Search {
  /** The notification as it came. */
  readonly params: ResultParams;
  /** Whether the server renewed it after an edit, unasked. */
  readonly isLive: boolean;
  readonly outcome: Outcome;
  readonly summary: string;
  readonly lines: string[];
  readonly open: string[];
  readonly notation: Notation;
  readonly findings: Finding[];
  readonly hasQueries: boolean;
  /** Whether the plan view has more to offer than what is drawn in the source. */
  readonly needsView: boolean;
  /** In the order in which the user asked for them. */
  readonly plans: Plan[];
  /** In `version` of the document, as are the plans' laws. */
  readonly range: vscode.Range;
  version: number;
  stale: boolean;
  hasAllPlans: boolean;
  /** Why the last search for another plan gave up. */
  setback?: string;
}

interface DocumentState {
  results: Result[];
  history: History;
  running: boolean;
  /** The server forgets a cancelled search, and with it whether the text is still what was planned. */
  cancelled: boolean;
  search?: Search & { continues?: Result };
}

export class Results {
  private readonly documents = new Map<string, DocumentState>();
  private readonly changes = new vscode.EventEmitter<string>();
  private readonly arrivals = new vscode.EventEmitter<Result>();
  private readonly subscriptions: vscode.Disposable[];

  /** Gives the document's URI. */
  readonly onChange = this.changes.event;
  readonly onArrival = this.arrivals.event;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      server.onResult((params) => this.receive(params)),
      server.onStatus((params) => this.setStatus(params)),
      server.onStop(() => this.documents.forEach((_, uri) => this.drop(uri))),
      vscode.workspace.onDidCloseTextDocument((document) => this.drop(document.uri.toString())),
      vscode.workspace.onDidChangeTextDocument((event) => this.recordEdit(event)),
    ];
  }

  /** The newest is last. */
  of(uri: string): readonly Result[] {
    return this.documents.get(uri)?.results ?? [];
  }

  isRunning(uri: string): boolean {
    return this.documents.get(uri)?.running ?? false;
  }

  /** Where a range of the text that was planned is now. */
  locate(result: Result, range = result.range): vscode.Range {
    return this.documents.get(result.question.uri)?.history.follow(range, result.version) ?? range;
  }

  /** Runs a command that the server answers with a result. */
  async ask(command: string, question: CommandArguments, again?: () => Promise<void>): Promise<void> {
    this.stateOf(question.uri).search = this.searchFor(command, question, again);
    await this.server.execute(command, question);
  }

  async cancel(uri: string): Promise<void> {
    await this.server.execute(CANCEL, { uri });
  }

  /** The server keeps no search to resume, so this asks for one plan more than is known. */
  async findAnother(result: Result): Promise<void> {
    const question = { ...result.question, length: result.plans[0]?.steps.length, limit: result.plans.length + 1 };
    this.stateOf(question.uri).search = { ...this.searchFor(FIND_PLAN, question), continues: result };
    await this.server.execute(FIND_PLAN, question);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private searchFor(command: string, question: CommandArguments, again = () => this.ask(command, question)): Search {
    return { command, question, again };
  }

  private stateOf(uri: string): DocumentState {
    const state = this.documents.get(uri) ?? { results: [], history: new History(), running: false, cancelled: false };
    this.documents.set(uri, state);
    return state;
  }

  private receive(params: ResultParams): void {
    const uri = normalise(params.uri);
    const state = this.stateOf(uri);
    // The server renews the newest result.
    const renewed = params.live ? state.results.at(-1) : undefined;
    const search = renewed ?? state.search ?? this.searchFor(FIND_PLAN, { uri });
    const continues = renewed ? undefined : state.search?.continues;
    state.running = params.provisional;
    if (!state.running && !renewed) state.search = undefined;
    state.cancelled = params.result.outcome === "cancelled";
    if (continues) extend(continues, params);
    else this.add(state, search, params);
    this.changes.fire(uri);
  }

  private add(state: DocumentState, { command, question, again }: Search, params: ResultParams): void {
    const answer = params.result;
    const { outcome, notation, reasons = [] } = answer;
    const plans = "plans" in answer ? answer.plans : [];
    const open = "open" in answer ? answer.open : [];
    const hasDetails = plans.length > 0 || reasons.length > 0 || "models" in answer || "checks" in answer;
    const { summary, lines, version, stale } = params;
    const range = asRange(params.range);
    const result: Result = {
      ...{ command, question, again, params, outcome, summary, lines, open, notation, plans, range, version, stale },
      isLive: params.live ?? false,
      findings: findingsOf(answer),
      hasQueries: "queries" in answer,
      needsView: hasDetails || command === VALIDATE_PLAN,
      hasAllPlans: false,
    };
    // The server tells of staleness for the newest result only, so those of another text must go.
    const others = state.results.filter(
      (other) => !other.stale && !this.locate(other).intersection(this.locate(result)),
    );
    state.results = [...others, result];
    state.history.forgetUpTo(Math.min(...state.results.map((kept) => kept.version)));
    this.arrivals.fire(result);
  }

  private setStatus(params: StatusParams): void {
    const uri = normalise(params.uri);
    if (params.status === "cleared") {
      this.drop(uri);
      return;
    }
    const state = this.stateOf(uri);
    if (params.status === "running") {
      state.running = true;
    } else {
      for (const result of state.results) {
        result.stale = params.status === "stale";
        if (!result.stale) result.version = openDocument(uri)?.version ?? result.version;
      }
    }
    this.changes.fire(uri);
  }

  private recordEdit(event: vscode.TextDocumentChangeEvent): void {
    const uri = event.document.uri.toString();
    const state = this.documents.get(uri);
    if (!state || event.contentChanges.length === 0) return;
    state.history.record(event);
    if (state.cancelled) for (const result of state.results) result.stale = true;
    this.changes.fire(uri);
  }

  private drop(uri: string): void {
    if (this.documents.delete(uri)) this.changes.fire(uri);
  }
}

/** The server and VS Code escape different characters. */
function normalise(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

function extend(result: Result, { result: answer, summary, stale }: ResultParams): void {
  const plans = "plans" in answer ? answer.plans : undefined;
  const isNew = ({ steps, states }: Plan) =>
    !result.plans.some((seen) => isDeepStrictEqual([seen.steps, seen.states], [steps, states]));
  const next = plans?.find(isNew);
  if (next) result.plans.push(next);
  result.hasAllPlans = plans !== undefined && !next;
  result.setback = plans ? undefined : summary;
  result.stale = stale;
}
