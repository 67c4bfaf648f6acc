// The transition diagram's page.
import { type ComponentChildren, render } from "preact";
import { useState } from "preact/hooks";
import type { Drawing, Laws } from "../../src/diagram/messages";
import type { Note } from "../../src/plan-view/messages";
import { Sentence } from "../sentence";
import { Canvas } from "./canvas";
import { send, useHost } from "./host";
import { Legend } from "./legend";
import type { Part } from "./parts";

function Page() {
  const { drawing, running, problems, laws } = useHost();
  // A part is a position in one drawing, and means nothing in the next.
  const [selection, setSelection] = useState<{ drawing?: Drawing; part?: Part }>({});
  const isOutdated = problems.length > 0;
  const selected = selection.drawing === drawing && !isOutdated ? selection.part : undefined;

  function select(part?: Part) {
    setSelection({ drawing, part });
    if (drawing && part && "transitions" in part) send({ type: "laws", revision: drawing.revision, ...part });
    else send({ type: "deselect" });
  }

  return (
    <>
      {drawing && <Header drawing={drawing} isOutdated={isOutdated} />}
      <main>
        {drawing && <Canvas {...{ drawing, isOutdated, selected, select }} />}
        <div class="overlays">
          {selected && "transitions" in selected && laws.length > 0 && (
            <LawList laws={laws} close={() => select(undefined)} />
          )}
          {isOutdated && <Problems problems={problems} hasDrawing={drawing !== undefined} />}
          {running && (
            <div class="card running" role="status">
              <span>Exploring the states…</span>
              <button onClick={() => send({ type: "cancel" })}>Cancel</button>
            </div>
          )}
        </div>
      </main>
      {drawing && <Legend diagram={drawing.diagram} />}
    </>
  );
}

function Header({ drawing: { diagram, summary, canGrow }, isOutdated }: { drawing: Drawing; isOutdated: boolean }) {
  const button = (type: "more" | "findPlan" | "save", name: string) => (
    <button aria-disabled={isOutdated} onClick={() => isOutdated || send({ type })}>
      {name}
    </button>
  );
  return (
    <header class="bar">
      <h1>{summary}</h1>
      <div class="buttons">
        {canGrow && button("more", "Show more")}
        {!diagram.states.some(({ onPlan }) => onPlan) && button("findPlan", "Find plan")}
        {button("save", "Save as SVG…")}
      </div>
    </header>
  );
}

function LawList({ laws, close }: { laws: Laws[]; close: () => void }) {
  return (
    <section class="card" aria-label="Laws">
      <div>
        {laws.map(({ step, notes }, index) => (
          <div key={index}>
            <h2>
              <code>{step}</code>
            </h2>
            {notes.length === 0 && <span class="faint">No law speaks of this step.</span>}
            <Lines notes={notes} draw={(text) => <code class="law">{text}</code>} />
          </div>
        ))}
      </div>
      <button onClick={close}>Close</button>
    </section>
  );
}

function Problems({ problems, hasDrawing }: { problems: Note[]; hasDrawing: boolean }) {
  return (
    <section class="card problems" role="alert">
      <div>
        <h2>{hasDrawing ? "This is the last diagram that could be drawn" : "There is no diagram"}</h2>
        <Lines notes={problems} draw={(text) => <Sentence text={text} />} />
      </div>
      <button onClick={() => send({ type: "again" })}>Try again</button>
    </section>
  );
}

function Lines({ notes, draw }: { notes: Note[]; draw: (text: string) => ComponentChildren }) {
  return (
    <ul class="notes">
      {notes.map(({ text, link }, index) => (
        <li key={index}>
          {link && (
            <button class="link place" onClick={() => send({ type: "open", link })}>
              {link.label}
            </button>
          )}
          <span>{draw(text)}</span>
        </li>
      ))}
    </ul>
  );
}

render(<Page />, document.body);
