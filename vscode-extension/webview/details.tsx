// What explains the selected step.
import { describeStep, type Plan } from "../src/plan";
import type { Law } from "../src/plan-view/messages";
import { send } from "./host";

export function Details({ plan, step, laws }: { plan: Plan; step: number; laws: Law[] }) {
  return (
    <section class="details" aria-label="Laws of the step">
      <h2>
        {step === 0 ? "The initial state" : `Laws of step ${step}`}{" "}
        <code>{describeStep(plan.steps[step - 1] ?? {})}</code>
      </h2>
      {laws.length === 0 && <span class="faint">No laws to show.</span>}
      {laws.map(({ place, text }, law) => (
        <button key={law} class="law" title={text} onClick={() => send({ type: "openLaw", step, law })}>
          <span class="place">{place}</span> <code>{text}</code>
        </button>
      ))}
    </section>
  );
}
