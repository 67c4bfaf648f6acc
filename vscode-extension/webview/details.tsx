// What explains the selected step or value.
import type { Explanation, Selection } from "../src/plan-view/messages";
import { send } from "./host";
import { IconButton } from "./icons";
import { Notes } from "./notes";
import { Sentence } from "./sentence";

interface DetailsProps {
  selection: Selection;
  /** The selected step in words. */
  action?: string;
  /** Absent until it arrives. */
  explanation?: Explanation;
  canStep: boolean;
  close: () => void;
}

export function Details({ selection: { step, fluent }, action, explanation, canStep, close }: DetailsProps) {
  const { message, notes = [] } = explanation ?? {};
  return (
    <section class="details" aria-label={fluent === undefined ? "Laws of the step" : "Why this value"}>
      <div class="bar">
        {fluent === undefined ? (
          <h2>
            {step === 0 ? "The initial state" : `Laws of step ${step}`} <code>{action}</code>
          </h2>
        ) : (
          <h2>{explanation ? <Sentence text={message ?? fluent} /> : "Looking for the reason…"}</h2>
        )}
        <div class="buttons">
          {canStep && <button onClick={() => send({ type: "walk", from: step })}>Step from here</button>}
          <IconButton name="close" label="Close" act={close} />
        </div>
      </div>
      {fluent !== undefined && <Notes notes={notes} />}
      {fluent === undefined && explanation && notes.length === 0 && canStep && (
        <span class="faint">Select a value to see why it holds.</span>
      )}
      {fluent === undefined &&
        notes.map(({ link, text }, index) => (
          <button key={index} class="law" onClick={() => link && send({ type: "open", link })}>
            <span class="place">{link?.label}</span> <code>{text}</code>
          </button>
        ))}
    </section>
  );
}
