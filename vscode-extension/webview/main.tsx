// The plan view's page.
import { render } from "preact";
import { Header } from "./header";
import { useHost } from "./host";
import { Trajectory } from "./trajectory";

function Page() {
  const { status, plan, open, explanation } = useHost();
  return (
    <>
      {status && <Header status={status} />}
      {plan && <Trajectory plan={plan} open={open} explanation={explanation} />}
    </>
  );
}

render(<Page />, document.body);
