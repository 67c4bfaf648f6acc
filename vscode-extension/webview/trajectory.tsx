// One plan. It owns the filter and the selected state, which the chart, the table and the details share.
import { useCallback, useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Plan } from "../src/plan";
import { Chart } from "./chart";
import { Details } from "./details";
import { fluentsOf, matching } from "./fluents";
import { type HostState, send } from "./host";
import { Table } from "./table";

/** More would make the page slow, and nobody reads them without the filter. */
const MOST_COLUMNS = 150;

export function Trajectory({ plan, open, explanation }: HostState & { plan: Plan }) {
  const [filter, setFilter] = useState("");
  const [showsUnchanged, setShowsUnchanged] = useState(false);
  const [showsChart, setShowsChart] = useState(true);
  const [selected, setSelected] = useState<number>();
  useLayoutEffect(() => setSelected(undefined), [plan]);
  const select = useCallback((step: number | undefined) => {
    setSelected(step);
    send(step === undefined ? { type: "deselect" } : { type: "select", step });
  }, []);

  const fluents = useMemo(() => fluentsOf(plan, open), [plan, open]);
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
      {canChart && showsChart && <Chart series={series} time={time} selected={selected} select={select} />}
      <Table plan={plan} fluents={columns} selected={selected} select={select} />
      {selected !== undefined && explanation && <Details plan={plan} {...explanation} />}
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
