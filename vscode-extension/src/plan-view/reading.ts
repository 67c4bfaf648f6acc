// A result in the plan view: which of its plans or witnesses is shown.
import {
  type Answer,
  type Assignment,
  DEEP_CHECK,
  FIND_PLAN,
  type Plan,
  type Question,
  RUN_QUERY,
  type Trajectory,
} from "../generated";
import { type Linker, linker } from "../places";
import type { Notation } from "../plan";
import type { Result, Results } from "../results/store";
import type { FromPage, Note, Opening, Status } from "./messages";
import { fileName, noteOf, type Subject } from "./subject";

export class Reading implements Subject {
  readonly link: Linker;
  readonly models?: Assignment[];
  /** One past the known plans while another is being looked for. */
  private wanted = 0;
  private witness?: Plan;

  constructor(
    readonly result: Result,
    private readonly results: Results,
    /** Whether it takes the place of a result for the same question, in which the user had got somewhere. */
    private readonly renews: boolean,
  ) {
    this.link = linker(result.question.uri, (range) => results.locate(result, range));
    this.models = modelsOf(result.params.result);
  }

  get question(): Question {
    const { command, question } = this.result;
    // There, `query` counts the file's queries and is no C+ label.
    return { uri: question.uri, query: command === RUN_QUERY ? undefined : question.query };
  }

  get plan(): Plan | undefined {
    return this.witness ?? this.result.plans[this.index];
  }

  get start(): Trajectory | undefined {
    const { after } = this.result.question;
    return typeof after === "string" ? undefined : after;
  }

  /** What a witness or a failing plan has to show is at its end. */
  get opening(): Opening {
    if (this.witness) return "last";
    if (this.renews && this.index <= 0) return "same";
    return this.result.outcome === "invalid-plan" ? "last" : "first";
  }

  get notation(): Notation {
    return this.result.notation;
  }

  get status(): Status {
    const { command, question, outcome, summary, stale, plans, hasAllPlans, setback, open, params } = this.result;
    // The server gives only one plan that goes on from given steps.
    const isSearch = command === FIND_PLAN && !question.after && plans.length > 0 && !this.witness;
    const running = this.results.isRunning(question.uri);
    const canStep =
      (this.plan ?? this.start) !== undefined ||
      command === DEEP_CHECK ||
      ["unsolvable", "none-within-bound"].includes(outcome);
    const position = { index: this.index, count: plans.length, hasAllPlans };
    const isWarning = outcome === "plan" && plans[0]?.steps.length === 0 && open.length > 0;
    const heading = { summary, isWarning, problem: params.problem && fileName(params.problem) };
    return { kind: isSearch ? "search" : "report", ...heading, stale, running, canStep, setback, ...position };
  }

  get notes(): Note[] {
    return this.result.findings.map((finding) => ({
      ...noteOf(finding, this.link),
      witness: finding.witness && (finding.witness === this.witness ? "shown" : "available"),
    }));
  }

  get lines(): string[] {
    return this.result.hasQueries ? this.result.lines : [];
  }

  async handle(message: FromPage): Promise<void> {
    switch (message.type) {
      case "previous":
        this.wanted = Math.max(this.index - 1, 0);
        break;
      case "next":
        this.wanted = this.index + 1;
        if (this.wanted === this.result.plans.length) await this.results.findAnother(this.result);
        break;
      case "witness": {
        const witness = this.result.findings[message.index]?.witness;
        this.witness = witness === this.witness ? undefined : witness;
        break;
      }
      case "again":
        return this.result.again();
      case "cancel":
        return this.results.cancel(this.question.uri);
      default:
    }
  }

  private get index(): number {
    return Math.min(this.wanted, this.result.plans.length - 1);
  }
}

/** Without what `show` and `hide` leave out. */
function modelsOf(answer: Answer): Assignment[] | undefined {
  if (!("models" in answer)) return undefined;
  const hidden = new Set(answer.hidden);
  return answer.models.map((model) => Object.fromEntries(Object.entries(model).filter(([name]) => !hidden.has(name))));
}
