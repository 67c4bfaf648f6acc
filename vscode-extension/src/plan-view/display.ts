// A trajectory as the page shows it.
import type { Display, Plan, Variable } from "../generated";
import { describeStep, type Notation, written } from "../plan";

/** An older server, which `actlang.server.path` may name, sends no display. Each fluent is then a variable of its own. */
export function displayOf({ display, steps, states }: Plan, notation: Notation): Display {
  if (display) return display;
  const variableOf = (fluent: string): Variable => ({
    name: written(fluent, notation),
    group: fluent.replace(/\(.*/s, ""),
    folded: false,
    chosen: false,
    values: states
      // A fluent may be called `constructor`.
      .map((state, from) => ({ from, fluent, value: Object.hasOwn(state, fluent) ? (state[fluent] ?? null) : null }))
      .filter(({ value }, state, all) => value !== all[state - 1]?.value),
  });
  const fluents = new Set(states.flatMap((state) => Object.keys(state)));
  return {
    steps: steps.map((step) => describeStep(step, notation)),
    variables: [...fluents].map(variableOf),
    pictures: [],
    hidden: [],
  };
}
