// Works on a plan in the server's JSON. The plan view's page imports this too, so it must not need VS Code.
import type { Assignment, Trajectory } from "./generated";

export type Value = Assignment[string];

/** As far as a state, by default the last. */
export function prefix({ steps, states }: Trajectory, state = states.length - 1): Trajectory {
  return { steps: steps.slice(0, Math.max(state, 0)), states: states.slice(0, state + 1) };
}

/** As a plan file has it, where an empty line is no step. Numbers are not rounded. */
export function planText({ steps }: Trajectory): string {
  return steps.map((step) => `${describeStep(step, String) || "(nothing)"}\n`).join("");
}

export function formatValue(value: Value): string {
  return typeof value === "number" && !Number.isInteger(value) ? String(Number(value.toPrecision(6))) : String(value);
}

/** The actions of a step in one line, which is empty if nothing is done. */
export function describeStep(step: Assignment, format = formatValue): string {
  return Object.entries(step)
    .map(([action, value]) => (value === true ? action : `${action}=${format(value)}`))
    .join(", ");
}
