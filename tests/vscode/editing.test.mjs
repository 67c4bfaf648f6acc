// From a misspelt file to its plan and its encoding.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, example, useEditor } from "./editor.mjs";

const editor = useEditor();
const ROVER = example("bmv/rover.act");

/** The class of a token stands for its colour. */
function colourOf(scope, text) {
  return scope.locator('[class^="mtk"]').filter({ hasText: text }).first().getAttribute("class");
}

test("see a diagnostic, fix it, hover, plan and preview", async () => {
  await editor.open({ "rover.act": ROVER.replace("causes(swap, charge", "causes(swap, chrage") });
  const { page, source, planView, preview } = editor;
  const squiggle = source.locator(".squiggly-warning");
  await squiggle.first().waitFor();
  await editor.goTo(19, 16);
  await editor.command("Show or Focus Hover");
  const hover = source.locator(".monaco-hover:visible");
  await hover.getByText("undeclared-fluent").waitFor();
  await page.keyboard.press("Escape");

  await page.keyboard.press("Control+.");
  await page.locator(".action-widget .monaco-list-row.focused", { hasText: "charge" }).waitFor();
  await page.keyboard.press("Enter");
  await source.getByText("causes(swap, charge eq 4, []).").waitFor();
  await squiggle.first().waitFor({ state: "detached" });

  await editor.goTo(19, 3);
  await editor.command("Show or Focus Hover");
  const translation = hover.locator(".monaco-tokenized-source", { hasText: "occ(swap" });
  await eventually(async () => assert.notEqual(await colourOf(translation, ":-"), await colourOf(translation, "occ")));
  await page.keyboard.press("Escape");

  // The file on disk is still misspelt, so this plan is that of the buffer.
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 7 steps, cost 11$/, /^4\. swap +charge = 4$/m);
  await planView.getByRole("heading", { name: "Shortest plan: 7 steps, cost 11" }).waitFor();

  await editor.lens("Show ASP").click();
  await eventually(async () => assert.match((await editor.marked(preview)).join("\n"), /occ\(swap,/));
  const rule = preview.locator(".view-line", { hasText: "occ(swap," }).first();
  await eventually(async () => assert.notEqual(await colourOf(rule, ":-"), await colourOf(rule, "occ")));
});

test("the preview follows edits, and the cursor in either marks the other", async () => {
  await editor.open({ "rover.act": ROVER });
  const { page, source, preview } = editor;
  await editor.lens("Show ASP").click();
  await preview.getByText("range(km,0,6).").waitFor();

  await editor.goTo(5, 16);
  await page.keyboard.type("0");
  await preview.getByText("range(km,0,60).").waitFor();
  await eventually(async () => assert.match((await editor.marked(preview)).join("\n"), /^(%.*\n)?range\(km,0,60\)\.$/));

  await preview.getByText("action(sunbathe).", { exact: true }).click();
  await eventually(async () => assert.deepEqual(await editor.marked(source), ["action(sunbathe)."]));
  await eventually(async () => assert.deepEqual(await editor.marked(preview), []));

  // Its translation is far below what the preview shows.
  await editor.goTo(31, 2);
  await eventually(async () => assert.match((await editor.marked(preview)).join("\n"), /val\(km,/));

  await editor.command("actlang: Show Encoding As…");
  await page.locator(".quick-input-list").getByText("ASP", { exact: true }).click();
  await editor.answer("For plans of how many steps?", "9");
  await page.locator(".tab.active", { hasText: "rover.act (asp, length 9)" }).waitFor();
  await editor.goTo(8, 2);
  await preview.getByText("time(0..9).").waitFor();
});

test("an untitled buffer gets comments, brackets and plans", async () => {
  await editor.open({ "notes.txt": "" });
  const { page, source, planView } = editor;
  await editor.command("File: New Untitled Text File");
  await page.locator(".tab.active", { hasText: "Untitled-1" }).waitFor();
  await editor.command("Change Language Mode");
  await page.getByPlaceholder("Select Language Mode").fill("actlang");
  await page.locator(".quick-input-list").getByText("(actlang)", { exact: true }).click();
  await page.locator(".statusbar").getByText("actlang", { exact: true }).waitFor();

  await page.keyboard.type(
    "fluent(lit). action(flip). initially(neg(lit)).\nexecutable(flip, []).\ncauses(flip, lit, []).\ngoal(lit).\n",
  );
  // Brackets close only on a line that has been tokenized.
  await editor.lens("Find plan").waitFor();
  await source.locator(".bracket-highlighting-0").first().waitFor();
  await eventually(async () => assert.notEqual(await colourOf(source, "goal"), await colourOf(source, "flip")));
  await page.keyboard.type("a([b");
  await page.keyboard.press("Control+/");
  await source.getByText("% a([b])").waitFor();

  await page.keyboard.press("Control+Alt+Enter");
  await editor.expectInline(/^Shortest plan: 1 step$/, /^1\. flip +\+lit$/);
  await planView.getByRole("rowheader", { name: "flip" }).click();
  await eventually(async () =>
    assert.deepEqual(await editor.marked(source), ["executable(flip, []).", "causes(flip, lit, [])."]),
  );
});
