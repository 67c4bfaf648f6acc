// The page's connection to the extension.
import { useEffect, useState } from "preact/hooks";
import type { Drawing, FromPage, Laws, ToPage } from "../../src/diagram/messages";
import type { Note } from "../../src/plan-view/messages";

const api = acquireVsCodeApi();

export function send(message: FromPage): void {
  api.postMessage(message);
}

export interface HostState {
  drawing?: Drawing;
  running: boolean;
  /** Why `drawing` is not that of the text as it is now. */
  problems: Note[];
  laws: Laws[];
}

function apply(state: HostState, message: ToPage): HostState {
  switch (message.type) {
    case "drawing":
      return { ...state, drawing: message.drawing, laws: [] };
    case "status":
      return { ...state, running: message.running, problems: message.problems };
    case "laws":
      return { ...state, laws: message.laws };
  }
}

export function useHost(): HostState {
  const [state, setState] = useState<HostState>({ running: true, problems: [], laws: [] });
  useEffect(() => {
    const listen = ({ data }: MessageEvent<ToPage>) => setState((before) => apply(before, data));
    window.addEventListener("message", listen);
    send({ type: "ready" });
    return () => window.removeEventListener("message", listen);
  }, []);
  return state;
}
