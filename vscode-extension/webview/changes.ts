// What each step of a trajectory changed, as the list of steps words it.
import type { Variable } from "../src/generated";
import { type Notation, written } from "../src/plan";
import type { Fact } from "./variables";

/** For each state, what its step changed. For the initial state, the values that the plan chose. */
export function changesByState(variables: Variable[], steps: number, notation: Notation): Fact[][] {
  const changes = Array.from({ length: steps + 1 }, (): Fact[] => []);
  for (const variable of variables) {
    variable.values.forEach((entry, position) => {
      const before = variable.values[position - 1];
      if (before ?? variable.chosen) changes[entry.from]?.push(unfolded({ variable, entry, before }, notation));
    });
  }
  // A new value says more than a fluent that begins to hold, and that more than one that ends.
  const rank = ({ entry: { value } }: Fact) => (value === false ? 2 : value === true ? 1 : 0);
  return changes.map((facts) => facts.sort((a, b) => rank(a) - rank(b)));
}

/** A folded variable that gains or loses its value reads better as its one fluent that changed: `+holding(a)`. */
function unfolded(fact: Fact, notation: Notation): Fact {
  const { variable, entry, before } = fact;
  if (!variable.folded || !before || (entry.value !== null && before.value !== null)) return fact;
  const value = entry.value !== null;
  const { fluent } = value ? entry : before;
  return {
    variable: { ...variable, name: written(fluent, notation) },
    entry: { ...entry, fluent, value },
    before: { ...before, fluent, value: !value },
  };
}
