// The states and arrows among the server's elements: finding them, and lighting them up.
import type { Diagram } from "../../src/generated";

export type Part = { state: number } | { transitions: number[] };

export function partAt(target: EventTarget | null): Part | undefined {
  const group = target instanceof Element ? target.closest<SVGElement>("[data-state], [data-transitions]") : null;
  if (!group) return undefined;
  const { state, transitions } = group.dataset;
  return transitions === undefined ? { state: Number(state) } : { transitions: transitions.split(" ").map(Number) };
}

/**
 * Gives a part and its neighbours classes that begin with `name`, and returns what takes them off again.
 * This bypasses rendering, which would visit thousands of elements to change a few.
 */
export function highlight(scene: Element, { transitions }: Diagram, part: Part, name: string): () => void {
  const classes = new Map<Element, string>();
  const mark = (selector: string, className: string) => {
    const element = scene.querySelector(selector);
    if (element) classes.set(element, className);
  };
  const arrow = (index: number) => `[data-transitions~="${index}"]`;
  const state = (index: number) => `.state[data-state="${index}"]`;
  if ("state" in part) {
    transitions.forEach(({ to }, index) => to === part.state && mark(arrow(index), `${name}-in`));
    transitions.forEach(({ from }, index) => from === part.state && mark(arrow(index), `${name}-out`));
    mark(state(part.state), name);
  } else {
    for (const index of part.transitions) {
      const transition = transitions[index];
      mark(arrow(index), name);
      if (transition) for (const end of [transition.from, transition.to]) mark(state(end), `${name}-end`);
    }
  }
  classes.forEach((className, element) => element.classList.add(className));
  return () => classes.forEach((className, element) => element.classList.remove(className));
}
