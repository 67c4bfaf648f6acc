// The plan view's page.
import { render } from "preact";
import { useCursor } from "./cursor";
import { Header } from "./header";
import { useHost } from "./host";
import { Models } from "./models";
import { Notes } from "./notes";
import { useReadingOptions } from "./toolbar";
import { Trajectory } from "./trajectory";

function Page() {
  const host = useHost();
  const { status, notes, lines, display, opening, models } = host;
  // These outlast a trajectory, as a live result may have none for a moment.
  const cursor = useCursor(display, opening);
  const options = useReadingOptions();
  if (!status) return null;
  return (
    <>
      <Header status={status} steps={display?.steps.length} state={cursor.state} />
      {lines.length > 0 && <pre>{lines.join("\n")}</pre>}
      {notes.length > 0 && <Notes notes={notes} label="Findings" />}
      {models && models.length > 0 && <Models models={models} />}
      {display && <Trajectory {...{ host, status, display, cursor, options }} />}
    </>
  );
}

render(<Page />, document.body);
