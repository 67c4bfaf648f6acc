// The actions at the end of a walk: those to take, and why the others cannot be.
import { useMemo, useState } from "preact/hooks";
import type { Choice, Choices, Trial } from "../src/plan-view/messages";
import { Blocked } from "./blocked";
import type { Cursor } from "./cursor";
import { Filter, matching, More, MOST_LISTED } from "./filter";
import { send } from "./host";
import { Ticks } from "./ticks";

/** Fewer actions are read sooner than filtered. */
const FEWEST_TO_FILTER = 12;

export interface Listed extends Choice {
  /** Among the actions that the extension sent. */
  position: number;
}

interface NextActionsProps {
  choices: Choices;
  trial?: Trial;
  /** The state at the end of the walk. */
  last: number;
  cursor: Cursor;
}

export function NextActions({ choices, trial, last, cursor: { state, show } }: NextActionsProps) {
  const [filter, setFilter] = useState("");
  const { actions, blocked, parts } = choices;
  const found = useMemo(() => {
    const listed = actions.map((choice, position): Listed => ({ ...choice, position }));
    return new Map(matching(listed, filter, ({ action }) => [action]).map((choice) => [choice.position, choice]));
  }, [actions, filter]);

  if (state < last) {
    return (
      <section class="choices" aria-label="Actions">
        <h2>An earlier state</h2>
        <div class="offers">
          <button onClick={() => send({ type: "walk", from: state })}>Undo the later steps</button>
          <button onClick={() => show(last)}>Go to step {last}</button>
        </div>
      </section>
    );
  }
  const offered =
    parts?.flatMap((part) => found.get(part) ?? []) ?? [...found.values()].filter(({ executable }) => executable);
  const count = blocked.reduce((sum, group) => sum + group.actions.length, offered.length);
  return (
    <section class="choices" aria-label="Actions">
      <div class="bar">
        <h2>{parts ? "Tick what to do" : `Executable (${offered.length})`}</h2>
        {(count >= FEWEST_TO_FILTER || filter) && <Filter label="Filter actions" value={filter} set={setFilter} />}
      </div>
      {parts ? (
        <Ticks {...{ choices, offered, trial }} />
      ) : (
        <div class="offers">
          {/* Keyed by place, so that the keyboard's focus stays here after a step. */}
          {offered.slice(0, MOST_LISTED).map(({ action, position }, place) => (
            <button key={place} class="offer" onClick={() => send({ type: "take", actions: [position] })}>
              {action}
            </button>
          ))}
          <More count={offered.length} />
        </div>
      )}
      <Blocked groups={blocked} found={found} />
    </section>
  );
}
