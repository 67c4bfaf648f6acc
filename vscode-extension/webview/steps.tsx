// The steps of a trajectory, each with what it changed.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Variable } from "../src/generated";
import type { Notation } from "../src/plan";
import { changesByState } from "./changes";
import { type Cursor, stateAfterKey } from "./cursor";
import { describe, type Fact, tintOf, valueText, widest } from "./variables";
import { useVirtual } from "./virtual";

/** A step that changes more shows the rest on request. */
const MOST_CHANGES = 24;

export interface StepsProps {
  steps: string[];
  variables: Variable[];
  cursor: Cursor;
  /** Goes to the first line that explains the selection. */
  follow: () => void;
}

export function Steps({ steps, variables, notation, cursor, follow }: StepsProps & { notation: Notation }) {
  const { state, selection, select } = cursor;
  const changes = useMemo(() => changesByState(variables, steps.length, notation), [variables, steps, notation]);
  const widths = useMemo(() => columnWidths(steps, changes), [steps, changes]);
  const frame = useRef<HTMLDivElement>(null);
  const rows = useVirtual(frame, { count: changes.length, estimateSize: () => 28, scrollPaddingEnd: 28 });
  // Also when the list shrinks, as it does when an explanation arrives below it.
  useLayoutEffect(() => rows.scrollToIndex(state), [state, steps, rows.scrollRect?.height]);

  function onKeyDown(event: KeyboardEvent) {
    const fluents = changes[state]?.map(({ entry }) => entry.fluent) ?? [];
    const position = fluents.findIndex((fluent) => fluent === selection?.fluent);
    const next = stateAfterKey(event.key, state, steps.length);
    if (next !== undefined) select(next);
    else if (event.key === "ArrowLeft") select(state, fluents[position - 1]);
    else if (event.key === "ArrowRight") select(state, fluents[position + 1] ?? selection?.fluent);
    else if (event.key === "Enter") follow();
    else return;
    event.preventDefault();
  }

  return (
    <div
      ref={frame}
      class="steps"
      role="grid"
      aria-label="Steps"
      aria-rowcount={changes.length}
      aria-activedescendant={`step-${state}`}
      tabIndex={0}
      style={widths}
      onKeyDown={onKeyDown}
    >
      <div class="extent" role="rowgroup" style={{ height: `${rows.getTotalSize()}px` }}>
        {rows.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            ref={rows.measureElement}
            data-index={index}
            id={`step-${index}`}
            role="row"
            aria-rowindex={index + 1}
            aria-selected={index === state}
            style={{ top: `${start}px` }}
            onClick={() => select(index)}
          >
            <div role="rowheader">
              <StepName steps={steps} state={index} />
            </div>
            <Changes facts={changes[index] ?? []} state={index} cursor={cursor} />
          </div>
        ))}
      </div>
    </div>
  );
}

/** In characters, so that all rows are laid out alike. */
function columnWidths(steps: string[], changes: Fact[][]): Record<string, string> {
  const lengthOf = ({ variable, entry, before }: Fact) =>
    typeof entry.value === "boolean"
      ? `+${variable.name}`.length
      : `${variable.name}: ${valueText(before?.value ?? null)} → ${valueText(entry.value)}`.length;
  return {
    "--digits": `${String(steps.length).length}ch`,
    "--action": `${widest(["initially", ...steps], (step) => step.length)}ch`,
    "--change": `${widest(changes, (facts) => widest(facts, lengthOf))}ch`,
  };
}

export function StepName({ steps, state }: { steps: string[]; state: number }) {
  const action = steps[state - 1];
  return (
    <>
      <span class="ordinal">{state}</span>{" "}
      {action ? <span class="action">{action}</span> : <i class="faint">{state === 0 ? "initially" : "no action"}</i>}
    </>
  );
}

function Changes({ facts, state, cursor: { selection, select } }: { facts: Fact[]; state: number; cursor: Cursor }) {
  const [wantsAll, setWantsAll] = useState(false);
  const asked = selection?.step === state ? facts.findIndex(({ entry }) => entry.fluent === selection.fluent) : -1;
  const shown = wantsAll ? facts : facts.slice(0, Math.max(MOST_CHANGES, asked + 1));
  const alone = (act: () => void) => (event: MouseEvent) => {
    event.stopPropagation();
    act();
  };
  return (
    <div class="changes">
      {state === 0 && facts.length > 0 && <i class="faint">chosen:</i>}
      {shown.map((fact, index) => (
        <span
          key={fact.variable.name}
          class={`fact ${tintOf(fact, state) ?? ""}`}
          role="gridcell"
          aria-selected={index === asked}
          title={`${describe(fact, state)}. Click to see why.`}
          onClick={alone(() => select(state, fact.entry.fluent))}
        >
          <Change fact={fact} />
        </span>
      ))}
      {shown.length < facts.length && (
        <button class="link place" onClick={alone(() => setWantsAll(true))}>
          {facts.length - shown.length} more
        </button>
      )}
    </div>
  );
}

function Change({ fact: { variable, entry, before } }: { fact: Fact }) {
  if (typeof entry.value === "boolean") return <>{(entry.value ? "+" : "−") + variable.name}</>;
  return (
    <>
      {variable.name}: {before && <span class="before">{valueText(before.value)} → </span>}
      <b>{valueText(entry.value)}</b>
    </>
  );
}
