// Steps against variables. Row N has step N and the state that it leads to.
import { useMemo } from "preact/hooks";
import { stateAfterKey } from "./cursor";
import { type Cell, Sheet, widthOf } from "./sheet";
import { StepName, type StepsProps } from "./steps";
import { describe, type Fact, factAt, tintOf, valueText } from "./variables";

export function Table({ steps, variables, cursor: { state, selection, select }, follow }: StepsProps) {
  const columns = useMemo(
    () =>
      variables.map(({ name, values }) => {
        const texts = values.flatMap(({ value }) => (typeof value === "boolean" ? [] : valueText(value)));
        return { heading: name, width: widthOf([name, ...texts]) };
      }),
    [variables],
  );
  const digits = String(steps.length).length;
  const first = useMemo(
    () => ({ heading: "Step", width: widthOf(["initially", ...steps].map((step) => `${steps.length}  ${step}`)) }),
    [steps],
  );
  const fluentAt = (row: number, column: number) => variables[column] && factAt(variables[column], row).entry.fluent;
  const column =
    selection?.fluent === undefined ? -1 : variables.findIndex((_, at) => fluentAt(state, at) === selection.fluent);

  function onKeyDown(event: KeyboardEvent) {
    const next = stateAfterKey(event.key, state, steps.length);
    if (next !== undefined) select(next, fluentAt(next, column));
    else if (event.key === "ArrowLeft") select(state, fluentAt(state, column - 1));
    else if (event.key === "ArrowRight") select(state, fluentAt(state, column + 1) ?? selection?.fluent);
    else if (event.key === "Enter") follow();
    else return;
    event.preventDefault();
  }

  function cell(row: number, at: number): Cell {
    if (!variables[at]) return { children: "" };
    const fact = factAt(variables[at], row);
    return {
      children: symbolOf(fact),
      class: tintOf(fact, row) ?? (row > 0 ? "kept" : undefined),
      title: `${describe(fact, row)}. Click to see why.`,
      "aria-label": describe(fact, row),
      "aria-selected": row === state && at === column,
      onClick: () => select(row, fact.entry.fluent),
    };
  }

  return (
    <div class="table" style={{ "--digits": `${digits}ch` }}>
      <Sheet
        label="Steps and the states that they lead to"
        rowCount={steps.length + 1}
        rowHeading={(row) => ({
          children: <StepName steps={steps} state={row} />,
          title: steps[row - 1],
          onClick: () => select(row),
        })}
        current={{ row: state, column }}
        {...{ first, columns, cell, onKeyDown }}
      />
    </div>
  );
}

function symbolOf({ entry: { value }, before }: Fact): string {
  if (typeof value !== "boolean") return valueText(value);
  return value ? "●" : before ? "○" : "·";
}
