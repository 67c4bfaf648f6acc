// PDDL, with no other extension for it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { example, fixture, useEditor } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

const editor = useEditor();
const view = planViewOf(editor);
const FILES = { "problem.pddl": fixture("post/problem.pddl"), "domain.pddl": fixture("post/domain.pddl") };
const line = (text) => editor.source.locator(".view-line", { hasText: text });

test("PDDL is highlighted, commented and completed", async () => {
  await editor.open(FILES);
  const { page } = editor;
  await editor.lens("Find plan").waitFor();
  assert.match(await editor.scopesAt(1, 3), /keyword\.control\.pddl/);
  await editor.goTo(8, 27);
  await page.keyboard.type("(at red-");
  await page.keyboard.press("Control+Space");
  await page.locator(".suggest-widget").getByText("red-van").first().waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+/");
  await line("; (road depot york)(at red-van)").waitFor();
});

test("a PDDL plan is shown, explained, copied and stepped through in its notation", async () => {
  await editor.open(FILES);
  const { page, planView } = editor;
  await editor.lens("Find plan").click();
  await editor.expectInline(/cost 7/, /\(drive red-van depot york\)/);
  await planView.getByRole("heading", { name: /cost 7/ }).waitFor();
  await planView.getByLabel("Filter fluents").fill("at letter");
  await view.expectSteps("1 (load letter red-van depot)", "2 (drive red-van depot york)", "3 (unload red-van york)");
  await view.row("unload").getByRole("gridcell", { name: "+(at letter york)" }).click();
  await planView.getByLabel("Why this value").getByText("domain.pddl:").first().waitFor();

  await planView.getByRole("button", { name: "Copy" }).click();
  await page.locator(".statusbar").getByText("Copied the plan").waitFor();
  const copied = await page.evaluate("navigator.clipboard.readText()");
  assert.equal(copied, "(load letter red-van depot)\n(drive red-van depot york)\n(unload red-van york)\n");

  await planView.getByRole("button", { name: "Step through" }).click();
  await planView.getByRole("button", { name: "(drive red-van depot york)", exact: true }).click();
  await planView.getByRole("heading", { name: "Stepping: after step 1" }).waitFor();
  await planView.getByRole("rowheader", { name: "1 (drive red-van depot york)" }).waitFor();
});

test("an example's domain is hovered with the instances of its open problem", async () => {
  const domain = example("pddl/delivery.pddl");
  await editor.open({ "village.pddl": example("pddl/delivery-village.pddl"), "delivery.pddl": domain });
  await editor.lens("Find plan").click();
  await editor.planView.getByRole("button", { name: "Step through" }).click();
  await editor.planView
    .getByRole("button", { name: /^\(drive / })
    .first()
    .click();
  await editor.planView.getByRole("rowheader", { name: /^1 \(drive / }).waitFor();
  await editor.command("View: Focus First Editor Group");
  await editor.openFile("delivery.pddl");
  await editor.goTo(domain.split("\n").findIndex((text) => text.includes("(:action drive")) + 1, 13);
  await editor.command("Show or Focus Hover");
  await editor.source.locator(".monaco-hover:visible").getByText("Ground instances").waitFor();
});

test("the plan and the stepper name the problem in use, of several", async () => {
  const { "domain.pddl": domain, "problem.pddl": problem } = FILES;
  await editor.open({ "domain.pddl": domain, "monday.pddl": problem, "tuesday.pddl": problem });
  await editor.lens("Choose problem…").click();
  await editor.pick("monday.pddl");
  await editor.lens("Find plan (monday.pddl)").click();
  await view.heading(/^monday.*cost 7/);
  await view.button("Step through").click();
  await view.heading(/^Stepping.*monday/);
});
