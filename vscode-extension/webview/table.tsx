// Steps against fluents. Row N has step N and the state that it leads to.
import { memo } from "preact/compat";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Plan } from "../src/generated";
import { describeStep, formatValue, type Notation } from "../src/plan";
import type { Selection } from "../src/plan-view/messages";
import type { Fluent } from "./fluents";

/** A longer plan is shown in parts, to keep the page quick. */
const ROWS_IN_A_PART = 256;
const MOST_LEVEL_HEADINGS = 7;

interface TableProps {
  plan: Plan;
  notation: Notation;
  fluents: Fluent[];
  selection?: Selection;
  select: (step: number, fluent?: string) => void;
  /** Goes to the first line that explains the selection. */
  follow: () => void;
  showsEnd: boolean;
}

export function Table({ plan, notation, fluents, selection, select, follow, showsEnd }: TableProps) {
  const { step: selected, fluent } = selection ?? {};
  const column = fluents.findIndex(({ name }) => name === fluent);
  const body = useRef<HTMLTableSectionElement>(null);
  const [lastSelected, setLastSelected] = useState(0);
  const last = plan.states.length - 1;
  const current = Math.min(selected ?? (showsEnd ? last : lastSelected), last);
  const first = current - (current % ROWS_IN_A_PART);
  const end = Math.min(first + ROWS_IN_A_PART, last + 1);

  useLayoutEffect(() => {
    if (selected === undefined) return;
    setLastSelected(selected);
    const row = body.current?.rows[selected - first];
    row?.focus({ preventScroll: true });
  }, [selected, first]);

  // Also when the table shrinks, as it does when an explanation arrives below it.
  useLayoutEffect(() => {
    const row = selected !== undefined || showsEnd ? body.current?.rows[current - first] : undefined;
    const frame = row?.closest(".table");
    const observer = new ResizeObserver(() => {
      // The first cell never leaves the view sideways, so this scrolls only up or down.
      row?.cells[0]?.scrollIntoView({ block: "nearest" });
      if (column >= 0) row?.cells[column + 1]?.scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    if (frame) observer.observe(frame);
    return () => observer.disconnect();
  }, [selected, current, first, column, showsEnd]);

  function onKeyDown(event: KeyboardEvent) {
    const moves: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -10,
      PageDown: 10,
      Home: -last,
      End: last,
      " ": 0,
    };
    const move = moves[event.key];
    if (move !== undefined) select(Math.max(0, Math.min(current + move, last)), fluent);
    else if (event.key === "ArrowLeft") select(current, fluents[column - 1]?.name);
    else if (event.key === "ArrowRight") select(current, fluents[column + 1]?.name ?? fluent);
    else if (event.key === "Enter") follow();
    else return;
    event.preventDefault();
  }

  const upright = fluents.length > MOST_LEVEL_HEADINGS;
  return (
    <>
      <div class="table">
        <table role="grid" aria-label="Steps and the states that they lead to">
          <thead>
            <tr>
              <th scope="col" class="step">
                Step
              </th>
              {fluents.map(({ name, label, kind }) => (
                <th scope="col" key={name} class={kind} title={label}>
                  <span class={upright ? "upright" : undefined}>{label}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={body} onKeyDown={onKeyDown}>
            {Array.from({ length: end - first }, (_, offset) => first + offset).map((step) => (
              <Row
                key={step}
                {...{ plan, notation, fluents, step, select }}
                isSelected={step === selected}
                selectedFluent={step === selected ? fluent : undefined}
                isTabStop={step === current}
              />
            ))}
          </tbody>
        </table>
      </div>
      {last >= ROWS_IN_A_PART && (
        <div class="bar">
          <span class="faint">
            Steps {first} to {end - 1} of {last}
          </span>
          {first > 0 && <button onClick={() => select(first - 1)}>Earlier steps</button>}
          {end <= last && <button onClick={() => select(end)}>Later steps</button>}
        </div>
      )}
    </>
  );
}

interface RowProps extends Pick<TableProps, "plan" | "notation" | "fluents" | "select"> {
  step: number;
  isSelected: boolean;
  selectedFluent?: string;
  isTabStop: boolean;
}

const Row = memo(({ plan, notation, fluents, step, select, isSelected, selectedFluent, isTabStop }: RowProps) => {
  const actions = describeStep(plan.steps[step - 1] ?? {}, notation);
  return (
    <tr aria-selected={isSelected} tabIndex={isTabStop ? 0 : -1}>
      <th scope="row" class="step" title={actions} onClick={() => select(step)}>
        <span class="ordinal" style={{ width: `${String(plan.steps.length).length}ch` }}>
          {step}
        </span>{" "}
        {actions || <i class="faint">{step === 0 ? "initially" : "no action"}</i>}
      </th>
      {fluents.map((fluent) => (
        <Cell key={fluent.name} {...{ fluent, step, select }} isSelected={fluent.name === selectedFluent} />
      ))}
    </tr>
  );
});

interface CellProps extends Pick<RowProps, "step" | "select" | "isSelected"> {
  fluent: Fluent;
}

function Cell({ fluent: { name, label, values, kind, isOpen }, step, select, isSelected }: CellProps) {
  const value = values[step];
  const isChosen = step === 0 && isOpen;
  const hasChanged = step > 0 && value !== values[step - 1];
  const change = value === true ? "added" : value === false || value === undefined ? "removed" : "changed";
  const words = `${label} ${value === undefined ? "has no value" : `= ${String(value)}`}${isChosen ? ", chosen by the plan" : ""}`;
  return (
    <td
      class={`${kind} ${isChosen ? "chosen" : hasChanged ? change : step > 0 ? "kept" : ""}`}
      title={`${words}. Click to see why.`}
      aria-label={words}
      aria-selected={isSelected}
      onClick={() => select(step, name)}
    >
      {value === undefined
        ? "–"
        : value === true
          ? "●"
          : value === false
            ? hasChanged
              ? "○"
              : "·"
            : formatValue(value)}
    </td>
  );
}
