// A state as the views of its domain draw it. A piece keeps its element from state to state, so that it glides.
import { memo } from "preact/compat";
import { useMemo } from "preact/hooks";
import type { Picture, Piece } from "../src/generated";
import type { Cursor } from "./cursor";
import { Elements } from "./elements";
import { positionAt } from "./variables";

/** A small picture is enlarged by no more than this. */
const MOST_ZOOM = 2;
const Drawing = memo(Elements);

export function StatePicture({ picture, cursor }: { picture: Picture; cursor: Cursor }) {
  const { kind, width, height, scenery, pieces } = picture;
  const { state, selection, select } = cursor;
  const keys = useMemo(() => keysOf(pieces), [pieces]);
  return (
    <svg
      class="picture"
      viewBox={`0 0 ${width} ${height}`}
      role="group"
      aria-label={`The state as ${kind === "grid" ? "a grid" : kind}`}
      style={{ flexGrow: (100 * width) / height, "--largest": `${MOST_ZOOM * height}px` }}
    >
      <Drawing elements={scenery} />
      {pieces.map(({ label, elements, places }, index) => {
        const at = places[positionAt(places, state)]?.at;
        return (
          at && (
            <g
              key={keys[index]}
              class="piece"
              role="button"
              aria-label={label}
              aria-pressed={at.fluent === selection?.fluent}
              style={{ transform: `translate(${at.x}px, ${at.y}px) scale(${at.scale})` }}
              onClick={() => select(state, at.fluent)}
            >
              <title>{label}: click to see why it is here</title>
              <Drawing elements={elements} />
            </g>
          )
        );
      })}
    </svg>
  );
}

/** Each step of a walk brings new pictures, in which a piece is known again by its label. */
function keysOf(pieces: Piece[]): string[] {
  const counts = new Map<string, number>();
  return pieces.map(({ label }) => {
    const count = counts.get(label) ?? 0;
    counts.set(label, count + 1);
    return `${count} ${label}`;
  });
}
