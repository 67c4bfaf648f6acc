// What the plan view can show: a result, or a walk.
import type { Linker } from "../places";
import type { Plan, Remark, Trajectory } from "../plan";
import type { Action, Question } from "../protocol";
import type { FromPage, Note, Status } from "./messages";

export interface Subject {
  readonly question: Question;
  readonly plan?: Plan;
  /** Where to step from when there is no plan. */
  readonly start?: Trajectory;
  /** The fluents whose initial values the plan chose. */
  readonly open: string[];
  readonly status: Status;
  readonly notes: Note[];
  readonly lines: string[];
  readonly actions?: Action[];
  readonly link: Linker;
  handle(message: FromPage): Promise<void>;
  dispose?(): void;
}

export function noteOf(remark: Remark, link: Linker): Note {
  return { text: remark.message, link: link(remark) };
}
