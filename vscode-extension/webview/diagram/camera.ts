// Which part of the diagram is in view. It moves the picture itself, as a render for each frame would be too slow.
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform, zoomTransform } from "d3-zoom";
import type { Diagram } from "../../src/generated";
import { type Area, culler } from "./culling";

type State = Diagram["states"][number];

const MARGIN = 12;
const LARGEST_FIT = 1.4;
const LARGEST_SCALE = 4;
const SMALLEST_READABLE = 0.85;
/** Below this scale, the text of more states than this is a blur that only costs time to paint. */
const SMALLEST_WITH_TEXT = 0.25;
const MOST_STATES_WITH_TEXT = 120;
/** A hand that clicks may slip by this many pixels. */
const CLICK_DISTANCE = 4;

export class Camera {
  private readonly behaviour = zoom<SVGSVGElement, unknown>().clickDistance(CLICK_DISTANCE);
  private readonly resizes = new ResizeObserver(() => (this.isFitted ? this.fit() : this.cull?.(this.view)));
  private cull?: (view: Area) => void;
  private diagram?: Diagram;
  /** Until the user moves it, the whole diagram stays in view. */
  private isFitted = true;
  /** The state to keep in its place when the layout next changes. */
  private anchor?: State;

  constructor(
    private readonly svg: SVGSVGElement,
    private readonly scene: SVGGElement,
  ) {
    this.behaviour.on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (sourceEvent) this.isFitted = false;
      this.cull?.(this.view);
      scene.setAttribute("transform", transform.toString());
      scene.classList.toggle("reduced", transform.k < SMALLEST_READABLE);
      const isLarge = (this.diagram?.states.length ?? 0) > MOST_STATES_WITH_TEXT;
      scene.classList.toggle("far", isLarge && transform.k < SMALLEST_WITH_TEXT);
    });
    select(svg).call(this.behaviour).on("dblclick.zoom", null);
    this.resizes.observe(svg);
    // Until the first scale is known, laying out the text may be for nothing.
    scene.classList.add("far");
  }

  /** Takes a new layout, in which what the user was looking at may be elsewhere. */
  follow(diagram: Diagram): void {
    const before = this.anchor ?? this.middleState();
    this.diagram = diagram;
    this.anchor = undefined;
    this.cull = culler(this.scene, diagram);
    if (this.isFitted) {
      this.fit();
      return;
    }
    this.cull(this.view);
    const after = before && diagram.states.find((state) => agree(state, before));
    if (before && after) this.move(this.transform.translate(before.x - after.x, before.y - after.y));
    const middle = this.middleState();
    if (middle) this.reveal(middle);
  }

  holdOn(state: State): void {
    this.anchor = state;
  }

  fit(): void {
    const { clientWidth, clientHeight } = this.svg;
    // A hidden panel has no size.
    if (!this.diagram || Math.min(clientWidth, clientHeight) <= 2 * MARGIN) return;
    const { width, height } = this.diagram;
    const scale = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, LARGEST_FIT);
    this.behaviour.scaleExtent([scale / 2, LARGEST_SCALE]);
    this.move(
      zoomIdentity.translate((clientWidth - scale * width) / 2, (clientHeight - scale * height) / 2).scale(scale),
    );
    this.isFitted = true;
  }

  zoomBy(factor: number): void {
    this.isFitted = false;
    this.behaviour.scaleBy(select(this.svg), factor);
  }

  /** In pixels of the screen. */
  panBy(right: number, down: number): void {
    this.isFitted = false;
    const { k } = this.transform;
    this.move(this.transform.translate(-right / k, -down / k));
  }

  /** Brings a state to the middle if it is out of view. */
  reveal({ x, y }: State): void {
    const [left, top] = this.transform.apply([x, y]);
    const { clientWidth, clientHeight } = this.svg;
    if (left < 0 || left > clientWidth || top < 0 || top > clientHeight)
      this.behaviour.translateTo(select(this.svg), x, y);
  }

  dispose(): void {
    this.resizes.disconnect();
  }

  private get transform(): ZoomTransform {
    return zoomTransform(this.svg);
  }

  private get view(): Area {
    const [left, top] = this.transform.invert([0, 0]);
    const [right, bottom] = this.transform.invert([this.svg.clientWidth, this.svg.clientHeight]);
    return { left, top, right, bottom };
  }

  private move(transform: ZoomTransform): void {
    this.behaviour.transform(select(this.svg), transform);
  }

  private middleState(): State | undefined {
    const [x, y] = this.transform.invert([this.svg.clientWidth / 2, this.svg.clientHeight / 2]);
    const distance = (state: State) => Math.hypot(state.x - x, state.y - y);
    return this.diagram?.states.toSorted((a, b) => distance(a) - distance(b))[0];
  }
}

/** Two drawings may tell their states apart by different fluents, so only those that both name can be compared. */
function agree(one: State, other: State): boolean {
  return Object.entries(one.values).every(
    ([fluent, value]) => !Object.hasOwn(other.values, fluent) || other.values[fluent] === value,
  );
}
