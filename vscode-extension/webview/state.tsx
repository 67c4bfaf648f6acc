// What holds in the state that is shown, grouped by name, after the goals that it does not meet.
import { useMemo, useRef } from "preact/hooks";
import type { Variable } from "../src/generated";
import type { Goals, Note } from "../src/plan-view/messages";
import type { Cursor } from "./cursor";
import { send } from "./host";
import { describe, type Fact, factAt, tintOf, valueText, widest } from "./variables";
import { useVirtual } from "./virtual";

/** A long group is drawn in blocks of this size, which fill whole lines of up to six columns. */
const BLOCK = 60;

interface Block<Item> {
  heading?: string;
  items: Item[];
  /** Of the group's widest item, in characters. */
  width: number;
}

interface StateProps {
  variables: Variable[];
  showsFalse: boolean;
  goals?: Goals;
  areGoalsOutdated: boolean;
  cursor: Cursor;
}

export function State({ variables, showsFalse, goals, areGoalsOutdated, cursor }: StateProps) {
  const { state } = cursor;
  const groups = useMemo(() => groupsOf(variables), [variables]);
  const factBlocks = useMemo(() => {
    const holds = ({ variable, entry: { value } }: Fact) =>
      showsFalse || (value !== false && value !== null) || (state === 0 && variable.chosen);
    return groups.flatMap(({ heading, items, width }) =>
      split({ heading, width, items: items.map((variable) => factAt(variable, state)).filter(holds) }),
    );
  }, [groups, state, showsFalse]);
  const unmet = goals?.goals.length ? (goals.unmet[state] ?? goals.unmet.at(-1)) : undefined;
  const goalBlocks = useMemo(() => (goals && unmet ? remaining(goals.goals, unmet) : []), [goals, unmet]);

  const frame = useRef<HTMLDivElement>(null);
  const count = goalBlocks.length + factBlocks.length;
  const blocks = useVirtual(frame, { count, estimateSize: () => 120, overscan: 3 });
  return (
    <section class="state" aria-label="State">
      <div class="bar">
        <h2>{state === 0 ? "Initial state" : `State after step ${state}`}</h2>
        {unmet?.length === 0 && !areGoalsOutdated && <span class="reached">✓ The goal holds</span>}
      </div>
      <div ref={frame} class="blocks" tabIndex={0} role="group" aria-label="What holds" onKeyDown={moveFocus}>
        <div class="extent" style={{ height: `${blocks.getTotalSize()}px` }}>
          {blocks.getVirtualItems().map(({ index, start }) => {
            const [ofGoals, ofFacts] = [goalBlocks[index], factBlocks[index - goalBlocks.length]];
            const { heading, width = 0 } = ofGoals ?? ofFacts ?? {};
            return (
              <div
                key={index}
                ref={blocks.measureElement}
                data-index={index}
                class={ofGoals ? `goals ${areGoalsOutdated ? "outdated" : ""}` : undefined}
                style={{ top: `${start}px`, "--width": `${width}ch` }}
              >
                {heading !== undefined && <h3>{heading}</h3>}
                <div class="facts">
                  {ofGoals?.items.map((goal, position) => (
                    <Goal key={position} goal={goal} />
                  ))}
                  {ofFacts?.items.map((fact) => (
                    <Holding key={fact.variable.name} fact={fact} cursor={cursor} />
                  ))}
                </div>
              </div>
            );
          })}
        </div>
        {factBlocks.length === 0 && !showsFalse && <span class="faint">Nothing that is shown holds.</span>}
      </div>
    </section>
  );
}

function Goal({ goal: { text, link } }: { goal: Note }) {
  return (
    <button class="fact" tabIndex={-1} title={link?.label} onClick={() => link && send({ type: "open", link })}>
      {bare(text)}
    </button>
  );
}

function Holding({ fact, cursor: { state, selection, select } }: { fact: Fact; cursor: Cursor }) {
  const { value, fluent } = fact.entry;
  return (
    <button
      class={`fact ${tintOf(fact, state) ?? ""}`}
      tabIndex={-1}
      aria-pressed={fluent === selection?.fluent}
      title={`${describe(fact, state)}. Click to see why.`}
      onClick={() => select(state, fluent)}
    >
      {fact.variable.name}
      {value !== true && (
        <>
          : <b>{valueText(value)}</b>
        </>
      )}
    </button>
  );
}

/** Variables that have their name to themselves come first, under no heading. Groups of mere Booleans come last. */
function groupsOf(variables: Variable[]): Block<Variable>[] {
  const byName = new Map<string, Variable[]>();
  for (const variable of variables) {
    const group = byName.get(variable.group);
    if (group) group.push(variable);
    else byName.set(variable.group, [variable]);
  }
  const named = [...byName].map(([heading, items]) => ({ heading, items }));
  const singles = { items: named.flatMap(({ items }) => (items.length === 1 ? items : [])) };
  // The widest of all states, so that the columns stay put while the plan plays.
  const widthOf = ({ name, values }: Variable) =>
    name.length + widest(values, ({ value }) => (typeof value === "boolean" ? 0 : valueText(value).length + 2));
  const isBoolean = ({ items }: { items: Variable[] }) => Number(typeof items[0]?.values[0]?.value === "boolean");
  const shared = named.filter(({ items }) => items.length > 1).sort((a, b) => isBoolean(a) - isBoolean(b));
  return [singles, ...shared].map((group) => ({
    ...group,
    width: widest(group.items, widthOf),
  }));
}

function remaining(goals: Note[], unmet: number[]): Block<Note>[] {
  return split({
    heading: goals.length === 1 ? "The goal remains" : `Goals that remain: ${unmet.length} of ${goals.length}`,
    items: unmet.flatMap((position) => goals[position] ?? []),
    width: widest(goals, ({ text }) => bare(text).length),
  });
}

function split<Item>({ heading, items, width }: Block<Item>): Block<Item>[] {
  return Array.from({ length: Math.ceil(items.length / BLOCK) }, (_, block) => ({
    heading: block === 0 ? heading : undefined,
    items: items.slice(block * BLOCK, (block + 1) * BLOCK),
    width,
  }));
}

/** Without the backquotes that the server puts around a term. */
function bare(text: string): string {
  return text.replace(/^`(.*)`$/s, "$1");
}

/** The list is one stop for Tab, however long it is, and the arrows move within it. */
function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }) {
  const moves: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
  const move = moves[event.key];
  if (move === undefined) return;
  const buttons = [...event.currentTarget.querySelectorAll("button")];
  buttons[buttons.findIndex((button) => button === document.activeElement) + move]?.focus();
  event.preventDefault();
}
