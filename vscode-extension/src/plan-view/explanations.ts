// What the plan view says of a selection: the laws of a step, or why a fluent has its value.
import { Marker } from "../editors";
import type { Plan, Question } from "../generated";
import { Inquirer } from "../inquirer";
import { type Linker, linker, markLinks, textAt } from "../places";
import { prefix } from "../plan";
import { whyRequest } from "../protocol";
import { findingsOf } from "../results/findings";
import type { Server } from "../server";
import type { Explanation, Link, Selection } from "./messages";
import { noteOf, type Subject } from "./subject";

export class Explainer {
  private readonly marker = new Marker();
  private readonly inquirer: Inquirer;
  private selection?: Selection;

  constructor(server: Server) {
    this.inquirer = new Inquirer(server);
  }

  /** Marks the laws in the source too. Gives nothing if the selection has moved on meanwhile. */
  async explain({ question, plan, link }: Subject, selection?: Selection): Promise<Explanation | undefined> {
    this.clear();
    this.selection = selection;
    if (!selection || !plan) return undefined;
    const { step, fluent } = selection;
    const explanation = await (fluent === undefined
      ? lawsOf(plan, step, link)
      : this.why(question, plan, step, fluent));
    if (!explanation || this.selection !== selection) return undefined;
    this.mark(explanation.notes.flatMap((note) => note.link ?? []));
    return explanation;
  }

  mark(links: Link[]): void {
    markLinks(links, this.marker);
  }

  clear(): void {
    this.selection = undefined;
    this.inquirer.cancel();
    this.marker.clear();
  }

  dispose(): void {
    this.marker.dispose();
  }

  private async why(question: Question, plan: Plan, step: number, fluent: string): Promise<Explanation | undefined> {
    const answer = await this.inquirer.ask(whyRequest, { ...question, plan: prefix(plan, step), step, fluent });
    // The answer is about the text as it is now, even if the plan is not.
    const link = linker(question.uri);
    return (
      answer && { step, fluent, message: answer.message, notes: findingsOf(answer).map((why) => noteOf(why, link)) }
    );
  }
}

async function lawsOf(plan: Plan, step: number, link: Linker): Promise<Explanation> {
  const links = (plan.laws?.[step - 1] ?? []).flatMap((place) => link(place) ?? []);
  const laws = await Promise.all(links.map(async (law) => ({ link: law, text: await textAt(law) })));
  return { step, notes: laws.flatMap(({ link: law, text }) => (text === undefined ? [] : [{ link: law, text }])) };
}
