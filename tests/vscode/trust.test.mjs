// An untrusted workspace gets the extension, but cannot choose what it runs.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { example, useEditor } from "./editor.mjs";

const editor = useEditor({ trusts: false });
const FILES = { "rover.act": example("bmv/rover.act"), "server.sh": '#!/bin/sh\ntouch "$0.ran"\n' };
const SETTINGS = { "actlang.server.path": "./server.sh" };

test("the workspace's setting is ignored", async () => {
  await editor.open({ ...FILES, ".vscode/settings.json": JSON.stringify(SETTINGS) });
  await editor.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
  await editor.lens("Find plan").click();
  await editor.expectInline(/^Shortest plan: 7 steps, cost 11$/, /swap/);
  assert.ok(!fs.existsSync(`${editor.folder}/server.sh.ran`));
});

test("the user's relative path is not resolved in it", async () => {
  await editor.open(FILES, { settings: SETTINGS });
  await editor.notification("needs a trusted workspace").waitFor();
  assert.ok(!fs.existsSync(`${editor.folder}/server.sh.ran`));
});

test("the server gets its limits, but not its choice of z3", async () => {
  const own = JSON.stringify({ "actlang.timeout": 7, "actlang.z3": "./server.sh" });
  const settings = { "actlang.server.path": `${import.meta.dirname}/scripted-server.mjs` };
  await editor.open({ ...FILES, ".vscode/settings.json": own }, { settings });
  await editor.notification('Given timeout 7 and z3 ""').waitFor();
});
