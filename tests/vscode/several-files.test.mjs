// Programs of several files, some of which are closed or are not named as actlang files.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { eventually, fixture, useEditor } from "./editor.mjs";

const editor = useEditor();
const [PROBLEM, TWO, THREE] = ["problem.act", "two.inc", "three.inc"].map((name) => fixture(`lamps/${name}`));
const settings = { "actlang.planView.openAutomatically": false };

function expectOnDisk(name, text) {
  return eventually(() => assert.equal(fs.readFileSync(path.join(editor.folder, name), "utf8"), text));
}

async function renameLamp(name) {
  await editor.goTo(2, 22);
  await editor.page.keyboard.press("F2");
  await editor.page.locator(".rename-box input").fill(name);
  await editor.page.keyboard.press("Enter");
}

test("a closed file that changes on disk reaches the plan and a rename", async () => {
  await editor.open({ "problem.act": PROBLEM, "lamps.inc": TWO }, { settings });
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 2 steps$/, /^2\. /m);
  editor.write("lamps.inc", `${TWO}lamp(3). lamp(4).\n`);
  await editor.expectInline(/stale/, /^2\. /m);
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 4 steps$/, /^4\. /m);

  editor.write("lamps.inc", THREE);
  await renameLamp("bulb");
  await expectOnDisk("lamps.inc", THREE.replaceAll("lamp(", "bulb("));
});

test("unsaved files of other names are planned and renamed as they are in the editor", async () => {
  await editor.open({ "problem.act": PROBLEM, "lamps.inc": TWO, "other.txt": PROBLEM }, { settings });
  await editor.lens("Find plan").waitFor();
  await editor.openFile("lamps.inc");
  await editor.page.locator(".statusbar").getByText("actlang", { exact: true }).waitFor();
  await editor.page.keyboard.type("lamp(3).\n");
  await editor.openFile("other.txt");
  await editor.page.keyboard.type("% A note.\n");
  await editor.openFile("problem.act");
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 3 steps$/, /^3\. /m);

  await renameLamp("bulb");
  await expectOnDisk("lamps.inc", `lamp(3).\n${TWO}`.replaceAll("lamp(", "bulb("));
  await expectOnDisk("other.txt", `% A note.\n${PROBLEM}`.replaceAll("lamp(", "bulb("));
});

test("an includer's error stays in the opened file, and goes with the includer", async () => {
  const domain = "fluent(lit). action(press). executable(press, []).\ninitially(neg(lit)).\ngoal(lit).\n";
  await editor.open({ "C++/clash.act": "initially(lit).\n:- include(domain).\n", "C++/domain.act": domain });
  await editor.lens("Find plan").waitFor();
  await editor.command("View: Keep Editor");
  await editor.openFile("domain.act");
  await editor.page.keyboard.type("% A lamp.\n");
  await editor.lens("Find plan").waitFor();
  const error = editor.source.locator(".squiggly-error");
  await error.waitFor();
  await editor.command("View: Close Other Editors in Group");
  await error.waitFor({ state: "detached" });
});

test("a link finds the includes beside it", async () => {
  await editor.open({ "shared/problem.act": PROBLEM, "shared/lamps.inc": TWO, "lamps.inc": THREE }, { settings });
  fs.symlinkSync("shared/problem.act", path.join(editor.folder, "link.act"));
  await editor.openFile("link.act");
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 3 steps$/, /^3\. /m);
});
