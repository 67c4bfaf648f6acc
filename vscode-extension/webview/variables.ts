// Reads a trajectory's variables, each of which lists only its changes.
import type { Variable } from "../src/generated";
import { formatValue } from "../src/plan";

export type Entry = Variable["values"][number];

/** A variable in one state. */
export interface Fact {
  variable: Variable;
  entry: Entry;
  /** What it was in the state before, if the step changed it. */
  before?: Entry;
}

/** The position of the last of these changes that has happened by a state, or -1. */
export function positionAt(changes: { from: number }[], state: number): number {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((changes[middle]?.from ?? Infinity) <= state) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function factAt(variable: Variable, state: number): Fact {
  const position = positionAt(variable.values, state);
  const entry = variable.values[position] ?? { from: 0, value: null, fluent: variable.name };
  return { variable, entry, before: entry.from === state ? variable.values[position - 1] : undefined };
}

/** A chosen initial value is part of the answer, even if it stays. */
export function isNotable({ values, chosen }: Variable): boolean {
  return values.length > 1 || chosen;
}

export function isNumeric({ values }: Variable): boolean {
  const known = values.filter(({ value }) => value !== null);
  return known.length > 0 && known.every(({ value }) => typeof value === "number");
}

export function valueText(value: Entry["value"]): string {
  return value === null ? "–" : formatValue(value);
}

export function widest<Item>(items: Item[], widthOf: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, widthOf(item)), 0);
}

export type Tint = "added" | "removed" | "changed" | "chosen";

export function tintOf({ variable, entry, before }: Fact, state: number): Tint | undefined {
  if (state === 0) return variable.chosen ? "chosen" : undefined;
  if (!before) return undefined;
  return entry.value === true ? "added" : entry.value === false ? "removed" : "changed";
}

/** For a tooltip or a screen reader. */
export function describe({ variable, entry: { value } }: Fact, state: number): string {
  const choice = state === 0 && variable.chosen ? ", chosen by the plan" : "";
  return `${variable.name} ${value === null ? "has no value" : `= ${String(value)}`}${choice}`;
}
