// The page's connection to the extension.
import { useEffect, useState } from "preact/hooks";
import type { Plan } from "../src/plan";
import type { FromPage, Law, Status, ToPage } from "../src/plan-view/messages";

const api = acquireVsCodeApi();

export function send(message: FromPage): void {
  api.postMessage(message);
}

export interface HostState {
  status?: Status;
  plan?: Plan;
  /** The fluents whose initial values the plan chose. */
  open: string[];
  explanation?: { step: number; laws: Law[] };
}

function apply(state: HostState, message: ToPage): HostState {
  switch (message.type) {
    case "status":
      return { ...state, status: message.status };
    case "plan":
      return { status: state.status, plan: message.plan, open: message.open };
    case "laws":
      return { ...state, explanation: message };
  }
}

export function useHost(): HostState {
  const [state, setState] = useState<HostState>({ open: [] });
  useEffect(() => {
    const listen = ({ data }: MessageEvent<ToPage>) => setState((before) => apply(before, data));
    window.addEventListener("message", listen);
    send({ type: "ready" });
    return () => window.removeEventListener("message", listen);
  }, []);
  return state;
}
