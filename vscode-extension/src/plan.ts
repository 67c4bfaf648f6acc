// Works on a plan in the server's JSON. The plan view's page imports this too, so it must not need VS Code.
import type { Answer, Assignment, Trajectory } from "./generated";

export type Value = Assignment[string];
export type Notation = Answer["notation"];

/** A fluent or an action as its language writes it. The JSON has `move(a,b)` for PDDL's `(move a b)` too. */
export function written(name: string, notation: Notation): string {
  return notation === "pddl" ? `(${name.replace(/\)$/, "").replace(/[(,]/g, " ")})` : name;
}

/** As far as a state, by default the last. */
export function prefix({ steps, states }: Trajectory, state = states.length - 1): Trajectory {
  return { steps: steps.slice(0, Math.max(state, 0)), states: states.slice(0, state + 1) };
}

/** As a plan file has it, where an empty line is no step. Numbers are not rounded. */
export function planText({ steps }: Trajectory, notation: Notation): string {
  return steps.map((step) => `${describeStep(step, notation, String) || "(nothing)"}\n`).join("");
}

export function formatValue(value: Value): string {
  return typeof value === "number" && !Number.isInteger(value) ? String(Number(value.toPrecision(6))) : String(value);
}

/** The actions of a step in one line, which is empty if nothing is done. */
export function describeStep(step: Assignment, notation: Notation, format = formatValue): string {
  return Object.entries(step)
    .map(([action, value]) => (value === true ? written(action, notation) : `${action}=${format(value)}`))
    .join(", ");
}
