// What the marks in the diagram mean. It lists only those that are there.
import type { Diagram } from "../../src/generated";

const STATES = [
  { mark: "initial", className: "initial", name: "initial" },
  { mark: "goal", className: "goal", name: "goal" },
  { mark: "deadEnd", className: "dead-end", name: "dead end: no way to the goal" },
  { mark: "cut", className: "cut", name: "more successors" },
] as const;

export function Legend({ diagram: { states, transitions } }: { diagram: Diagram }) {
  return (
    <ul class="legend faint" aria-label="Legend">
      {STATES.filter(({ mark }) => states.some((state) => state[mark])).map(({ mark, className, name }) => (
        <li key={name}>
          <svg class={`sample ${className}`} viewBox="0 0 22 14">
            {mark === "goal" && <rect class="ring" x="-1" y="-1" width="24" height="16" rx="5" fill="none" />}
            <rect class="box" x="1.5" y="1.5" width="19" height="11" rx="3" />
          </svg>
          {name}
        </li>
      ))}
      {transitions.some(({ onPlan }) => onPlan) && (
        <li>
          <svg class="sample on-plan" viewBox="0 0 22 14">
            <path class="line" d="M0 7H14" />
            <path class="head" d="M13 2L22 7L13 12Z" />
          </svg>
          plan
        </li>
      )}
    </ul>
  );
}
