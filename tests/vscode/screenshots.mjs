// Takes the pictures in docs/images. Run it after scripts/test-vscode, with ACTLANG_EDITORS set as there.
// ImageMagick makes them small.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { Editor, example, fixture, root } from "./editor.mjs";
import { planViewOf } from "./plan-view.mjs";

/** Enough for a server that is not optimised. */
const SEARCH_SECONDS = 600;
const editor = new Editor();
const view = planViewOf(editor);
const benchmark = (name) => fs.readFileSync(`${root}/benchmarks/b/${name}`, "utf8");

async function open(name, text, theme, viewport = { width: 1280, height: 780 }) {
  const settings = {
    "workbench.colorTheme": `Default ${theme} Modern`,
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 13,
    "actlang.timeout": SEARCH_SECONDS,
    "editor.occurrencesHighlight": "off",
  };
  await editor.open({ [name]: text }, { settings, viewport });
}

async function shoot(name) {
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(1500);
  const input = await editor.page.locator(".part.editor").screenshot();
  execFileSync("convert", ["-", "+dither", "-colors", "255", "-strip", `PNG8:${root}/docs/images/${name}.png`], {
    input,
  });
}

/** Finds a plan and shows the state after one of its steps. */
async function plan(step) {
  await editor.page.locator(".editor-actions").getByLabel("Find Plan").click();
  await editor.planView.getByRole("heading", { name: "Shortest plan" }).waitFor({ timeout: SEARCH_SECONDS * 1000 });
  await editor.planView.getByRole("slider").fill(String(step));
  await editor.planView.getByRole("slider").blur();
  await editor.planView.locator(".goals").waitFor();
}

try {
  await editor.start();
  await open(
    "puzzle.act",
    benchmark("sliding.act") + benchmark("sliding-33.act").replace(/^%! with.*\n/m, ""),
    "Dark",
    {
      width: 1360,
      height: 820,
    },
  );
  await plan(9);
  await shoot("vscode");

  // The length that it expects is that for smaller barrels.
  const barrels = example("bmv/barrels.act").replace(/^%! expect.*\n/m, "");
  await open("barrels.act", barrels.replace("size(12)", "size(128)"), "Light");
  await plan(6);
  await shoot("vscode-long-plan");

  await open("blocks.act", example("b/blocks.act"), "Dark");
  await editor.lens("Show ASP").click();
  await editor.preview.waitFor();
  await editor.goTo(25);
  await shoot("vscode-preview");

  await open("blocks.act", example("b/blocks.act"), "Dark", { width: 1400, height: 900 });
  await editor.lens("Step through").click();
  await view.button("move(b,c)").click();
  await view.step("move(b,c)").waitFor();
  await view.button("covered(c)").click();
  await editor.planView.locator(".details .place").first().waitFor();
  await shoot("vscode-debugging");

  await open("blocks.act", benchmark("blocks-16.act"), "Light", { width: 1000, height: 720 });
  await plan(11);
  await editor.page.locator(".tab", { hasText: "Diagram: " }).click();
  await editor.command("View: Toggle Maximize Editor Group");
  await shoot("vscode-blocks");

  await open("ferry.act", fixture("ferry/b.act"), "Light");
  await editor.command("actlang: Show Transition Diagram");
  await editor.diagram.getByRole("button", { name: "Find plan" }).click();
  await view.heading("Shortest plan");
  await editor.page.locator(".tab", { hasText: "Plan: " }).click({ button: "middle" });
  await editor.command("View: Toggle Maximize Editor Group");
  await editor.diagram.locator(".state.on-plan").first().waitFor();
  await shoot("vscode-diagram");
} finally {
  await editor.stop();
}
