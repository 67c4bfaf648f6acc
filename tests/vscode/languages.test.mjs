// The languages besides B: their lenses, their kinds of result and their encodings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, example, useEditor } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

const editor = useEditor();
const view = planViewOf(editor);

test("a real-valued plan is charted against time, and its encoding is SMT", async () => {
  await editor.open({ "car.cp": example("cplus/car.cp") }, { settings: { "actlang.engine": "smt" } });
  const { page, planView } = editor;
  await editor.command("actlang: Show Encoding As…");
  const labels = page.locator(".quick-input-list .label-name");
  await eventually(async () => assert.equal((await labels.allTextContents())[0], "SMT"));
  assert.ok(!(await labels.allTextContents()).includes("PDDL"));
  await page.keyboard.press("Escape");
  await editor.command("actlang: Find Plan");
  await planView.getByRole("img", { name: /speed.* against time/ }).waitFor();
  assert.equal(await view.button("Step through").count(), 0);
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(">actlang: ");
  await eventually(async () => assert.ok((await labels.allTextContents()).includes("actlang: Find Plan")));
  await page.locator(".quick-input-box input").fill(">actlang: Step Through");
  await eventually(async () => assert.ok(!(await labels.allTextContents()).includes("actlang: Find Plan")));
  assert.ok(!(await labels.allTextContents()).includes("actlang: Step Through"));
});

for (const name of ["cplus/lift.cp", "bc/pipes.bc", "al/courier.al", "functional/blocks.fal"]) {
  test(`a plan in ${name.split("/")[0]} is explained, stepped from, and valid when copied`, async () => {
    await editor.open({ [name.split("/")[1]]: example(name) });
    const { page, planView } = editor;
    await editor.lens("Find plan").click();
    await planView.getByRole("button", { name: "Copy" }).click();
    await page.locator(".statusbar").getByText("Copied the plan").waitFor();
    await editor.command("actlang: Check Plan…");
    await page.locator(".quick-input-list").getByText("The clipboard").click();
    await planView.getByRole("heading", { name: /\bvalid\b/ }).waitFor();
    await view.row(/^1 /).getByRole("gridcell").first().click();
    await planView.getByLabel("Why this value").locator(".place").first().waitFor();
    await planView.getByRole("button", { name: "Step from here" }).click();
    await planView.getByRole("heading", { name: /^Executable \([1-9]|^Tick/ }).waitFor();
  });
}

test("models are a table that begins with what tells them apart", async () => {
  await editor.open({ "hamilton.act": example("functional/hamilton.act") });
  await editor.lens("Show models").click();
  await editor.expectInline(/^6 models.*Model 1/);
  await editor.planView.getByRole("columnheader", { name: "Model 6" }).waitFor();
  const differ = (await editor.table()).slice(1).map(([, ...values]) => new Set(values).size > 1);
  assert.deepEqual([differ[0], differ.at(-1)], [true, false]);
  assert.equal(differ.lastIndexOf(true) + 1, differ.indexOf(false));
});

test("a query gets its verdict, and its counterexample can be opened", async () => {
  const text = `fluent(lit). action(press). executable(press, []). causes(press, lit, []). initially(neg(lit)).
query neg(lit) after [press].\n`;
  await editor.open({ "lamp.act": text });
  await editor.lens("Run query").click();
  await editor.expectInline(/^No/, /press/);
  await editor.command("actlang: Show Plan View");
  await editor.planView.getByRole("button", { name: "Witness" }).click();
  await editor.planView.getByRole("row", { name: "press" }).waitFor();
});

test("an agent program runs from its lens", async () => {
  await editor.open({ "office.act": example("flux/office.act") });
  await editor.goTo(34);
  await editor.lens("Run").first().click();
  await editor.expectInline(/^Yes/, /known true/);
  await editor.command("actlang: Show Plan View");
  await editor.planView
    .getByText(/known true/)
    .first()
    .waitFor();
});
