// Tells which items of a long list are in sight, so that only those are drawn.
import {
  elementScroll,
  observeElementOffset,
  observeElementRect,
  Virtualizer,
  type VirtualizerOptions,
} from "@tanstack/virtual-core";
import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

type Options = VirtualizerOptions<HTMLElement, HTMLElement>;

/** `frame` is the element that scrolls. */
export function useVirtual(
  frame: RefObject<HTMLElement | null>,
  options: Pick<Options, "count" | "estimateSize"> & Partial<Options>,
): Virtualizer<HTMLElement, HTMLElement> {
  const [, redraw] = useState({});
  const all: Options = {
    getScrollElement: () => frame.current,
    scrollToFn: elementScroll,
    observeElementRect,
    observeElementOffset,
    overscan: 10,
    onChange: () => redraw({}),
    ...options,
  };
  const [virtualizer] = useState(() => new Virtualizer(all));
  virtualizer.setOptions(all);
  useLayoutEffect(() => virtualizer._didMount(), [virtualizer]);
  useLayoutEffect(() => virtualizer._willUpdate());
  return virtualizer;
}
