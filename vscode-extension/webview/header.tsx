// The outcome, and the buttons that act on the whole plan.
import type { PlainAction, Status } from "../src/plan-view/messages";
import { send } from "./host";
import { Icon } from "./icons";
import { Sentence } from "./sentence";

interface HeaderProps {
  status: Status;
  /** Of the trajectory, if there is one. */
  steps?: number;
  state: number;
}

export function Header({ status, steps, state }: HeaderProps) {
  const { kind, summary, problem, isWarning, canStep } = status;
  return (
    <header>
      <div class="bar">
        <h1 class={isWarning ? "warning" : undefined}>
          {isWarning && <Icon name="warning" label="Warning:" />}
          <Sentence text={summary} />
          {problem && !summary.includes(problem) && <small class="faint"> {problem}</small>}
        </h1>
        <div class="buttons">
          {kind === "search" && <SearchButtons status={status} />}
          {kind === "walk" && steps !== undefined && <WalkButtons status={status} steps={steps} />}
          {canStep && kind !== "walk" && <button onClick={() => send({ type: "walk", from: 0 })}>Step through</button>}
          {canStep && <Button label="Diagram" action="diagram" />}
          {steps !== undefined && <Button label="Copy" action="copy" />}
          {steps !== undefined && <button onClick={() => send({ type: "save", state })}>Save…</button>}
        </div>
      </div>
      <Notice status={status} />
    </header>
  );
}

function SearchButtons({ status: { stale, running, index, count, hasAllPlans } }: { status: Status }) {
  return (
    <>
      {(count > 1 || hasAllPlans) && (
        <span class="faint" role="status">
          {hasAllPlans && count === 1
            ? "The only such plan"
            : `Plan ${index + 1} of ${count}${hasAllPlans ? "" : " so far"}`}
        </span>
      )}
      {count > 1 && <Button label="Previous" action="previous" enabled={index > 0} />}
      <Button label="Next plan" action="next" enabled={index + 1 < count || !(hasAllPlans || stale || running)} />
    </>
  );
}

function WalkButtons({ status: { index, count }, steps }: { status: Status; steps: number }) {
  return (
    <>
      {count > 1 && (
        <>
          <span class="faint" role="status">
            {steps === 0 ? "Initial state" : "Outcome"} {index + 1} of {count}
          </span>
          <Button label="Previous" action="previous" enabled={index > 0} />
          <Button label="Next" action="next" enabled={index + 1 < count} />
        </>
      )}
      <Button label="Undo" action="undo" enabled={steps > 0} />
      <Button label="Plan from here" action="planFromHere" />
    </>
  );
}

function Notice({ status: { kind, running, stale, setback } }: { status: Status }) {
  if (running) {
    return (
      <p class={`notice searching ${kind}`} role="status">
        Searching… <Button label="Cancel" action="cancel" />
      </p>
    );
  }
  if (stale) {
    return (
      <p class="notice" role="status">
        Stale: the source has changed since.{" "}
        <Button label={kind === "search" ? "Plan again" : "Run again"} action="again" />
      </p>
    );
  }
  return setback ? (
    <p class="notice" role="status">
      No other plan was found. {setback}
    </p>
  ) : null;
}

/** A button that is `disabled` would lose the keyboard's focus. */
function Button({ label, action, enabled = true }: { label: string; action: PlainAction; enabled?: boolean }) {
  return (
    <button aria-disabled={!enabled} onClick={enabled ? () => send({ type: action }) : undefined}>
      {label}
    </button>
  );
}
