// How the user wants to read a trajectory.
import { useState } from "preact/hooks";
import { Filter } from "./filter";

interface Wishes {
  filter: string;
  table: boolean;
  /** These two are absent until the user chooses, as what suits depends on the trajectory. */
  chart?: boolean;
  unchanged?: boolean;
}

export interface ReadingOptions extends Wishes {
  set: (wishes: Partial<Wishes>) => void;
}

export function useReadingOptions(): ReadingOptions {
  const [wishes, setWishes] = useState<Wishes>({ filter: "", table: false });
  return { ...wishes, set: (changed) => setWishes((before) => ({ ...before, ...changed })) };
}

interface ToolbarProps {
  options: ReadingOptions;
  /** Absent if there is nothing to chart. */
  showsChart?: boolean;
  unchanged: number;
  showsUnchanged: boolean;
}

export function Toolbar({ options: { filter, table, set }, showsChart, unchanged, showsUnchanged }: ToolbarProps) {
  return (
    <div class="bar toolbar">
      <Filter label="Filter fluents" value={filter} set={(text) => set({ filter: text })} />
      <Toggle label="Table" checked={table} set={(checked) => set({ table: checked })} />
      {showsChart !== undefined && <Toggle label="Chart" checked={showsChart} set={(chart) => set({ chart })} />}
      {table && unchanged > 0 && (
        <Toggle
          label={`Show ${unchanged} unchanged`}
          checked={showsUnchanged}
          set={(checked) => set({ unchanged: checked })}
        />
      )}
    </div>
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
