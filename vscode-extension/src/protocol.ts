// What actlang adds to LSP, as docs/lsp.md describes it.
import { NotificationType, type Range, RequestType } from "vscode-languageclient/node";
import type { Assignment, Plan, Remark, Trajectory } from "./plan";

export const FIND_PLAN = "actlang.findPlan";
export const FIND_PLAN_OF_LENGTH = "actlang.findPlanOfLength";
export const SHOW_MODELS = "actlang.showModels";
export const RUN_QUERY = "actlang.runQuery";
export const VALIDATE_PLAN = "actlang.validatePlan";
export const DEEP_CHECK = "actlang.deepCheck";
export const CANCEL = "actlang.cancel";
export const CLEAR_PLAN = "actlang.clearPlan";
export const SHOW_ENCODING = "actlang.showEncoding";

/** A document, and the label of one of its C+ queries. */
export interface Question {
  uri: string;
  query?: string | number;
}

/** The one argument of every command. A lens may add fields, which must reach the server. */
export interface CommandArguments extends Question {
  length?: number;
  limit?: number;
  target?: string;
  after?: Trajectory;
  plan?: string;
  planPath?: string;
}

export interface Action {
  action: string;
  step: Assignment;
  executable: boolean;
  reasons: Remark[];
}

export interface Check {
  title: string;
  verdict: "passed" | "found" | "out-of-budget";
}

/** The JSON of the command line. Which fields it has depends on the question and the outcome. */
export interface Answer {
  outcome: string;
  message?: string;
  open?: string[];
  plans?: Plan[];
  reasons?: Remark[];
  diagnostics?: (Remark & { severity: string; witness?: Plan })[];
  counterexample?: Plan;
  checks?: Check[];
  models?: Assignment[];
  queries?: (Omit<Remark, "message"> & { query: string; counterexample?: Plan })[];
}

export interface WalkResult {
  position?: { outcomes: Plan[]; index: number; actions: Action[]; goal: boolean; allListed: boolean };
  /** Why the walk ends before its last step. */
  failure?: Answer;
}

export interface ResultParams {
  uri: string;
  version: number;
  range: Range;
  result: Answer;
  summary: string;
  lines: string[];
  stale: boolean;
  /** Whether the search goes on for a shorter plan. */
  provisional?: boolean;
}

export interface StatusParams {
  uri: string;
  status: "running" | "stale" | "current" | "cleared";
}

export interface FilesParams {
  uri: string;
  files: string[];
}

export interface Encoding {
  language: string;
  /** All that the document has. */
  targets: string[];
  text: string;
  mappings: { source: Range; generated: Range }[];
}

export const resultNotification = new NotificationType<ResultParams>("actlang/result");
export const statusNotification = new NotificationType<StatusParams>("actlang/status");
export const filesNotification = new NotificationType<FilesParams>("actlang/files");
export const encodingRequest = new RequestType<CommandArguments, Encoding, void>("actlang/encoding");
export const walkRequest = new RequestType<Question & { plan: Trajectory }, WalkResult, void>("actlang/walk");
export const whyRequest = new RequestType<Question & { plan: Trajectory; fluent: string; step: number }, Answer, void>(
  "actlang/why",
);
