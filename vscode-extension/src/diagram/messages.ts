// What the extension and the diagram's page say to each other. States and transitions are named by their positions.
import type { Diagram } from "../generated";
import type { Link, Note } from "../plan-view/messages";

export interface Drawing {
  diagram: Diagram;
  summary: string;
  /** False if it is whole, or as large as the server draws one. */
  canGrow: boolean;
  /** Counts the drawings, so that a click on one that has just been replaced is ignored. */
  revision: number;
}

/** The laws of one transition. */
export interface Laws {
  step: string;
  notes: Note[];
}

export type ToPage =
  | { type: "drawing"; drawing?: Drawing }
  | { type: "status"; running: boolean; problems: Note[] }
  | { type: "laws"; laws: Laws[] };

export type FromPage =
  | { type: "ready" | "more" | "save" | "findPlan" | "cancel" | "again" | "deselect" }
  | { type: "step" | "unfold"; revision: number; state: number }
  | { type: "laws"; revision: number; transitions: number[] }
  | { type: "open"; link: Link };
