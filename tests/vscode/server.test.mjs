// The setting that names another server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, example, useEditor } from "./editor.mjs";

const editor = useEditor();
const ROVER = example("bmv/rover.act");

test("a missing server is explained, and correcting the setting starts it", async () => {
  await editor.open({
    "rover.act": ROVER,
    ".vscode/settings.json": JSON.stringify({ "actlang.server.path": "no-such-actlang" }),
  });
  const message = editor.notification('There is no program "no-such-actlang". Correct the setting actlang.server.path');
  await message.getByRole("button", { name: "Open Settings" }).waitFor();
  await editor.command("Notifications: Clear All Notifications");
  await message.waitFor({ state: "detached" });
  await editor.command("actlang: Find Plan");
  await message.waitFor();

  editor.write(".vscode/settings.json", "{}");
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 7 steps, cost 11$/, /swap/);

  await editor.command("actlang: Restart Server");
  await editor.expectInline();
  await editor.command("actlang: Find Plan");
  await editor.expectInline(/^Shortest plan: 7 steps, cost 11$/, /swap/);
});

test("a program that is not a server is explained", async () => {
  await editor.open(
    { "rover.act": ROVER, "broken.sh": "#!/bin/sh\nexit 1\n" },
    { settings: { "actlang.server.path": "./broken.sh" } },
  );
  await editor.notification(/broken\.sh" does not run.*actlang\.server\.path/).waitFor();
});

test("any result that the protocol allows is shown", async () => {
  await editor.open(
    { "car.cp": "a.\nb.\nc.\n" },
    { settings: { "actlang.server.path": `${import.meta.dirname}/scripted-server.mjs` } },
  );
  const { page, planView, preview } = editor;
  await editor.lens("Query 1").click();
  await editor.expectInline(/^Yes to 1$/);
  await editor.lens("Query 0").click();
  await editor.expectInline(/^A plan.*1\. accelerate.*2\. wait$/, /^Yes to 1$/);

  await planView.getByRole("img", { name: "speed against time" }).waitFor();
  await planView.getByLabel("Table").check();
  await eventually(async () =>
    assert.deepEqual(await editor.table(), [
      ["Step", "time", "speed", "gear", "constructor"],
      ["0 initially", "0", "0", "low", "–"],
      ["1 accelerate, dur=1.5", "1.5", "0.333333", "high", "●"],
      ["2 no action", "6", "4", "high", "–"],
    ]),
  );
  await eventually(async () => {
    const [a, b, c] = await planView.locator("circle").evaluateAll((dots) => dots.map((dot) => dot.cx.baseVal.value));
    assert.equal(((b - a) / (c - a)).toFixed(2), "0.25");
  });

  await editor.lens("Query 2").click();
  await planView.getByRole("button", { name: "Cancel" }).waitFor();

  await editor.command("actlang: Show Encoding");
  await preview.getByText("(assert (> speed 0))").click();
  await page.locator(".statusbar").getByText("SMT-LIB").waitFor();
});
