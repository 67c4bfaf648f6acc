// Hides the text that is out of view. The browser would lay it out anew for each scale, which makes zooming jerk.
import type { Diagram } from "../../src/generated";
import { partAt } from "./parts";

export interface Area {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** More than a box or a label reaches beyond the centres of its states. */
const OVERHANG = 500;

/** Gives the function to call with each new view. */
export function culler(scene: SVGGElement, { states, transitions }: Diagram): (view: Area) => void {
  const groups = [...scene.querySelectorAll<SVGGElement>(".state, .transition")].map((group) => {
    const part = partAt(group);
    const arrow = part && "transitions" in part ? transitions[part.transitions[0] ?? 0] : undefined;
    const ends = arrow ? [arrow.from, arrow.to] : [Number(group.dataset.state)];
    const centres = ends.flatMap((end) => states[end] ?? []);
    const [xs, ys] = [centres.map(({ x }) => x), centres.map(({ y }) => y)];
    return { group, left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
  });
  return (view) => {
    for (const { group, left, top, right, bottom } of groups) {
      const distance = Math.max(view.left - right, left - view.right, view.top - bottom, top - view.bottom);
      group.classList.toggle("out-of-view", distance > OVERHANG);
    }
  };
}
