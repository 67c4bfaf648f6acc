// A plan's states, read by fluent.
import type { Plan } from "../src/generated";
import type { Value } from "../src/plan";

export interface Fluent {
  name: string;
  /** One for each state. */
  values: (Value | undefined)[];
  kind: "boolean" | "number" | "other";
  changes: boolean;
  /** Whether the plan chose its initial value. */
  isOpen: boolean;
}

export function fluentsOf({ states }: Plan, open: string[]): Fluent[] {
  const names = new Set(states.flatMap((state) => Object.keys(state)));
  const opened = new Set(open);
  return [...names].map((name) => {
    // A fluent may be called `constructor`.
    const values = states.map((state) => (Object.hasOwn(state, name) ? state[name] : undefined));
    const isAll = (type: string) => values.every((value) => value === undefined || typeof value === type);
    const kind = isAll("boolean") ? "boolean" : isAll("number") ? "number" : "other";
    return { name, values, kind, changes: values.some((value) => value !== values[0]), isOpen: opened.has(name) };
  });
}

/** Keeps the items whose name contains one of the words. */
export function matching<Item extends { name: string }>(items: Item[], filter: string): Item[] {
  // Names have no spaces, but people type one after a comma.
  const words = filter.toLowerCase().replace(/,\s+/g, ",").trim().split(/\s+/);
  return items.filter(({ name }) => words.some((word) => name.toLowerCase().includes(word)));
}
