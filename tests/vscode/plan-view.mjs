// Reads and works the plan view. Of a long list, it sees only what is drawn.
import assert from "node:assert/strict";
import { eventually } from "./editor.mjs";

export function planViewOf(editor) {
  const steps = () => editor.planView.getByRole("grid", { name: "Steps", exact: true });
  const view = {
    button: (name) => editor.planView.getByRole("button", { name, exact: true }),
    heading: (name) => editor.planView.getByRole("heading", { name }).waitFor(),
    state: () => editor.planView.getByRole("region", { name: "State" }),
    step: (name) => steps().getByRole("rowheader", { name }),
    row: (name) => steps().getByRole("row", { name }),
    actions: async () => (await steps().getByRole("rowheader").allTextContents()).slice(1),
    expectSteps: (...expected) => eventually(async () => assert.deepEqual(await view.actions(), expected)),
    expectChanges: (step, ...expected) =>
      eventually(async () => assert.deepEqual(await view.row(step).getByRole("gridcell").allTextContents(), expected)),
    /** The headings and items of the state that is shown, with its goals. */
    expectState: (...expected) =>
      eventually(async () => assert.deepEqual(await view.state().locator("h3, .fact").allTextContents(), expected)),
  };
  return view;
}
