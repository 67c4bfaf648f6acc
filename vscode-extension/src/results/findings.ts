// What an answer of the server says besides its plans, as one list.
import type { Answer, CheckVerdict, Place, Plan } from "../generated";

export interface Finding extends Partial<Place> {
  message: string;
  /** A trajectory that shows it. */
  witness?: Plan;
}

const VERDICTS: Record<CheckVerdict, string | undefined> = {
  passed: "Passed",
  "out-of-budget": "Out of budget, so not known",
  // Its diagnostics say more.
  found: undefined,
};

export function findingsOf(answer: Answer): Finding[] {
  // eslint-disable-next-line @typescript-eslint/no-useless-default-assignment -- another server may leave them out
  const { reasons = [], diagnostics = [] } = answer;
  const checks = "checks" in answer ? answer.checks : undefined;
  const counterexample = "counterexample" in answer ? answer.counterexample : undefined;
  const queries = "queries" in answer ? answer.queries : [];
  return [
    ...reasons,
    ...diagnostics.filter(({ severity }) => checks !== undefined || severity === "error"),
    ...(checks ?? []).flatMap(({ title, verdict }) =>
      VERDICTS[verdict] ? [{ message: `${VERDICTS[verdict]}: ${title}` }] : [],
    ),
    ...(counterexample ? [{ message: "A run on which the plan fails.", witness: counterexample }] : []),
    ...queries.flatMap(({ query, counterexample: witness, ...place }) =>
      witness ? [{ ...place, message: `A counterexample to ${query}`, witness }] : [],
    ),
  ];
}
