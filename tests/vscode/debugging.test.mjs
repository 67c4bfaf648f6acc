// Why there is no plan, checking a plan, why a value holds, stepping, and deep checks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, example, fixture, useEditor } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

const editor = useEditor();
const view = planViewOf(editor);

const DOOR = `fluent(has_key).
fluent(open).
fluent(bright).
action(take_key).
action(unlock).
executable(take_key, [neg(has_key)]).
executable(unlock, [has_key]).
causes(take_key, has_key, []).
causes(unlock, open, []).
caused([open], bright).
initially(neg(F)) :- fluent(F).
goal(bright).
`;
/** A toss has two outcomes. */
const COIN = `fluent(tossed). fluent(heads). fluent(tails).
action(toss).
executable(toss, [neg(tossed)]).
causes(toss, tossed, []).
caused([tossed, neg(heads)], tails).
caused([tossed, neg(tails)], heads).
initially(neg(F)) :- fluent(F).
goal(heads).
`;

const { button, heading, expectSteps } = view;
const link = (list, name) => editor.planView.getByLabel(list).getByRole("button", { name, exact: true }).first();
const cursorAt = (line) => editor.page.locator(".statusbar").getByText(`Ln ${line}, Col`).waitFor();

test("the reasons for no plan are drawn, and lead to their lines", async () => {
  await editor.open({ "door.act": DOOR.replace("causes(take_key, has_key, [])", "causes(take_key, neg(open), [])") });
  await editor.lens("Find plan").click();
  await editor.expectInline(/no plan/i, /has_key/);
  await link("Findings", "door.act:7").click();
  await cursorAt(7);
  await eventually(async () =>
    assert.deepEqual(await editor.marked(editor.source), ["executable(unlock, [has_key])."]),
  );

  await editor.goTo(12, 14);
  await editor.command("Show or Focus Hover");
  await editor.source.locator(".monaco-hover:visible").getByRole("link", { name: "door.act:7" }).click();
  await cursorAt(7);
});

test("a value leads to the laws that gave it, by mouse and by keyboard", async () => {
  await editor.open({ "door.act": DOOR });
  const { page, source } = editor;
  await editor.lens("Find plan").click();
  await view.row("unlock").getByText("+bright").click();
  await link("Why this value", "door.act:10").waitFor();
  await eventually(async () => assert.ok((await editor.marked(source)).includes("caused([open], bright).")));

  for (const key of ["ArrowUp", "ArrowRight"]) await page.keyboard.press(key);
  await heading(/has_key/);
  await link("Why this value", "door.act:8").click();
  await cursorAt(8);
});

test("a copied plan is valid, and a plan file is checked as it is edited", async () => {
  await editor.open({ "door.act": DOOR, "mine.plan": "unlock\n" });
  const { page } = editor;
  await editor.lens("Find plan").click();
  await button("Copy").click();
  await page.locator(".statusbar").getByText("Copied the plan").waitFor();
  await editor.command("actlang: Check Plan…");
  await editor.pick("The clipboard");
  await heading(/\bvalid\b/i);

  await editor.goTo(1);
  await editor.command("actlang: Check Plan…");
  await editor.pick("A file…");
  await page.locator(".quick-input-list").getByText("mine.plan").click();
  await heading(/step 1/i);
  await link("Findings", "door.act:7").waitFor();

  await page.keyboard.press("Control+p");
  await page.locator(".quick-input-box input").fill(`${editor.folder}/mine.plan`);
  await editor.pick("mine.plan");
  await page.locator(".tab.active", { hasText: "mine.plan" }).waitFor();
  await page.keyboard.type("take_key\nfly\n");
  await editor.command("actlang: Check Plan…");
  await link("Findings", "mine.plan:2").click();
  await cursorAt(2);

  await page.keyboard.press("Shift+End");
  await page.keyboard.type("unlock");
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("Shift+End");
  await editor.command("actlang: Check Plan…");
  await heading(/goal is not reached/);
  await expectSteps("1 take_key");
});

test("stepping takes actions, undoes them, follows edits and plans on", async () => {
  await editor.open({ "door.act": DOOR });
  const { page } = editor;
  await editor.lens("Step through").click();
  await heading("Stepping: the initial state");
  await editor.planView.locator("summary", { hasText: "has_key" }).click();
  await link("Why not unlock", "door.act:7").waitFor();
  await button("take_key").click();
  await button("unlock").click();
  await heading("after step 2. The goal holds");
  await view.step("take_key").click();
  await button("Go to step 2").click();
  await button("Undo").click();
  await expectSteps("1 take_key");

  await editor.goTo(7, 21);
  await page.keyboard.type("open, ");
  await heading("Executable (0)");
  for (let count = 0; count < 6; count++) await page.keyboard.press("Backspace");
  await button("unlock").waitFor();

  await button("Plan from here").click();
  await expectSteps("1 take_key", "2 unlock");
  await button("Step through").waitFor();
  assert.equal(await button("Next plan").count(), 0);
  await editor.planView.getByRole("rowheader", { name: "take_key" }).click();
  await button("Step from here").click();
  await heading("Stepping: after step 1");
});

test("concurrent actions are ticked, and a step that cannot be done says why", async () => {
  await editor.open({ "lift.cp": example("cplus/lift.cp") });
  const tick = (name) => editor.planView.getByRole("checkbox", { name, exact: true });
  await editor.command("actlang: Step Through");
  await tick("enter(ann)").check();
  await tick("up").check();
  await editor.planView.getByLabel("Why not this step").getByText("lift.cp:").first().waitFor();
  assert.ok(await button("Take this step").isDisabled());
  await tick("up").uncheck();
  await tick("enter(cy)").check();
  await button("Take this step").click();
  await expectSteps("1 enter(ann), enter(cy)");
});

test("a step can be ticked that is past the end of the server's list", async () => {
  await editor.open({ "switches.cp": fixture("switches.cp") });
  await editor.command("actlang: Step Through");
  const flips = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `flip(${number})`);
  for (const name of flips) await editor.planView.getByRole("checkbox", { name }).check();
  await button("Take this step").click();
  await expectSteps(`1 ${flips.join(", ")}`);
});

test("actions that fail for one reason are one closed group", async () => {
  await editor.open({ "blocks.act": example("b/blocks.act") });
  await editor.lens("Step through").click();
  const group = editor.planView.locator("details", { hasText: "covered(a)" });
  assert.match(await group.textContent(), /^4 actions/);
  assert.equal(await group.getByRole("term").count(), 0);
  await group.locator("summary").click();
  await link("Why not move(b,a)", /^blocks\.act:/).waitFor();
});

test("the stepper is not offered while the file has an error", async () => {
  await editor.open({ "door.act": DOOR });
  await editor.lens("Find plan").click();
  await button("Step through").waitFor();
  await editor.replaceLine(12, "goal(bright");
  await button("Step through").waitFor({ state: "detached" });
  assert.equal(await button("Diagram").count(), 0);
  await editor.page.keyboard.type(").");
  await button("Step through").waitFor();
});

test("each outcome of a step can be chosen", async () => {
  await editor.open({ "coin.act": COIN });
  await editor.command("actlang: Step Through");
  await button("toss").click();
  const outcome = async (name) => {
    await editor.planView.getByText(name).waitFor();
    return (await view.row("toss").getByRole("gridcell").allTextContents()).join(" ");
  };
  const first = await outcome("Outcome 1 of 2");
  await button("Next").click();
  assert.deepEqual([first, await outcome("Outcome 2 of 2")].sort(), ["+heads +tossed", "+tails +tossed"]);
});

test("a deep check has witnesses to open and to step from", async () => {
  await editor.open({ "coin.act": COIN });
  await editor.lens("Deep check").click();
  await editor.planView.getByText("Passed:").first().waitFor();
  await editor.planView.getByRole("listitem").filter({ hasText: "toss" }).getByText("Witness").first().click();
  await expectSteps("1 toss");
  await button("Step through").click();
  await button("toss").waitFor();
});
