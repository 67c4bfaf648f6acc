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

export interface Plan {
  steps: Assignment[];
  states: Assignment[];
  laws?: Place[][];
}

/** The actions of a step in one line, which is empty if nothing is done. */
export function describeStep(step: Assignment): string {
  return Object.entries(step)
    .map(([action, value]) => (value === true ? action : `${action}=${String(value)}`))
    .join(", ");
}
