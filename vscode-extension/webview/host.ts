// The page's connection to the extension.
import { useEffect, useState } from "preact/hooks";
import type { Assignment, Display } from "../src/generated";
import type { Notation } from "../src/plan";
import type {
  Choices,
  Explanation,
  FromPage,
  Goals,
  Note,
  Opening,
  Status,
  ToPage,
  Trial,
} from "../src/plan-view/messages";

const api = acquireVsCodeApi();

export function send(message: FromPage): void {
  api.postMessage(message);
}

export interface HostState {
  status?: Status;
  notes: Note[];
  lines: string[];
  display?: Display;
  notation?: Notation;
  opening: Opening;
  goals?: Goals;
  /** Those of the trajectory before keep their room until the new ones arrive, so that the page does not jump. */
  areGoalsOutdated: boolean;
  models?: Assignment[];
  choices?: Choices;
  trial?: Trial;
  explanation?: Explanation;
}

function apply(state: HostState, message: ToPage): HostState {
  switch (message.type) {
    case "status":
      return { ...state, status: message.status, notes: message.notes, lines: message.lines, trial: message.trial };
    case "plan":
      return {
        ...state,
        display: message.display,
        notation: message.notation,
        opening: message.opening,
        areGoalsOutdated: true,
        explanation: undefined,
      };
    case "goals":
      return { ...state, goals: message.goals, areGoalsOutdated: false };
    case "models":
      return { ...state, models: message.models };
    case "choices":
      return { ...state, choices: message.choices };
    case "explanation":
      return { ...state, explanation: message.explanation };
  }
}

export function useHost(): HostState {
  const [state, setState] = useState<HostState>({ notes: [], lines: [], opening: "first", areGoalsOutdated: false });
  useEffect(() => {
    const listen = ({ data }: MessageEvent<ToPage>) => setState((before) => apply(before, data));
    window.addEventListener("message", listen);
    send({ type: "ready" });
    return () => window.removeEventListener("message", listen);
  }, []);
  return state;
}
