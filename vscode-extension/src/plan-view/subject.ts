// What the plan view can show: a result, or a walk.
import type { Action, Plan, Question, Trajectory } from "../generated";
import type { Linker } from "../places";
import type { Notation } from "../plan";
import type { Finding } from "../results/findings";
import type { FromPage, Note, Status } from "./messages";

export interface Subject {
  readonly question: Question;
  readonly plan?: Plan;
  /** Where to step from when there is no plan. */
  readonly start?: Trajectory;
  /** The fluents whose initial values the plan chose. */
  readonly open: string[];
  readonly notation: Notation;
  readonly status: Status;
  readonly notes: Note[];
  readonly lines: string[];
  readonly actions?: Action[];
  readonly link: Linker;
  handle(message: FromPage): Promise<void>;
  dispose?(): void;
}

export function noteOf(finding: Finding, link: Linker): Note {
  return { text: finding.message, link: link(finding) };
}
