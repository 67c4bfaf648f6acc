// The part of one document's state space that the diagram shows.
import { RequestType } from "vscode-languageclient/node";
import type { Answer, Diagram, GraphParams, GraphResult, Question, Trajectory } from "../generated";
import { Inquirer } from "../inquirer";
import { linker } from "../places";
import type { Note } from "../plan-view/messages";
import { findingsOf } from "../results/findings";
import type { Server } from "../server";
import type { Drawing } from "./messages";

const graphRequest = new RequestType<GraphParams, GraphResult, void>("actlang/graph");

export class Exploration {
  /** The last that could be drawn. It stays while there are `problems`. */
  drawing?: Drawing;
  problems: Note[] = [];
  /** What `drawing` is the answer to. */
  drawn?: GraphParams;
  private readonly inquirer: Inquirer;
  private readonly unfolded: Trajectory[] = [];
  private maxStates?: number;

  constructor(
    readonly question: Question,
    private readonly server: Server,
  ) {
    this.inquirer = new Inquirer(server);
  }

  get isRunning(): boolean {
    return this.inquirer.isWaiting;
  }

  unfold(way: Trajectory): void {
    this.unfolded.push(way);
  }

  showMore(): void {
    if (this.drawing) this.maxStates = 2 * this.drawing.diagram.states.length;
  }

  async redraw(query: Question["query"], plan?: Trajectory): Promise<void> {
    const params = { uri: this.question.uri, query, plan, maxStates: this.maxStates, unfolded: [...this.unfolded] };
    const answer = await this.inquirer.ask(graphRequest, params);
    if (!answer) return;
    if ("outcome" in answer) {
      this.problems = this.problemsOf(answer);
    } else if (answer.diagram) {
      const { diagram, summary } = answer;
      const canGrow = !diagram.complete && diagram.states.length >= (params.maxStates ?? 0);
      this.drawing = { diagram, summary, canGrow, revision: (this.drawing?.revision ?? 0) + 1 };
      this.drawn = params;
      this.problems = [];
    } else {
      this.problems = this.problemsOf(answer.failure, answer.summary);
    }
  }

  /** The drawing as a file, for a white page. */
  async svg(): Promise<string> {
    const client = await this.server.client();
    const answer = this.drawn && (await client?.sendRequest(graphRequest, { ...this.drawn, svg: true }));
    if (!answer?.diagram?.svg) throw new Error(answer?.summary ?? "There is no diagram.");
    return answer.diagram.svg;
  }

  cancel(): void {
    this.inquirer.cancel();
    this.problems = [{ text: "Cancelled." }];
  }

  private problemsOf(failure?: Answer, summary = failure?.message): Note[] {
    const link = linker(this.question.uri);
    const notes = (failure ? findingsOf(failure) : []).map((found) => ({ text: found.message, link: link(found) }));
    // The summary of an error only repeats it.
    return failure?.diagnostics.some(({ severity }) => severity === "error")
      ? notes
      : [{ text: summary ?? "No diagram." }, ...notes];
  }
}

/** From an initial state. Its states are there to settle which outcome of each step is meant. */
export function wayTo({ states, transitions }: Diagram, end: number): Trajectory {
  const way: Trajectory = { steps: [], states: [] };
  let state = states[end];
  while (state) {
    way.states.unshift(state.values);
    const transition = state.via === undefined ? undefined : transitions[state.via];
    if (transition) way.steps.unshift(transition.step);
    state = transition && states[transition.from];
  }
  return way;
}
