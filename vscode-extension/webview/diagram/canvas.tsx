// The picture, and what the pointer and the keys do in it.
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Drawing } from "../../src/diagram/messages";
import type { Diagram } from "../../src/generated";
import { Elements } from "../elements";
import { Camera } from "./camera";
import { CloseUp } from "./close-up";
import { withHandles } from "./handles";
import { send } from "./host";
import { highlight, type Part, partAt } from "./parts";

const ZOOM_STEP = 1.4;
const PAN_STEP = 80;

interface Props {
  drawing: Drawing;
  /** It is of an earlier text, so it can be looked at but not asked. */
  isOutdated: boolean;
  selected?: Part;
  select: (part?: Part) => void;
}

export function Canvas({ drawing: { diagram, revision }, isOutdated, selected, select }: Props) {
  const svg = useRef<SVGSVGElement>(null);
  const scene = useRef<SVGGElement>(null);
  const [hovered, hover] = useState<Part>();
  const [camera, setCamera] = useState<Camera>();
  const picture = useMemo(() => <Elements elements={diagram.elements.map(withHandles)} />, [diagram]);

  useLayoutEffect(() => {
    if (!svg.current || !scene.current) return undefined;
    const created = new Camera(svg.current, scene.current);
    setCamera(created);
    if (document.hasFocus()) svg.current.focus();
    return () => created.dispose();
  }, []);
  useLayoutEffect(() => {
    hover(undefined);
    camera?.follow(diagram);
  }, [camera, diagram]);
  useHighlight(scene, diagram, selected, "selected");
  useHighlight(scene, diagram, hovered, "hovered");
  const inspected = hovered ?? selected;

  function ask(part?: Part) {
    if (isOutdated) return;
    select(part);
    if (part && "state" in part) send({ type: "step", revision, ...part });
  }

  function unfold(part?: Part) {
    if (isOutdated || !part || !("state" in part)) return;
    const state = diagram.states[part.state];
    if (!state?.cut) return;
    camera?.holdOn(state);
    send({ type: "unfold", revision, ...part });
  }

  function selectState(offset: number) {
    const { length } = diagram.states;
    const index = selected && "state" in selected ? (selected.state + offset + length) % length : 0;
    const state = diagram.states[index];
    if (!state) return;
    select({ state: index });
    camera?.reveal(state);
  }

  const keys: Record<string, () => void> = {
    "+": () => camera?.zoomBy(ZOOM_STEP),
    "=": () => camera?.zoomBy(ZOOM_STEP),
    "-": () => camera?.zoomBy(1 / ZOOM_STEP),
    "0": () => camera?.fit(),
    ArrowLeft: () => camera?.panBy(-PAN_STEP, 0),
    ArrowRight: () => camera?.panBy(PAN_STEP, 0),
    ArrowUp: () => camera?.panBy(0, -PAN_STEP),
    ArrowDown: () => camera?.panBy(0, PAN_STEP),
    PageDown: () => selectState(1),
    PageUp: () => selectState(-1),
    Enter: () => ask(selected),
    " ": () => unfold(selected),
    Escape: () => select(undefined),
  };

  function press(event: KeyboardEvent) {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  function click({ target }: MouseEvent) {
    if (target instanceof Element && target.closest(".unfold")) unfold(partAt(target));
    else ask(partAt(target));
  }

  return (
    <div class="canvas">
      <svg
        ref={svg}
        class={isOutdated ? "viewport outdated" : "viewport"}
        role="application"
        aria-label="Transition diagram"
        tabindex={0}
        onKeyDown={press}
        onClick={click}
        onPointerOver={({ target, buttons }) => buttons === 0 && hover(partAt(target))}
        onPointerLeave={() => hover(undefined)}
      >
        <g ref={scene} class="scene">
          {picture}
        </g>
      </svg>
      {inspected && "state" in inspected && <CloseUp elements={diagram.elements} state={inspected.state} />}
      <div class="zoom" role="group" aria-label="Zoom">
        <button aria-label="Zoom in" title="Zoom in (+)" onClick={keys["+"]}>
          +
        </button>
        <button aria-label="Zoom out" title="Zoom out (-)" onClick={keys["-"]}>
          −
        </button>
        <button title="Show it all (0)" onClick={keys["0"]}>
          Fit
        </button>
      </div>
    </div>
  );
}

function useHighlight(scene: RefObject<SVGGElement | null>, diagram: Diagram, part: Part | undefined, name: string) {
  useLayoutEffect(
    () => (part && scene.current ? highlight(scene.current, diagram, part, name) : undefined),
    [diagram, part],
  );
}
