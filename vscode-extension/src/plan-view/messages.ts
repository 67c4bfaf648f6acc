// What the extension and the plan view's page say to each other. Step N leads to state N; state 0 has no step.
import type { Assignment, Display } from "../generated";
import type { Notation } from "../plan";

export interface Status {
  /** `search` can look for more plans, `walk` is the user's own trajectory, and `report` is any other result. */
  kind: "search" | "walk" | "report";
  summary: string;
  /** Whether the summary is no plain success, though it comes with a plan. */
  isWarning: boolean;
  /** The file name of the problem in use, where the domain has several. */
  problem?: string;
  stale: boolean;
  running: boolean;
  /** Which of the plans found so far is shown, from 0. */
  index: number;
  count: number;
  hasAllPlans: boolean;
  /** Whether there are states to step through, and so a diagram. */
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

export interface Goals {
  goals: Note[];
  /** For each state, the positions of the goals that it does not meet. */
  unmet: number[][];
}

/** An action at the end of a walk. */
export interface Choice {
  action: string;
  step: Assignment;
  executable: boolean;
  reasons: Note[];
}

/** Actions that one reason rules out. */
export interface BlockedGroup {
  summary: string;
  reasons: Note[];
  actions: number[];
}

/** What can be done at the end of a walk. All numbers are positions in `actions`. */
export interface Choices {
  actions: Choice[];
  blocked: BlockedGroup[];
  /** The single actions to tick, if a step can hold several. */
  parts?: number[];
}

/** Whether the ticked actions can be done together. */
export interface Trial {
  ticked: number[];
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

/** The state that the page shows of a new trajectory. `same` is for one that renews the trajectory before. */
export type Opening = "first" | "last" | "same";

export type ToPage =
  | { type: "status"; status: Status; notes: Note[]; lines: string[]; trial?: Trial }
  | { type: "plan"; display?: Display; notation: Notation; opening: Opening }
  | { type: "goals"; goals?: Goals }
  | { type: "models"; models?: Assignment[] }
  | { type: "choices"; choices?: Choices }
  | { type: "explanation"; explanation: Explanation };

export type PlainAction = "previous" | "next" | "again" | "cancel" | "copy" | "diagram" | "undo" | "planFromHere";

export type FromPage =
  | { type: PlainAction | "ready" }
  | { type: "select"; selection?: Selection }
  | { type: "open"; link: Link }
  | { type: "walk"; from?: number }
  | { type: "save"; state: number }
  | { type: "witness"; index: number }
  | { type: "take" | "try"; actions: number[] };
