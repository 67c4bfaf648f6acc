// Sentences of the server, each with the way to its line.
import type { Link, Note } from "../src/plan-view/messages";
import { send } from "./host";
import { Sentence } from "./sentence";

export function Notes({ notes, label }: { notes: Note[]; label?: string }) {
  return (
    <ul class="notes" aria-label={label}>
      {notes.map(({ text, link, witness }, index) => (
        <li key={index}>
          {link && <Place link={link} />}
          <span>
            <Sentence text={text} />
          </span>
          {witness && (
            <button aria-pressed={witness === "shown"} onClick={() => send({ type: "witness", index })}>
              Witness
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

function Place({ link }: { link: Link }) {
  return (
    <button class="link place" onClick={() => send({ type: "open", link })}>
      {link.label}
    </button>
  );
}
