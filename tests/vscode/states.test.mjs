// Reading states in the plan view: changes, what holds, pictures, large plans, and saving.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { eventually, example, useEditor } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

const editor = useEditor();
const view = planViewOf(editor);

const BLOCKS = example("b/blocks.act");
const LAMPS = `fluent(lit(L)) :- lamp(L).
fluent(fused).
action(light(L)) :- lamp(L).
executable(light(L), []) :- lamp(L).
causes(light(L), lit(L), []) :- lamp(L).
lamp(a). lamp(b).
initially(neg(lit(L))) :- lamp(L).
goal(lit(a)).
`;

async function plan(files, options) {
  await editor.open(files, options);
  await editor.page.locator(".editor-actions").getByLabel("Find Plan").click();
  await view.step("0 initially").waitFor();
}

test("each step has its changes, and a state what holds and the goals that remain", async () => {
  await plan({ "blocks.act": BLOCKS });
  await view.expectChanges("move(c,table)", "on(c, _): a → table", "−covered(a)");
  await view.step("move(b,c)").click();
  await view.expectState(
    ...["Goals that remain: 1 of 2", "on(a,b)"],
    ...["on", "on(a, _): table", "on(b, _): c", "on(c, _): table"],
    ...["covered", "covered(c)"],
  );
  await editor.page.keyboard.press("End");
  await view.state().getByText("The goal holds").waitFor();

  await editor.planView.getByLabel("Filter fluents").fill("covered");
  await view.expectState("covered", "covered(a): false", "covered(b)", "covered(c)");
  await view.button("covered(a): false").click();
  await view.heading(/covered\(a\) is false after step 3/);
});

test("only a value that the plan chose is marked as chosen", async () => {
  await plan({ "lamps.act": LAMPS });
  await eventually(async () => {
    assert.match((await view.row("initially").getByRole("gridcell").allTextContents()).join(), /^[+−]fused$/);
  });
  assert.equal(await view.state().locator(".chosen").count(), 1);
});

test("a plan of no steps that rests on a chosen value is a warning", async () => {
  await plan({ "lamps.act": LAMPS.replace("goal(lit(a))", "goal(fused)") });
  await view.heading(/^Warning:/);
  await view.expectChanges("initially", "+fused");
});

test("a picture plays, follows the slider, and tells why a piece is where it is", async () => {
  await plan({ "blocks.act": BLOCKS });
  const { page, planView } = editor;
  const piece = (name) =>
    planView.getByRole("group", { name: "The state as stacks" }).getByLabel(name, { exact: true });
  const expectOn = (top, below) =>
    eventually(async () => {
      const [upper, lower] = [await piece(top).boundingBox(), await piece(below).boundingBox()];
      assert.ok(Math.abs(upper.x - lower.x) < 1 && upper.y < lower.y, `${top} is not on ${below}`);
    });
  const glide = () => piece("a").evaluate((element) => getComputedStyle(element).transitionDuration);
  await expectOn("c", "a");
  await view.button("Play").click();
  await view.heading("State after step 3");
  await view.button("Play").waitFor();
  await expectOn("a", "b");

  await planView.getByRole("slider").fill("2");
  await expectOn("b", "c");
  await piece("b").click();
  await view.heading(/on\(b,c\) is true after step 2/);

  assert.notEqual(await glide(), "0s");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await eventually(async () => assert.equal(await glide(), "0s"));
});

test("nothing is cut off in a window of 800 by 600", async () => {
  await plan({ "blocks.act": BLOCKS }, { viewport: { width: 800, height: 600 } });
  await view.expectChanges("move(c,table)", "on(c, _): a → table", "−covered(a)");
  const overflowing = await editor.planView
    .locator(".fact, .picture, [role=rowheader], button, input")
    .evaluateAll((all) =>
      all.filter((one) => one.getBoundingClientRect().right > innerWidth).map((one) => one.outerHTML),
    );
  assert.deepEqual(overflowing, []);
});

test("of 5,000 steps only those in sight are drawn", async () => {
  const counter = `fluent(n, 0, 5000). action(up). executable(up, []). causes(up, n eq n^(-1) + 1, []).
initially(n eq 0). goal(n eq 5000).\n`;
  await plan({ "counter.bmv": counter }, { settings: { "actlang.engine": "search" } });
  await view.step("0 initially").click();
  await editor.page.keyboard.press("End");
  await view.expectChanges("5000 up", "n: 4999 → 5000");
  assert.ok((await view.actions()).length < 100);

  await editor.planView.getByLabel("Table").check();
  await eventually(async () => assert.deepEqual((await editor.table()).at(-1), ["5000 up", "5000"]));
  assert.ok((await editor.table()).length < 100);
});

test("of 5,000 fluents only those in sight are drawn", async () => {
  const lamps = `lamp(L) :- interval(L, 1, 5000). fluent(lit(L)) :- lamp(L). action(light). executable(light, []).
causes(light, lit(L), []) :- lamp(L). initially(neg(F)) :- fluent(F). goal(lit(1)).\n`;
  await plan({ "lamps.act": lamps });
  const { planView } = editor;
  await view.button("4976 more").waitFor();
  await view.step("light").click();
  await view.button("lit(1)").waitFor();
  assert.ok((await planView.locator(".fact").count()) < 1000);
  await planView.getByLabel("Filter fluents").fill("4999");
  await view.expectState("lit(4999)");

  await planView.getByLabel("Filter fluents").fill("");
  await planView.getByLabel("Table").check();
  await planView.locator(".sheet").evaluate((sheet) => sheet.scrollTo(sheet.scrollWidth, 0));
  await planView.getByLabel("lit(5000) = true").waitFor();
  assert.ok((await planView.locator("td").count()) < 100);
});

test("a plan is saved as a plan file, and a state and a plan as SVG", async () => {
  await plan({ "blocks.act": BLOCKS });
  const { page } = editor;
  async function save(what, name) {
    await view.button("Save…").click();
    await editor.pick(what);
    await eventually(async () =>
      assert.equal(await page.locator(".quick-input-box input").inputValue(), `${editor.folder}/${name}`),
    );
    await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    await page.locator(".statusbar").getByText(`Saved ${name}`).waitFor();
    return fs.readFileSync(`${editor.folder}/${name}`, "utf8");
  }
  assert.equal(await save("Plan file", "blocks.plan"), "%! with blocks.act\nmove(c,table)\nmove(b,c)\nmove(a,b)\n");
  await view.step("move(b,c)").click();
  const blocksIn = (svg) => svg.match(/>[abc]<\/text>/g).length;
  assert.equal(blocksIn(await save("State as SVG", "blocks-state-2.svg")), 3);
  assert.equal(blocksIn(await save("Plan as SVG", "blocks-plan.svg")), 12);
});

test("a live result keeps the selection, and opens no view", async () => {
  const lamps = LAMPS.replace("fluent(fused).", "lamp(c).") + "% More goals.\n";
  await plan({ "lamps.act": lamps }, { settings: { "actlang.liveResults": true } });
  await view.step("light(a)").click();
  await editor.replaceLine(9, "goal(lit(b)).");
  await view.heading("Shortest plan: 2 steps");
  await view.heading("State after step 1");
  await view.heading("Laws of step 1");

  const tab = editor.page.locator(".tab", { hasText: "Plan:" });
  await tab.click({ button: "middle" });
  await tab.waitFor({ state: "detached" });
  await editor.replaceLine(9, "goal(lit(b)). goal(lit(c)).");
  await editor.expectInline(/^Shortest plan: 3 steps$/, /light/);
  assert.equal(await tab.count(), 0);
});

test("names that look like HTML or CSS stay text", async () => {
  const name = String.raw`'<b>x</b>";}{0}\\'`;
  const text = `%! view places at(Thing, Place)
fluent(at(${name}, ${name})).\naction(${name}(1)).\nexecutable(A, []) :- action(A).
causes(A, F, []) :- action(A), fluent(F).\ninitially(neg(F)) :- fluent(F).\ngoal(F) :- fluent(F).\n`;
  await plan({ "names.act": text });
  await editor.expectInline(/^Shortest plan: 1 step$/, /^1\. '<b>x<\/b>";\}\{0\}\\\\'\(1\) /);
  await view.expectSteps(`1 ${name}(1)`);
  await view.step("(1)").click();
  await view.expectState(`at(${name},${name})`);
  assert.match(await editor.planView.locator(".piece").textContent(), /<b>x<\/b>";/);
  assert.equal(await editor.planView.locator("b", { hasText: /^x$/ }).count(), 0);
});
