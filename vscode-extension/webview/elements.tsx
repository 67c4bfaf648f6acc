// Draws the SVG elements that the server describes. A name is only ever a text node or an attribute's value.
import { h, type VNode } from "preact";
import type { Element } from "../src/generated";

/** It belongs inside an `<svg>`. */
export function Elements({ elements }: { elements: Element[] }) {
  return <>{elements.map(draw)}</>;
}

function draw({ tag, attributes, text, children = [] }: Element): VNode {
  return h(tag, attributes, text, children.map(draw));
}
