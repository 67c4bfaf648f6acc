// What the plan view can show: a result, or a walk.
import * as path from "node:path";
import * as vscode from "vscode";
import type { Assignment, Plan, Question, Trajectory } from "../generated";
import type { Linker } from "../places";
import type { Notation } from "../plan";
import type { Finding } from "../results/findings";
import type { Choices, FromPage, Note, Opening, Status, Trial } from "./messages";

export interface Subject {
  readonly question: Question;
  readonly plan?: Plan;
  readonly opening: Opening;
  /** Where to step from when there is no plan. */
  readonly start?: Trajectory;
  readonly notation: Notation;
  readonly status: Status;
  readonly notes: Note[];
  readonly lines: string[];
  readonly models?: Assignment[];
  readonly choices?: Choices;
  readonly trial?: Trial;
  readonly link: Linker;
  handle(message: FromPage): Promise<void>;
  dispose?(): void;
}

export function noteOf(finding: Finding, link: Linker): Note {
  return { text: finding.message, link: link(finding) };
}

export function fileName(uri: string): string {
  return path.posix.basename(vscode.Uri.parse(uri).path);
}
