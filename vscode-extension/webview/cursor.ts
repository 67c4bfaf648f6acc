// The state that the page shows, and what in it the user has asked about.
import { useCallback, useLayoutEffect, useState } from "preact/hooks";
import type { Display } from "../src/generated";
import type { Opening, Selection } from "../src/plan-view/messages";
import { send } from "./host";

export interface Cursor {
  state: number;
  /** It is always in `state`. */
  selection?: Selection;
  /** Shows a state and asks nothing about it. */
  show: (state: number) => void;
  /** Shows a state, and asks for the laws of its step, or why a fluent has its value there. */
  select: (state: number, fluent?: string) => void;
}

interface Place {
  /** The trajectory in which the user went there. */
  display?: Display;
  state: number;
  selection?: Selection;
}

export function useCursor(display: Display | undefined, opening: Opening): Cursor {
  const [chosen, setChosen] = useState<Place>({ state: 0 });
  const place = chosen.display === display ? chosen : carriedOver(chosen, display, opening);
  useLayoutEffect(() => {
    setChosen(place);
    if (display && place.selection) send({ type: "select", selection: place.selection });
  }, [display]);

  const go = useCallback(
    (state: number, selection?: Selection) => {
      setChosen({ display, state, selection });
      send({ type: "select", selection });
    },
    [display],
  );
  const show = useCallback((state: number) => go(state), [go]);
  const select = useCallback((step: number, fluent?: string) => go(step, { step, fluent }), [go]);
  return { state: place.state, selection: place.selection, show, select };
}

function carriedOver({ state, selection }: Place, display: Display | undefined, opening: Opening): Place {
  // Half-way through an edit there is often no plan, and the place must outlast that.
  const last = display?.steps.length ?? Infinity;
  if (opening !== "same") return { display, state: opening === "last" && display ? last : 0 };
  return state <= last ? { display, state, selection } : { display, state: last };
}

/** Where a key leads in a list of states. */
export function stateAfterKey(key: string, state: number, last: number): number | undefined {
  const moves: Partial<Record<string, number>> = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -10,
    PageDown: 10,
    Home: -last,
    End: last,
    " ": 0,
  };
  const move = moves[key];
  return move === undefined ? undefined : Math.max(0, Math.min(state + move, last));
}
