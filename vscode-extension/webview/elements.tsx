// Draws the SVG elements that the server describes. A name is only ever a text node or an attribute's value.
import { h, type VNode } from "preact";

export interface Drawable {
  tag: string;
  attributes: Record<string, string>;
  text?: string;
  children?: Drawable[];
}

/** It belongs inside an `<svg>`. */
export function Elements({ elements }: { elements: Drawable[] }) {
  return <>{elements.map(draw)}</>;
}

function draw({ tag, attributes, text, children = [] }: Drawable): VNode {
  return h(tag, attributes, text, children.map(draw));
}
