// One plan. It owns the filter and the selected state, which the chart, the table and the details share.
import { useCallback, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Plan } from "../src/generated";
import type { Notation } from "../src/plan";
import type { Explanation, Selection } from "../src/plan-view/messages";
import { Chart } from "./chart";
import { Details } from "./details";
import { fluentsOf, matching } from "./fluents";
import { send } from "./host";
import { Table } from "./table";

/** More would make the page slow, and nobody reads them without the filter. */
const MOST_COLUMNS = 150;

interface TrajectoryProps {
  plan: Plan;
  open: string[];
  notation: Notation;
  explanation?: Explanation;
  isWalk: boolean;
}

export function Trajectory({ plan, open, notation, explanation, isWalk }: TrajectoryProps) {
  const [filter, setFilter] = useState("");
  const [wantsUnchanged, setShowsUnchanged] = useState<boolean>();
  // What can be done next depends on the whole state.
  const showsUnchanged = wantsUnchanged ?? (isWalk || plan.steps.length === 0);
  const [wantsChart, setShowsChart] = useState<boolean>();
  const showsChart = wantsChart ?? !isWalk;
  const [selection, setSelection] = useState<Selection>();
  useLayoutEffect(() => setSelection(undefined), [plan]);
  const select = useCallback((step: number | undefined, fluent?: string) => {
    const next = step === undefined ? undefined : { step, fluent };
    setSelection(next);
    send({ type: "select", selection: next });
  }, []);
  const isExplained = explanation?.step === selection?.step && explanation?.fluent === selection?.fluent;
  const current = isExplained ? explanation : undefined;
  function follow() {
    const link = current?.notes.find((note) => note.link)?.link;
    if (link) send({ type: "open", link });
  }

  const fluents = useMemo(() => fluentsOf(plan, open, notation), [plan, open, notation]);
  const { columns, overflow, unchanged } = useMemo(() => {
    const found = matching(fluents, filter);
    // A chosen initial value is part of the answer, even if it stays.
    const notable = found.filter((fluent) => fluent.changes || fluent.isOpen);
    const wanted = showsUnchanged ? found : notable;
    return {
      columns: wanted.slice(0, MOST_COLUMNS),
      overflow: wanted.length - MOST_COLUMNS,
      unchanged: found.length - notable.length,
    };
  }, [fluents, filter, showsUnchanged]);

  const time = fluents.find(({ name, kind }) => name === "time" && kind === "number");
  const series = columns.filter((fluent) => fluent.kind === "number" && fluent !== time);
  const canChart = series.length > 0 && plan.steps.length > 0;
  return (
    <main
      onKeyDown={({ key }) => {
        if (key === "Escape") select(undefined);
      }}
    >
      <div class="bar">
        <input
          type="search"
          placeholder="Filter fluents"
          aria-label="Filter fluents"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
        {unchanged > 0 && (
          <Toggle label={`Show ${unchanged} unchanged`} checked={showsUnchanged} set={setShowsUnchanged} />
        )}
        {canChart && <Toggle label="Chart" checked={showsChart} set={setShowsChart} />}
        {overflow > 0 && <span class="faint">{overflow} more fluents: use the filter.</span>}
        {columns.length + unchanged === 0 && filter && <span class="faint">No fluent matches.</span>}
      </div>
      {canChart && showsChart && <Chart series={series} time={time} selected={selection?.step} select={select} />}
      <Table plan={plan} fluents={columns} {...{ notation, selection, select, follow }} showsEnd={isWalk} />
      {selection && selection.step < plan.states.length && (
        <Details plan={plan} notation={notation} selection={selection} explanation={current} />
      )}
    </main>
  );
}

function Toggle({ label, checked, set }: { label: string; checked: boolean; set: (checked: boolean) => void }) {
  return (
    <label>
      <input type="checkbox" checked={checked} onChange={() => set(!checked)} />
      {label}
    </label>
  );
}
