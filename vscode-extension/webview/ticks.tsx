// Puts a step together from actions that can be done at the same time.
import { useLayoutEffect, useState } from "preact/hooks";
import type { Choice, Choices, Trial } from "../src/plan-view/messages";
import type { Listed } from "./choices";
import { More, MOST_LISTED } from "./filter";
import { send } from "./host";
import { Notes } from "./notes";

export function Ticks({ choices, offered, trial }: { choices: Choices; offered: Listed[]; trial?: Trial }) {
  const [ticked, setTicked] = useState<number[]>([]);
  function tick(actions: number[]) {
    setTicked(actions);
    send({ type: "try", actions });
  }
  useLayoutEffect(() => tick([]), [choices]);

  function toggle(choice: Listed) {
    const others = ticked.filter((position) => position !== choice.position);
    if (others.length < ticked.length) tick(others);
    else tick([...others.filter((other) => !clash(choice, choices.actions[other])), choice.position]);
  }

  const verdict = trial?.ticked.join() === ticked.join() ? trial : undefined;
  const canTake = verdict?.executable === true;
  return (
    <>
      <div class="offers">
        {offered.slice(0, MOST_LISTED).map((choice) => (
          <label key={choice.action} class="offer">
            <input type="checkbox" checked={ticked.includes(choice.position)} onChange={() => toggle(choice)} />
            {choice.action}
          </label>
        ))}
        <More count={offered.length} />
      </div>
      <div class="offers">
        <button
          class="primary"
          aria-disabled={!canTake}
          onClick={canTake ? () => send({ type: "take", actions: ticked }) : undefined}
        >
          {ticked.length > 0 ? "Take this step" : "Take a step with no action"}
        </button>
      </div>
      {verdict && !canTake && ticked.length > 0 && <Notes notes={verdict.reasons} label="Why not this step" />}
    </>
  );
}

/** Whether they give one action different values, so that a step cannot hold both. */
function clash({ step }: Choice, other?: Choice): boolean {
  return Object.entries(other?.step ?? {}).some(([name, value]) => Object.hasOwn(step, name) && step[name] !== value);
}
