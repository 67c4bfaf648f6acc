// Domains with their problems and plan files, live results, and the help with typing.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, useEditor } from "./editor.mjs";

const editor = useEditor();
const settings = { "actlang.planView.openAutomatically": false };
const LIST_MS = 3000;

const LAMPS = `size(2).
lamp(L) :- size(N), between(1, N, L).
fluent(lit(L)) :- lamp(L).
action(press(L)) :- lamp(L).
executable(press(L), [neg(lit(L))]) :- lamp(L).
causes(press(L), lit(L), []) :- lamp(L).
`;
const ALL_LIT = "initially(neg(lit(L))) :- lamp(L).\ngoal(lit(L)) :- lamp(L).\n";
const WITH = "%! with lamps.act\n";

const suggestions = () => editor.source.locator(".suggest-widget .monaco-list-row .label-name");
const errors = () => editor.source.locator(".squiggly-error");

/** Of the file's first diagnostic. */
async function quickFix(title) {
  await editor.source.locator(".squiggly-error, .squiggly-warning, .squiggly-info").first().waitFor();
  await editor.goTo(1);
  await editor.page.keyboard.press("Alt+F8");
  await editor.source.locator(".marker-widget").waitFor();
  await editor.page.keyboard.press("Escape");
  const choice = editor.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
  // VS Code asks for actions by itself soon after the cursor moves, and that cancels the request for the list.
  await eventually(async () => {
    if (!(await choice.isVisible())) await editor.page.keyboard.press("Control+.");
    await choice.waitFor({ timeout: LIST_MS });
  });
  // The list ignores the pointer until it has moved.
  await choice.hover({ force: true });
  await choice.click();
}

test("`%! with` and `%! set` make a problem of a file with any name", async () => {
  await editor.open({ test1: `${WITH}%! set size = 3\n${ALL_LIT}`, "lamps.act": LAMPS }, { settings });
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 3 steps$/, /^3\. press/m);
  assert.match(await editor.scopesAt(2, 5), /keyword\.control\.annotation/);
});

test("a domain names the problem in use, and another can be chosen", async () => {
  const files = { "lamps.act": LAMPS, "a.act": WITH + ALL_LIT, "b.act": `${WITH}%! set size = 3\n${ALL_LIT}` };
  await editor.open(files, { settings });
  await editor.lens("Find plan (a.act)").click();
  await editor.expectInline(/2 steps.*a\.act|a\.act.*2 steps/, /^2\. /m);
  await editor.lens("Change problem…").click();
  await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: /a\.act.*in use/ }).waitFor();
  await editor.pick("b.act");
  await editor.lens("Find plan (b.act)").click();
  await editor.expectInline(/3 steps.*b\.act|b\.act.*3 steps/, /^3\. /m);
  await editor.command("actlang: Choose Problem…");
  await editor.pick("a.act");
  await editor.lens("Find plan (a.act)").waitFor();
});

test("a problem that forgot its domain gets one diagnostic, whose fix adds it", async () => {
  await editor.open({ "problem.act": ALL_LIT, "lamps.act": LAMPS }, { settings });
  const problems = editor.page.locator("#status\\.problems a");
  await problems.and(editor.page.getByLabel("Warnings: 1", { exact: true })).waitFor();
  await quickFix("lamps.act");
  await editor.expectLine(/^%! with lamps\.act$/m);
  await problems.and(editor.page.getByLabel("No Problems")).waitFor();
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 2 steps$/, /^2\. /m);
});

test("a plan file has hints, completion, its failing step and a stepper", async () => {
  const files = { "mine.plan": "%! with all.act\npress(1)\n\n", "all.act": WITH + ALL_LIT, "lamps.act": LAMPS };
  await editor.open(files);
  await editor.page.locator(".statusbar").getByText("actlang plan", { exact: true }).waitFor();
  await editor.expectLine(/^press\(1\).*lit\(1\)/m);
  assert.match(await editor.scopesAt(2, 2), /entity\.name\.function\.actlang-plan/);

  await editor.goTo(3);
  await editor.page.keyboard.press("Control+Space");
  await eventually(async () => assert.deepEqual(await suggestions().allTextContents(), ["press(2)"]));
  await editor.page.keyboard.press("Escape");
  await editor.page.keyboard.type("press(1)");
  await errors().first().waitFor();
  await editor.command("View: Focus Problems (Errors, Warnings, Infos)");
  await editor.page.locator(".markers-panel").getByText("[Ln 3, Col 1]").waitFor();
  await editor.goTo(3);
  await editor.page.keyboard.press("Control+/");
  await editor.expectLine(/^% press\(1\)$/m);
  await errors().first().waitFor({ state: "detached" });

  await editor.lens("Step through").click();
  await editor.planView.getByRole("rowheader", { name: "1 press(1)" }).waitFor();
});

test("live results renew a plan that is shown, and open nothing", async () => {
  await editor.open({ "lamps.act": LAMPS + ALL_LIT });
  await editor.lens("Find plan").click();
  await editor.planView.getByRole("rowheader", { name: /^2 press/ }).waitFor();
  await editor.command("actlang: Toggle Live Results");
  await editor.page.locator(".statusbar").getByText("Live results are on").waitFor();
  await editor.replaceLine(1, "size(3).");
  await editor.expectInline(/^Shortest plan: 3 steps$/, /^3\. /m);
  await editor.planView.getByRole("rowheader", { name: /^3 press/ }).waitFor();

  await editor.command("View: Close Editors in Other Groups");
  await editor.replaceLine(1, "size(4).");
  await editor.expectInline(/^Shortest plan: 4 steps$/, /^4\. /m);
  assert.equal(await editor.page.locator(".editor-group-container").count(), 1);

  await editor.command("actlang: Toggle Live Results");
  await editor.page.locator(".statusbar").getByText("Live results are off").waitFor();
  await editor.replaceLine(1, "size(5).");
  await editor.expectInline(/^\(stale\) Shortest plan: 4 steps$/, /^4\. /m);
});

test("a plan of no steps on chosen values is a warning, and a fix closes the initial state", async () => {
  await editor.open({ "lamps.act": `${LAMPS}initially(lit(1)).\ngoal(lit(2)).\n` }, { settings });
  const hasColour = (name) =>
    eventually(async () => {
      const expected = await editor.source.evaluate((source, variable) => {
        const probe = source.appendChild(document.createElement("span"));
        probe.style.color = `var(--vscode-${variable})`;
        return getComputedStyle(probe).color;
      }, name);
      assert.equal((await editor.inline())[0].colour, expected);
    });
  await editor.lens("Find plan").click();
  await hasColour("editorWarning-foreground");
  assert.match((await editor.inline())[0].text, /cho(se|ice)/);
  await quickFix("Make the rest false");
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 1 step$/, /^1\. press\(2\)/m);
  await hasColour("charts-green");
});

test("completing a law with variables adds its guard", async () => {
  await editor.open({ "lamps.act": `${LAMPS + ALL_LIT}\n` });
  await editor.lens("Find plan").waitFor();
  await editor.goTo(9);
  await editor.page.keyboard.type("executable(pre");
  await editor.page.keyboard.press("Control+Space");
  await suggestions().getByText("press", { exact: true }).click();
  await editor.expectLine(/^executable\(press\((\w+)\).* :- action\(press\(\1\)\)/m);
});

test("a fix declares a variable in C+", async () => {
  const text = `:- sorts lamp.
:- objects 1..2 :: lamp.
:- constants lit(lamp) :: inertialFluent; press(lamp) :: exogenousAction.
press(L) causes lit(L).
`;
  await editor.open({ "lamps.cp": text });
  await quickFix("Declare the variable");
  await editor.expectLine(/L :: lamp/);
  await errors().first().waitFor({ state: "detached" });
});
