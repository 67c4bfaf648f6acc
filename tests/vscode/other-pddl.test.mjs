// PDDL, beside another extension that owns its language.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fixture, root, useEditor } from "./editor.mjs";

const beside = `${root}/vscode-extension/build/other-pddl.vsix`;
execFileSync(
  `${root}/vscode-extension/node_modules/.bin/vsce`,
  ["package", "--no-dependencies", "--allow-missing-repository", "--skip-license", "--out", beside],
  { cwd: `${root}/tests/vscode/other-pddl` },
);
const editor = useEditor({ beside });

test("both extensions serve a PDDL file, and the other keeps its grammar", async () => {
  await editor.open({ "problem.pddl": fixture("post/problem.pddl"), "domain.pddl": fixture("post/domain.pddl") });
  await editor.lens("The other lens").waitFor();
  await editor.lens("Find plan").waitFor();
  assert.match(await editor.scopesAt(1, 3), /keyword\.other\.of-the-other/);
  await editor.command("actlang: Find Plan");
  await editor.planView.getByRole("rowheader", { name: "2 (drive red-van depot york)" }).waitFor();
  await editor.lens("The other lens").waitFor();
});

test("a plan file keeps the other's language, and is checked if it names its problem", async () => {
  await editor.open({
    "mine.plan": ";! with problem.pddl\n(drive red-van york depot)\n",
    "problem.pddl": fixture("post/problem.pddl"),
    "domain.pddl": fixture("post/domain.pddl"),
  });
  await editor.source.locator(".squiggly-error").first().waitFor();
  await editor.page.locator(".statusbar").getByText("PDDL plan", { exact: true }).waitFor();
});
