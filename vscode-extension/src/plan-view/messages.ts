// What the extension and the plan view's page say to each other. Step N leads to state N; state 0 has no step.
import type { Plan } from "../plan";

export interface Status {
  summary: string;
  stale: boolean;
  running: boolean;
  /** Which of the plans found so far is shown, from 0. */
  index: number;
  count: number;
  hasAllPlans: boolean;
  setback?: string;
}

export interface Law {
  place: string;
  text: string;
}

export type ToPage =
  | { type: "status"; status: Status }
  | { type: "plan"; plan?: Plan; open: string[] }
  | { type: "laws"; step: number; laws: Law[] };

export type FromPage =
  | { type: "ready" | "previous" | "next" | "again" | "cancel" | "copy" | "deselect" }
  | { type: "select"; step: number }
  | { type: "openLaw"; step: number; law: number };
