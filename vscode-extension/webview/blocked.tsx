// The actions that cannot be done, in groups that share a reason. A group opens to give each action's own reasons.
import { useState } from "preact/hooks";
import type { BlockedGroup } from "../src/plan-view/messages";
import type { Listed } from "./choices";
import { More, MOST_LISTED } from "./filter";
import { Notes } from "./notes";
import { Sentence } from "./sentence";

/** A closed group names so many of its actions. */
const MOST_NAMES = 2;

/** `found` has the actions that pass the filter, by position. */
export function Blocked({ groups, found }: { groups: BlockedGroup[]; found: Map<number, Listed> }) {
  const shown = groups
    .map((group) => ({ group, members: group.actions.flatMap((position) => found.get(position) ?? []) }))
    .filter(({ members }) => members.length > 0);
  if (shown.length === 0) return null;
  return (
    <div class="blocked">
      <h3>Not executable ({shown.reduce((count, { members }) => count + members.length, 0)})</h3>
      {shown.slice(0, MOST_LISTED).map(({ group, members }) => (
        <Group key={`${group.summary} ${group.reasons[0]?.text}`} group={group} members={members} />
      ))}
      <More count={shown.length} />
    </div>
  );
}

function Group({ group: { summary, reasons, actions }, members }: { group: BlockedGroup; members: Listed[] }) {
  const [isOpen, setOpen] = useState(false);
  const examples = members.slice(0, MOST_NAMES).map(({ action }) => action);
  const reason = reasons.map(({ text }) => text).join("; ");
  const isNamed = actions.length === 1 && reason.includes(`\`${examples.join()}\``);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        {!isNamed && (
          <>
            {actions.length > 1 && <b>{summary}: </b>}
            <Sentence text={examples.map((name) => `\`${name}\``).join(", ")} />
            {examples.length < actions.length && ", …"}
            <br />
          </>
        )}
        <Sentence text={reason} />
      </summary>
      {isOpen && (
        <dl>
          {members.slice(0, MOST_LISTED).map(({ action, reasons: own }) => (
            <div key={action}>
              <dt>
                <code>{action}</code>
              </dt>
              <dd>
                <Notes notes={own} label={`Why not ${action}`} />
              </dd>
            </div>
          ))}
          <More count={members.length} />
        </dl>
      )}
    </details>
  );
}
