// Expectations: their lenses and verdicts in the source, and the Test Explorer.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { eventually, useEditor } from "./editor.mjs";

const editor = useEditor();

const DOOR = `%! expect plan of 2 steps
%! never open
fluent(has_key). fluent(open).
action(take_key). action(unlock).
executable(take_key, [neg(has_key)]).
executable(unlock, [has_key]).
causes(take_key, has_key, []).
causes(unlock, open, []).
initially(neg(F)) :- fluent(F).
goal(open).
`;
/** Nothing decides this before its time is up: the shortest plan has 2^40 - 1 steps. */
const COUNTER = `%! expect plan
bit(B) :- between(1, 40, B).
fluent(set(B)) :- bit(B).
action(raise(B)) :- bit(B).
executable(raise(B), [neg(set(B)) | Lower]) :- bit(B), findall(set(L), (bit(L), L < B), Lower).
causes(raise(B), set(B), []) :- bit(B).
causes(raise(B), neg(set(L)), []) :- bit(B), bit(L), L < B.
initially(neg(F)) :- fluent(F).
goal(set(B)) :- bit(B).
`;

const row = (name) => editor.page.locator(".test-explorer .monaco-list-row").and(editor.page.getByLabel(name));
const expectRow = (name) => row(name).waitFor();
const expectWitness = () => editor.planView.getByRole("rowheader", { name: "2 unlock" }).waitFor();

async function explore(files, settings) {
  await editor.open(files, { settings: { "testing.automaticallyOpenTestResults": "neverOpen", ...settings } });
  await editor.lens("Find plan").waitFor();
  await editor.command("Testing: Focus on Test Explorer View");
}

async function expand(name) {
  await row(name).locator(".monaco-tl-twistie").click();
}

test("a lens runs its expectation, and a failure opens its witness", async () => {
  await editor.open({ "door.act": DOOR });
  await editor.lens("Run").first().click();
  await editor.expectLine(/2 steps.*passed/i);
  assert.equal(await editor.page.locator("iframe.webview").count(), 0);
  await editor.lens("Run").last().click();
  await editor.expectLine(/never open.*failed/i);
  await expectWitness();
  await editor.source.locator(".testing-run-glyph.codicon-testing-failed-icon").waitFor();

  await editor.command("View: Close Editor");
  await editor.lens("Open witness").click();
  await expectWitness();
  await editor.replaceLine(10, "goal(has_key).");
  await editor.expectLine(/2 steps.*stale/);
  await editor.lens("Run all").click();
  await editor.expectLine(/2 steps.*failed/i);
});

test("the Test Explorer finds closed files, and follows edits and the disk", async () => {
  await explore({ "door.act": DOOR, "more/closed.act": DOOR, "plain.act": DOOR.replaceAll("%!", "%") });
  await expectRow("closed.act");
  await expand("door.act");
  await expectRow("never open");
  assert.equal(await row("plain.act").count(), 0);

  await editor.replaceLine(2, "%! possible has_key");
  await expectRow("possible has_key");
  assert.equal(await row("never open").count(), 0);
  editor.write("new.act", DOOR);
  await expectRow("new.act");
  fs.rmSync(path.join(editor.folder, "more"), { recursive: true });
  await row("closed.act").waitFor({ state: "detached" });
});

test("a run gives each file its verdicts, and what is undecided has not passed", async () => {
  const good = DOOR.replace("never open", "possible open");
  const files = { "good.act": good, "a-slow.act": COUNTER, "broken.act": `${good}fluent(`, "door.act": DOOR };
  await explore(files, { "actlang.timeout": 5 });
  await expectRow("door.act");
  await editor.command("Test: Run All Tests");
  await expectRow(/good\.act \(Passed\)/);
  await expectRow(/a-slow\.act \(Errored\)/);
  await expectRow(/broken\.act \((Errored|Failed)\)/);
  await expectRow(/door\.act \(Failed\)/);
});

test("the message of a closed file's failure leads to its line and its witness", async () => {
  await explore({ "open.act": DOOR.replaceAll("%!", "%"), "closed.act": DOOR });
  await row("closed.act").hover();
  await row("closed.act").getByRole("button", { name: "Run Test" }).click();
  await expectRow(/closed\.act \(Failed\)/);
  await editor.page.locator(".result-summary").getByText("1/2").waitFor();
  await expand("closed.act");
  await row("never open (Failed)").click();
  await editor.page.locator(".tab.active", { hasText: "closed.act" }).waitFor();
  const peek = editor.page.locator(".test-output-peek");
  await peek.getByText("2. unlock").waitFor();
  await peek.getByText("Open Witness").click();
  await expectWitness();
});

test("a run can be cancelled", async () => {
  await explore({ "slow.act": COUNTER }, { "actlang.timeout": 3600 });
  await expectRow("slow.act");
  await editor.command("Test: Run All Tests");
  await expectRow(/slow\.act \(Running\)/);
  await editor.page.locator(".sidebar").getByRole("button", { name: "Cancel Test Run" }).click();
  await expectRow(/slow\.act \((Skipped|Not yet run)\)/);
});

test("live results renew the verdicts, in the Test Explorer too", async () => {
  await explore({ "door.act": DOOR }, { "actlang.liveResults": true });
  await expectRow(/door\.act \(Not yet run\)/);
  await editor.command("actlang: Run Expectations");
  await expectRow(/door\.act \(Failed\)/);
  await editor.replaceLine(2, "%! never open, neg(has_key)");
  await expectRow(/door\.act \(Passed\)/);
  await eventually(async () => assert.match((await editor.lines())[1], /passed/i));
});
