// A plan in the server's JSON. The plan view's page imports this too, so it must not need VS Code.

export type Value = boolean | number | string;

/** A state, or the actions of a step. What has no value is left out. */
export type Assignment = Record<string, Value>;

/** Lines and columns start at 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** A sentence, which may have no place. */
export type Remark = { message: string } & { [Field in keyof Place]?: Place[Field] | null };

/** The server fills in the states that are left out at the end. */
export interface Trajectory {
  steps: Assignment[];
  states: Assignment[];
}

export interface Plan extends Trajectory {
  laws?: Place[][];
}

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
