// One state at its full size, so that it can be read while the diagram is seen from afar.
import type { Element } from "../../src/generated";
import { Elements } from "../elements";

/** Room for the ring around a goal. */
const MARGIN = 6;

export function CloseUp({ elements, state }: { elements: Element[]; state: number }) {
  const group = elements.find(({ attributes }) => attributes["data-state"] === String(state));
  const box = group?.children?.find(({ attributes }) => attributes.class === "box")?.attributes;
  if (!group?.children || !box) return null;
  const [width, height] = [Number(box.width) + 2 * MARGIN, Number(box.height) + 2 * MARGIN];
  return (
    <svg
      class="close-up"
      aria-hidden
      {...{ width, height }}
      viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`}
    >
      <g class={group.attributes.class}>
        <Elements elements={group.children} />
      </g>
    </svg>
  );
}
