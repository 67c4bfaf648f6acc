// The page's connection to the extension.
import { useEffect, useState } from "preact/hooks";
import type { Plan } from "../src/generated";
import type { Notation } from "../src/plan";
import type { Choice, Explanation, FromPage, Note, Status, ToPage } from "../src/plan-view/messages";

const api = acquireVsCodeApi();

export function send(message: FromPage): void {
  api.postMessage(message);
}

export interface HostState {
  status?: Status;
  notes: Note[];
  lines: string[];
  choices?: Choice[];
  plan?: Plan;
  /** The fluents whose initial values the plan chose. */
  open: string[];
  notation?: Notation;
  explanation?: Explanation;
}

function apply(state: HostState, message: ToPage): HostState {
  switch (message.type) {
    case "status":
      return { ...state, status: message.status, notes: message.notes, lines: message.lines };
    case "plan":
      return { ...state, plan: message.plan, open: message.open, notation: message.notation, explanation: undefined };
    case "choices":
      return { ...state, choices: message.choices };
    case "explanation":
      return { ...state, explanation: message.explanation };
  }
}

export function useHost(): HostState {
  const [state, setState] = useState<HostState>({ notes: [], lines: [], open: [] });
  useEffect(() => {
    const listen = ({ data }: MessageEvent<ToPage>) => setState((before) => apply(before, data));
    window.addEventListener("message", listen);
    send({ type: "ready" });
    return () => window.removeEventListener("message", listen);
  }, []);
  return state;
}
