// Adds to the server's elements what only a pointer needs: arrows that are wide enough to hit, and buttons to unfold.
import type { Element } from "../../src/generated";

export function withHandles(element: Element): Element {
  const { children } = element;
  if (!children) return element;
  const child = (name: string) => children.find((candidate) => hasClass(candidate, name));
  const line = hasClass(element, "transition") && child("line");
  if (line) return { ...element, children: [...children, reach(line)] };
  const box = hasClass(element, "cut") && child("box");
  if (box) return { ...element, children: [...children, unfoldButton(box)] };
  return { ...element, children: children.map(withHandles) };
}

function hasClass({ attributes }: Element, name: string): boolean {
  return attributes.class?.split(" ").includes(name) ?? false;
}

function reach(line: Element): Element {
  return { tag: "path", attributes: { class: "reach", d: line.attributes.d ?? "" } };
}

/** On the box's lower right corner. */
function unfoldButton({ attributes: { x, y, width, height } }: Element): Element {
  const transform = `translate(${Number(x ?? 0) + Number(width)} ${Number(y ?? 0) + Number(height)})`;
  return {
    tag: "g",
    attributes: { class: "unfold", transform },
    children: [
      { tag: "title", attributes: {}, text: "Show the successors" },
      { tag: "circle", attributes: { r: "8" } },
      { tag: "path", attributes: { d: "M-4 0H4M0 -4V4" } },
    ],
  };
}
