// What actlang adds to LSP, as docs/lsp.md describes it.
import { NotificationType, type Range, RequestType } from "vscode-languageclient/node";
import type { Plan } from "./plan";

export const FIND_PLAN = "actlang.findPlan";
export const FIND_PLAN_OF_LENGTH = "actlang.findPlanOfLength";
export const CANCEL = "actlang.cancel";
export const CLEAR_PLAN = "actlang.clearPlan";
export const SHOW_ENCODING = "actlang.showEncoding";

/** The one argument of every command. A lens may add fields, which must reach the server. */
export interface CommandArguments {
  uri: string;
  length?: number;
  limit?: number;
  target?: string;
}

export interface ResultParams {
  uri: string;
  version: number;
  range: Range;
  result: { outcome: string; open?: string[]; plans?: Plan[] };
  summary: string;
  lines: string[];
  stale: boolean;
}

export interface StatusParams {
  uri: string;
  status: "running" | "stale" | "current" | "cleared";
}

export interface Encoding {
  language: string;
  text: string;
  mappings: { source: Range; generated: Range }[];
}

export const resultNotification = new NotificationType<ResultParams>("actlang/result");
export const statusNotification = new NotificationType<StatusParams>("actlang/status");
export const encodingRequest = new RequestType<CommandArguments, Encoding, void>("actlang/encoding");
