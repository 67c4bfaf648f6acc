#!/usr/bin/env node
// A server that answers with everything the protocol allows in a result, of which one theory gives only a part.
// It has a lens on each line. The lens of the first gives a plan, the second a verdict, and the third a provisional plan.
import { createRequire } from "node:module";

if (process.argv[2] === "--version") {
  console.log("actlang 0.0.0");
  process.exit();
}

const rpc = createRequire(new URL("../../vscode-extension/", import.meta.url))("vscode-languageserver-protocol/node");
const connection = rpc.createMessageConnection(process.stdin, process.stdout);

const lineRange = (line) => ({ start: { line, character: 0 }, end: { line, character: 2 } });
const PLAN = {
  steps: [{ accelerate: true, dur: 1.5 }, {}],
  states: [
    { time: 0, speed: 0, gear: "low" },
    { time: 1.5, speed: 1 / 3, gear: "high", constructor: true },
    { time: 6, speed: 4, gear: "high" },
  ],
};

connection.onRequest("initialize", () => ({
  capabilities: {
    textDocumentSync: 1,
    codeLensProvider: {},
    executeCommandProvider: { commands: ["actlang.findPlan"] },
  },
}));
connection.onRequest("textDocument/codeLens", ({ textDocument: { uri } }) =>
  [0, 1, 2].map((query) => ({
    range: lineRange(query),
    command: { title: `Query ${query}`, command: "actlang.findPlan", arguments: [{ uri, query }] },
  })),
);
connection.onRequest("workspace/executeCommand", ({ arguments: [{ uri, query }] }) => {
  const answer =
    query !== 1
      ? { result: { outcome: "plan", plans: [PLAN] }, summary: "A plan", lines: ["1. accelerate", "2. wait"] }
      : { result: { outcome: "models" }, summary: `Yes to ${query}`, lines: [] };
  return connection.sendNotification("actlang/result", {
    uri,
    version: 1,
    range: lineRange(query),
    stale: false,
    provisional: query === 2,
    ...answer,
  });
});
connection.onRequest("actlang/encoding", () => ({
  language: "smt",
  targets: ["smt"],
  text: "(assert (> speed 0))\n",
  mappings: [],
}));
connection.onNotification("textDocument/didOpen", async () => {
  const [{ timeout, z3 }] = await connection.sendRequest("workspace/configuration", {
    items: [{ section: "actlang" }],
  });
  await connection.sendNotification("window/showMessage", {
    type: 3,
    message: `Given timeout ${timeout} and z3 "${z3}"`,
  });
});
connection.onRequest("shutdown", () => null);
connection.onNotification("exit", () => process.exit());
connection.listen();
