// The transition diagram.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { eventually, example, useEditor } from "./editor.mjs";

const editor = useEditor();

/** Four states: the key lies, is held, has opened the door, or is lost. */
const DOOR = `fluent(has_key). fluent(open). fluent(lost).
action(take_key). action(unlock). action(lose_key).
executable(take_key, [neg(has_key), neg(lost)]).
executable(unlock, [has_key, neg(open)]).
executable(lose_key, [neg(has_key), neg(lost)]).
causes(take_key, has_key, []).
causes(unlock, open, []).
causes(lose_key, lost, []).
initially(neg(F)) :- fluent(F).
goal(open).
`;
const LAMPS = `lamp(L) :- between(1, 10, L).
fluent(lit(L)) :- lamp(L).
action(press(L)) :- lamp(L).
executable(press(L), [neg(lit(L))]) :- lamp(L).
causes(press(L), lit(L), []) :- lamp(L).
initially(neg(F)) :- fluent(F).
goal(lit(1)).
`;

const button = (name) => editor.diagram.getByRole("button", { name, exact: true });
const count = (selector) => editor.diagram.locator(`.scene ${selector}`).count();
const expectCount = (selector, expected) => eventually(async () => assert.equal(await count(selector), expected));
const view = () =>
  editor.diagram.locator(".scene").evaluate((scene) => {
    const { a: scale, e: x, f: y } = scene.transform.baseVal.consolidate().matrix;
    return { scale, x, y };
  });

async function show(files, options) {
  await editor.open(files, options);
  await editor.lens("Diagram").click();
  await editor.diagram.locator(".state").first().waitFor();
}

test("the diagram marks its states, and the plan once it is found", async () => {
  await show({ "door.act": DOOR });
  assert.deepEqual(await Promise.all([".state", ".initial", ".goal", ".on-plan"].map(count)), [4, 1, 1, 0]);
  assert.match(await editor.diagram.locator(".scene .state.dead-end").textContent(), /lost/);
  await editor.lens("Find plan").click();
  await expectCount(".transition.on-plan", 2);
  await editor.planView.getByRole("rowheader", { name: "unlock" }).waitFor();
  const legend = await editor.diagram.getByLabel("Legend").getByRole("listitem").allTextContents();
  assert.deepEqual(legend, ["initial", "goal", "dead end: no way to the goal", "plan"]);
  await editor.command("actlang: Clear Plan");
  await expectCount(".on-plan", 0);
});

test("an arrow shows its laws, and a state starts the stepper beside the diagram", async () => {
  await show({ "door.act": DOOR });
  await editor.diagram.locator(".scene .state.initial").hover();
  await expectCount(".hovered-out", 2);

  await editor.diagram.locator(".transition .label", { hasText: "unlock" }).click();
  const laws = editor.diagram.getByLabel("Laws");
  await laws.getByText("causes(unlock, open, [])").waitFor();
  await eventually(async () =>
    assert.deepEqual(await editor.marked(editor.source), [
      "executable(unlock, [has_key, neg(open)]).",
      "causes(unlock, open, []).",
    ]),
  );
  await laws.getByRole("button", { name: "door.act:7" }).click();
  await editor.page.locator(".statusbar").getByText("Ln 7, Col").waitFor();
  await button("Close").click();

  await editor.diagram.locator(".scene .state.goal").click();
  await editor.planView.getByRole("rowheader", { name: "2 unlock" }).waitFor();
  await editor.diagram.locator(".scene .state.dead-end").click();
  await editor.planView.getByRole("rowheader", { name: "1 lose_key" }).waitFor();
  assert.equal(await editor.page.locator(".editor-group-container").count(), 3);
});

test("the wheel, dragging, the buttons and the keys move the view", async () => {
  await show({ "door.act": DOOR });
  const { mouse, keyboard } = editor.page;
  const fitted = await view();
  const canvas = editor.diagram.getByRole("application");
  await canvas.hover({ position: { x: 20, y: 20 } });
  await mouse.wheel(0, -200);
  await eventually(async () => assert.ok((await view()).scale > fitted.scale));
  await button("Fit").click();
  assert.deepEqual(await view(), fitted);

  await canvas.dragTo(canvas, { sourcePosition: { x: 20, y: 20 }, targetPosition: { x: 70, y: 20 } });
  assert.equal(Math.round((await view()).x - fitted.x), 50);
  await button("Zoom out").click();
  assert.ok((await view()).scale < fitted.scale);

  for (let press = 0; press < 30; press++) await canvas.press("ArrowRight");
  assert.equal(await count(".state:has(text:visible)"), 0);
  await canvas.press("0");
  assert.equal(await count(".state:has(text:visible)"), 4);
  await keyboard.press("ArrowDown");
  assert.ok((await view()).y < fitted.y);
  await keyboard.press("PageDown");
  await keyboard.press("Enter");
  await editor.planView.getByRole("button", { name: "take_key" }).waitFor();
});

test("it follows edits and keeps the zoom, and outlasts an error", async () => {
  await show({ "door.act": DOOR });
  await button("Zoom out").click();
  const { scale } = await view();
  await editor.replaceLine(5, "executable(lose_key, [open, lost");
  await editor.diagram.getByRole("alert").getByRole("button", { name: "door.act:5" }).first().waitFor();
  assert.equal(await editor.diagram.locator(".outdated .state").count(), 4);
  await editor.replaceLine(5, "executable(lose_key, [open, lost]).");
  await expectCount(".state", 3);
  assert.equal(await editor.diagram.locator(".outdated, [role=alert]").count(), 0);
  assert.equal((await view()).scale, scale);
});

test("a large space is cut, and unfolds", async () => {
  await show({ "lamps.act": LAMPS }, { viewport: { width: 800, height: 600 } });
  const shown = await count(".state");
  await editor.diagram.getByRole("heading", { name: new RegExp(`${shown}`) }).waitFor();
  await editor.diagram.getByLabel("Legend").getByText("more successors").waitFor();
  await editor.diagram.locator(".scene .state.initial").hover();
  await editor.diagram.locator(".close-up .initial").waitFor();
  await editor.diagram.locator(".unfold").last().dispatchEvent("click");
  await eventually(async () => assert.ok((await count(".state")) > shown));
  const unfolded = await count(".state");
  await button("Show more").click();
  await eventually(async () => assert.ok((await count(".state")) >= 2 * unfolded));
});

test("names stay text, in the page and in the saved picture", async () => {
  const name = String.raw`'<b id="x">\\&'`;
  await show({ "door.act": DOOR.replaceAll("unlock", name).replaceAll("has_key", `has(${name})`) });
  assert.match(await editor.diagram.locator(".scene .state.goal").textContent(), /<b id="x">\\+&/);
  await editor.diagram.locator(".transition .label", { hasText: '<b id="x">' }).click();
  await editor.diagram.getByLabel("Laws").getByRole("heading", { name: '<b id="x">' }).waitFor();
  assert.equal(await editor.diagram.locator("b").count(), 0);

  await button("Save as SVG…").click();
  await editor.page
    .locator(".quick-input-widget")
    .getByRole("button", { name: /^(OK|Save)$/ })
    .click();
  const saved = await eventually(() => fs.readFileSync(path.join(editor.folder, "door-diagram.svg"), "utf8"));
  assert.equal(saved.match(/data-state=/g).length, 4);
  assert.match(saved, /&lt;b id=/);
  assert.doesNotMatch(saved, /<b /);
});

test("the palette offers the diagram only where there can be one", async () => {
  await editor.open({ "door.act": DOOR, "penguin.act": example("defaults/penguin.act") });
  await editor.lens("Diagram").waitFor();
  await editor.command("actlang: Show Transition Diagram");
  await expectCount(".state", 4);
  await editor.command("View: Focus First Editor Group");
  await editor.openFile("penguin.act");
  await editor.lens("Show conclusions").waitFor();
  await eventually(async () => {
    await editor.page.keyboard.press("Escape");
    await editor.page.keyboard.press("F1");
    await editor.page.locator(".quick-input-box input").fill(">actlang: S");
    const names = editor.page.locator(".quick-input-list .label-name");
    await names.getByText("actlang: Show Encoding", { exact: true }).waitFor();
    assert.doesNotMatch((await names.allTextContents()).join("\n"), /Diagram|Step Through/);
  });
});
