// A plan's states, read by fluent.
import type { Plan } from "../src/generated";
import { type Notation, type Value, written } from "../src/plan";

export interface Fluent {
  /** As the server knows it. */
  name: string;
  /** As its language writes it. */
  label: string;
  /** One for each state. */
  values: (Value | undefined)[];
  kind: "boolean" | "number" | "other";
  changes: boolean;
  /** Whether the plan chose its initial value. */
  isOpen: boolean;
}

export function fluentsOf({ states }: Plan, open: string[], notation: Notation): Fluent[] {
  const names = new Set(states.flatMap((state) => Object.keys(state)));
  const opened = new Set(open);
  return [...names].map((name) => {
    // A fluent may be called `constructor`.
    const values = states.map((state) => (Object.hasOwn(state, name) ? state[name] : undefined));
    const isAll = (type: string) => values.every((value) => value === undefined || typeof value === type);
    const kind = isAll("boolean") ? "boolean" : isAll("number") ? "number" : "other";
    const label = written(name, notation);
    return {
      name,
      label,
      values,
      kind,
      changes: values.some((value) => value !== values[0]),
      isOpen: opened.has(name),
    };
  });
}

/** Keeps the items whose label contains the filter or, if none does, one of its words. */
export function matching<Item extends { label: string }>(items: Item[], filter: string): Item[] {
  // A name in Prolog's notation has no spaces, but people type one after a comma.
  const words = filter.toLowerCase().replace(/,\s+/g, ",").trim().split(/\s+/);
  const containing = (parts: string[]) =>
    items.filter(({ label }) => parts.some((part) => label.toLowerCase().includes(part)));
  const whole = containing([words.join(" ")]);
  return whole.length > 0 ? whole : containing(words);
}
