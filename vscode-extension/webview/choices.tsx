// The actions at the end of a walk: those to take, and why the others cannot be.
import { useState } from "preact/hooks";
import type { Choice } from "../src/plan-view/messages";
import { matching } from "./fluents";
import { send } from "./host";
import { Notes } from "./notes";

/** Of each kind. There can be thousands. */
const MOST_SHOWN = 100;

export function Choices({ choices }: { choices: Choice[] }) {
  const [filter, setFilter] = useState("");
  const found = matching(
    choices.map((choice, index) => ({ ...choice, label: choice.action, index })),
    filter,
  );
  const possible = found.filter(({ executable }) => executable);
  const impossible = found.filter(({ executable }) => !executable);
  return (
    <section class="choices" aria-label="Actions">
      <div class="bar">
        <h2>Executable ({possible.length})</h2>
        <input
          type="search"
          placeholder="Filter actions"
          aria-label="Filter actions"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      </div>
      <div class="bar">
        {/* Keyed by position, so that the keyboard's focus stays here after a step. */}
        {possible.slice(0, MOST_SHOWN).map(({ label, index }, position) => (
          <button key={position} onClick={() => send({ type: "take", index })}>
            <code>{label}</code>
          </button>
        ))}
        <More count={possible.length} />
      </div>
      {impossible.length > 0 && <h2>Not executable ({impossible.length})</h2>}
      <dl>
        {impossible.slice(0, MOST_SHOWN).map(({ label, reasons }) => (
          <div key={label}>
            <dt>
              <code>{label}</code>
            </dt>
            <dd>
              <Notes notes={reasons} label={`Why not ${label}`} />
            </dd>
          </div>
        ))}
      </dl>
      <More count={impossible.length} />
    </section>
  );
}

function More({ count }: { count: number }) {
  return count > MOST_SHOWN ? <span class="faint">{count - MOST_SHOWN} more: use the filter.</span> : null;
}
