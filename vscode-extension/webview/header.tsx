// The outcome, and the buttons that act on the whole plan.
import type { Status } from "../src/plan-view/messages";
import { send } from "./host";

export function Header({ status }: { status: Status }) {
  const { summary, stale, running, index, count, hasAllPlans } = status;
  const hasNext = index + 1 < count || !(hasAllPlans || stale || running);
  return (
    <header>
      <div class="bar">
        <h1>{summary}</h1>
        {count > 0 && (
          <div class="buttons">
            {(count > 1 || hasAllPlans) && (
              <span class="faint" role="status">
                {hasAllPlans && count === 1
                  ? "The only plan of this length"
                  : `Plan ${index + 1} of ${count}${hasAllPlans ? "" : " so far"}`}
              </span>
            )}
            {count > 1 && <Button label="Previous" action="previous" enabled={index > 0} />}
            <Button label="Next plan" action="next" enabled={hasNext} />
            <Button label="Copy" action="copy" />
          </div>
        )}
      </div>
      <Notice status={status} />
    </header>
  );
}

function Notice({ status: { running, stale, setback } }: { status: Status }) {
  if (running) {
    return (
      <p class="notice searching" role="status">
        Searching… <Button label="Cancel" action="cancel" />
      </p>
    );
  }
  if (stale) {
    return (
      <p class="notice" role="status">
        Stale: the source has changed since this search. <Button label="Plan again" action="again" />
      </p>
    );
  }
  return setback ? (
    <p class="notice" role="status">
      No other plan was found. {setback}
    </p>
  ) : null;
}

interface ButtonProps {
  label: string;
  action: "previous" | "next" | "copy" | "cancel" | "again";
  enabled?: boolean;
}

/** A button that is `disabled` would lose the keyboard's focus. */
function Button({ label, action, enabled = true }: ButtonProps) {
  return (
    <button aria-disabled={!enabled} onClick={enabled ? () => send({ type: action }) : undefined}>
      {label}
    </button>
  );
}
