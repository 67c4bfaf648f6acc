// The plan view's page.
import { render } from "preact";
import { Choices } from "./choices";
import { Header } from "./header";
import { useHost } from "./host";
import { Notes } from "./notes";
import { Trajectory } from "./trajectory";

function Page() {
  const { status, notes, lines, plan, open, notation, explanation, choices } = useHost();
  return (
    <>
      {status && <Header status={status} plan={plan} />}
      {lines.length > 0 && <pre>{lines.join("\n")}</pre>}
      {notes.length > 0 && <Notes notes={notes} label="Findings" />}
      {plan && <Trajectory {...{ plan, open, notation, explanation }} isWalk={status?.kind === "walk"} />}
      {choices && <Choices choices={choices} />}
    </>
  );
}

render(<Page />, document.body);
