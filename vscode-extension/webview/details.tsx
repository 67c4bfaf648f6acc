// What explains the selected step or value.
import type { Plan } from "../src/generated";
import { describeStep, type Notation, written } from "../src/plan";
import type { Explanation, Selection } from "../src/plan-view/messages";
import { send } from "./host";
import { Notes } from "./notes";
import { Sentence } from "./sentence";

interface DetailsProps {
  plan: Plan;
  notation: Notation;
  selection: Selection;
  /** Absent until it arrives. */
  explanation?: Explanation;
}

export function Details({ plan, notation, selection: { step, fluent }, explanation }: DetailsProps) {
  const { message, notes = [] } = explanation ?? {};
  return (
    <section class="details" aria-label={fluent === undefined ? "Laws of the step" : "Why this value"}>
      <div class="bar">
        {fluent === undefined ? (
          <h2>
            {step === 0 ? "The initial state" : `Laws of step ${step}`}{" "}
            <code>{describeStep(plan.steps[step - 1] ?? {}, notation)}</code>
          </h2>
        ) : (
          <h2>{explanation ? <Sentence text={message ?? written(fluent, notation)} /> : "Looking for the reason…"}</h2>
        )}
        <div class="buttons">
          <button onClick={() => send({ type: "walk", from: step })}>Step from here</button>
        </div>
      </div>
      {fluent !== undefined && <Notes notes={notes} />}
      {fluent === undefined && explanation && notes.length === 0 && (
        <span class="faint">Select a value to see why it holds.</span>
      )}
      {fluent === undefined &&
        notes.map(({ link, text }, index) => (
          <button key={index} class="law" title={text} onClick={() => link && send({ type: "open", link })}>
            <span class="place">{link?.label}</span> <code>{text}</code>
          </button>
        ))}
    </section>
  );
}
