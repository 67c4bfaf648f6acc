// What the extension and the plan view's page say to each other. Step N leads to state N; state 0 has no step.
import type { Plan } from "../generated";
import type { Notation } from "../plan";

export interface Status {
  /** `search` can look for more plans, `walk` is the user's own trajectory, and `report` is any other result. */
  kind: "search" | "walk" | "report";
  summary: string;
  stale: boolean;
  running: boolean;
  /** Which of the plans found so far is shown, from 0. */
  index: number;
  count: number;
  hasAllPlans: boolean;
  canStep: boolean;
  setback?: string;
}

interface Position {
  line: number;
  character: number;
}

export interface Link {
  label: string;
  uri: string;
  range: { start: Position; end: Position };
}

export interface Note {
  text: string;
  link?: Link;
  witness?: "shown" | "available";
}

/** An action at the end of a walk. */
export interface Choice {
  action: string;
  executable: boolean;
  reasons: Note[];
}

/** A step and the state after it, or one fluent in that state. */
export interface Selection {
  step: number;
  fluent?: string;
}

/** The laws of a step, or why a fluent has its value. */
export interface Explanation extends Selection {
  message?: string;
  notes: Note[];
}

export type ToPage =
  | { type: "status"; status: Status; notes: Note[]; lines: string[] }
  | { type: "plan"; plan?: Plan; open: string[]; notation: Notation }
  | { type: "choices"; choices?: Choice[] }
  | { type: "explanation"; explanation: Explanation };

export type PlainAction = "previous" | "next" | "again" | "cancel" | "copy" | "undo" | "planFromHere";

export type FromPage =
  | { type: PlainAction | "ready" }
  | { type: "select"; selection?: Selection }
  | { type: "open"; link: Link }
  | { type: "walk"; from?: number }
  | { type: "witness" | "take"; index: number };
