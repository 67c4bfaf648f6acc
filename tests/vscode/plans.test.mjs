// Searches, and their results in the source and in the plan view.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, example, fixture, useEditor } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

const editor = useEditor();
const view = planViewOf(editor);

const TWO_LAMPS = `:- include('laws.act').
lamp(a). lamp(b).
initially(neg(lit(L))) :- lamp(L).
goal(lit(L)) :- lamp(L).
`;
const LAMP_LAWS = `fluent(lit(L)) :- lamp(L).
action(light(L)) :- lamp(L).
executable(light(L), []) :- lamp(L).
causes(light(L), lit(L), []) :- lamp(L).
`;

const button = (name) => editor.planView.getByRole("button", { name });
const { actions } = view;

test("the table shows changes, hides the unchanged, filters and copies", async () => {
  await editor.open({ "blocks.act": `${example("b/blocks.act")}fluent(on(d, table)). initially(on(d, table)).\n` });
  const { page, planView } = editor;
  await editor.command("actlang: Find Plan");
  await view.expectSteps("1 move(c,table)", "2 move(b,c)", "3 move(a,b)");
  await planView.getByLabel("Table").check();
  await planView.getByLabel("Filter fluents").fill("on(c,a) covered(a");
  await eventually(async () =>
    assert.deepEqual(await editor.table(), [
      ["Step", "covered(a)", "on(c, _)"],
      ["0 initially", "●", "a"],
      ["1 move(c,table)", "○", "table"],
      ["2 move(b,c)", "·", "table"],
      ["3 move(a,b)", "·", "table"],
    ]),
  );
  await planView.getByLabel("on(c, _) = table").first().click();
  await view.heading(/on\(c,table\) is true after step 1/);
  await page.keyboard.press("ArrowUp");
  await view.heading(/on\(c,a\) is true initially/);

  await planView.getByLabel("Filter fluents").fill("on(d");
  await planView.getByLabel("Show 1 unchanged").check();
  await eventually(async () => assert.deepEqual((await editor.table())[0], ["Step", "on(d, _)"]));

  await button("Copy").click();
  await eventually(async () => {
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "move(c,table)\nmove(b,c)\nmove(a,b)\n");
  });

  const background = () =>
    planView
      .locator("thead th")
      .first()
      .evaluate((cell) => getComputedStyle(cell).backgroundColor);
  assert.equal(await background(), "rgb(31, 31, 31)");
  await editor.command("Preferences: Toggle between Light/Dark Themes");
  await eventually(async () => assert.equal(await background(), "rgb(255, 255, 255)"));
});

test("a plan of 127 steps is abridged inline, charted, and read by keyboard", async () => {
  await editor.open({ "barrels.act": example("bmv/barrels.act").replace("size(12)", "size(128)") });
  const { page, source, planView } = editor;
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 127 steps$/, /^ {2}1\. pour\(128,65\)[^]*114 more[^]*\n127\. pour/);
  await planView.getByRole("img", { name: "litres(63), litres(65), litres(128) against steps" }).waitFor();

  await planView.getByLabel("Filter fluents").click();
  for (const key of ["Tab", "Tab", "Tab", "End"]) await page.keyboard.press(key);
  await planView.getByRole("heading", { name: "Laws of step 127" }).waitFor();
  await planView.locator("figcaption").getByText("litres(128) = 64").waitFor();
  await page.keyboard.press("ArrowUp");
  await planView.getByRole("heading", { name: "Laws of step 126" }).waitFor();
  await eventually(async () => assert.match((await editor.marked(source))[0], /^executable\(pour/));
  await page.keyboard.press("Enter");
  await page.locator(".statusbar").getByText("Ln 13, Col 1", { exact: true }).waitFor();
});

test("next plan gives each plan once, and a law opens in its included file", async () => {
  await editor.open({ "two lamps & é+.act": TWO_LAMPS, "laws.act": LAMP_LAWS });
  const { page, planView } = editor;
  await editor.lens("Find plan").click();
  await planView.getByRole("grid").waitFor();
  const first = await actions();
  await button("Next plan").click();
  await planView.getByText("Plan 2 of 2 so far").waitFor();
  assert.deepEqual([first, await actions()].sort(), [
    ["1 light(a)", "2 light(b)"],
    ["1 light(b)", "2 light(a)"],
  ]);
  await button("Next plan").click();
  await planView.getByText("Plan 2 of 2", { exact: true }).waitFor();
  assert.ok(await button("Next plan").isDisabled());
  await button("Previous").click();
  await eventually(async () => assert.deepEqual(await actions(), first));

  await planView.getByRole("rowheader", { name: "light(a)" }).click();
  await button("laws.act:4").click();
  await page.locator(".tab.active", { hasText: "laws.act" }).waitFor();
  await eventually(async () =>
    assert.deepEqual(await editor.marked(editor.source), ["causes(light(L), lit(L), []) :- lamp(L)."]),
  );
});

test("an edit makes the plan stale, and it stays at its goal until it is cleared", async () => {
  await editor.open({ "rover.act": example("bmv/rover.act") });
  const { page, source, planView } = editor;
  await editor.lens("Find plan").click();
  await planView.getByRole("grid").waitFor();

  await editor.goTo(11);
  await page.keyboard.press("Enter");
  await editor.expectInline(/^\(stale\) Shortest plan: 7 steps, cost 11$/, /swap/);
  assert.equal((await editor.inline())[0].line, "goal(km eq 6).");
  await planView.getByText("Stale: the source has changed").waitFor();
  await planView.getByRole("rowheader", { name: "swap" }).click();
  await eventually(async () =>
    assert.deepEqual(await editor.marked(source), ["executable(swap, [km eq 3]).", "causes(swap, charge eq 4, [])."]),
  );

  await editor.goTo(11);
  await page.keyboard.press("Control+z");
  await editor.expectInline(/^Shortest plan: 7 steps, cost 11$/, /swap/);

  await editor.goTo(31, 13);
  await page.keyboard.press("Backspace");
  await page.keyboard.type("2");
  await source.getByText("goal(km eq 2).").waitFor();
  await button("Plan again").click();
  await editor.expectInline(/^Shortest plan: 2 steps, cost 2$/, /2\. drive/);

  await editor.command("actlang: Clear Plan");
  await editor.expectInline();
  await page.locator(".tab", { hasText: "Plan:" }).waitFor({ state: "detached" });
});

test("a length is asked for, and the settings reach the server", async () => {
  await editor.open({ "rover.act": example("bmv/rover.act") }, { settings: { "actlang.maxLength": 3 } });
  await editor.lens("Find plan").click();
  await editor.expectInline(/no plan of at most 3 steps/, /the shortest plan has 7 steps/);

  editor.write(".vscode/settings.json", JSON.stringify({ "actlang.maxLength": 5 }));
  await eventually(async () => {
    await editor.lens("Find plan").click();
    assert.match((await editor.inline())[0].text, /no plan of at most 5 steps/);
  });

  await editor.lens("With length…").click();
  await editor.answer("How many steps should the plan have?", "-1");
  await editor.answer("Enter a whole number", "9");
  await editor.expectInline(/^Plan of 9 steps, cost \d+$/, /^9\. /m);
});

test("a search shows progress and can be cancelled", async () => {
  const settings = { "actlang.engine": "asp", "actlang.timeout": 600 };
  await editor.open({ "hanoi.act": example("b/hanoi.act").replace("disks(3)", "disks(12)") }, { settings });
  await editor.lens("Find plan").click();
  await editor.notification("Finding a plan").getByRole("button", { name: "Cancel" }).click();
  await editor.expectInline(/cancelled/i);

  await editor.lens("Find plan").click();
  await editor.notification("Finding a plan").waitFor();
  await editor.command("actlang: Cancel Search");
  await editor.notification("Finding a plan").waitFor({ state: "detached" });
});

test("a first plan is shown as such while the search goes on", async () => {
  await editor.open({ "cover.act": fixture("cover.act") });
  await editor.command("actlang: Find Plan");
  await editor.planView.getByText("looking for a shorter one").waitFor();
  await button("Cancel").click();
  await editor.planView.getByText("Searching…").waitFor({ state: "hidden" });
  await editor.expectInline(/^Plan of \d+ steps$/, /^It may not be the shortest: cancelled/m);
});
