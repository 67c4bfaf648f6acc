// What the stepper offers at the end of a walk.
import type { Assignment, Remark, WalkPosition } from "../generated";
import type { Linker } from "../places";
import type { Choices } from "./messages";
import { noteOf } from "./subject";

export function choicesOf({ actions, blocked, parts, allListed }: WalkPosition, link: Linker): Choices {
  const singles = new Set(parts);
  const hasCombinations = actions.some(
    ({ executable, step }, index) => executable && !singles.has(index) && Object.keys(step).length > 0,
  );
  const linked = <Item extends { reasons: Remark[] }>(item: Item) => ({
    ...item,
    reasons: item.reasons.map((reason) => noteOf(reason, link)),
  });
  return {
    actions: actions.map(linked),
    blocked: blocked.map(linked),
    // Where nothing can be combined, a click on an action is quicker than a tick.
    parts: hasCombinations || !allListed ? parts : undefined,
  };
}

/** The step that does all these actions at once. */
export function stepOf({ actions }: Choices, positions: number[]): Assignment {
  return Object.fromEntries(positions.flatMap((position) => Object.entries(actions[position]?.step ?? {})));
}
