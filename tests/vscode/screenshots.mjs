// Takes the pictures in docs/images. Run it after scripts/test-vscode, with ACTLANG_EDITORS set as there.
// ImageMagick makes them small.
import { execFileSync } from "node:child_process";
import { Editor, example, root } from "./editor.mjs";

const editor = new Editor();

async function open(name, text, theme, viewport = { width: 1280, height: 780 }) {
  const settings = {
    "workbench.colorTheme": `Default ${theme} Modern`,
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 13,
    "editor.occurrencesHighlight": "off",
  };
  await editor.open({ [name]: text }, { settings, viewport });
  await editor.lens("Find plan").waitFor();
}

async function shoot(name) {
  await editor.page.mouse.move(0, 0);
  await editor.page.waitForTimeout(1500);
  const input = await editor.page.locator(".part.editor").screenshot();
  execFileSync("convert", ["-", "+dither", "-colors", "255", "-strip", `PNG8:${root}/docs/images/${name}.png`], {
    input,
  });
}

async function plan(step) {
  await editor.lens("Find plan").click();
  await editor.planView.locator("tbody th").nth(step).click();
  await editor.planView.locator(".law").first().waitFor();
}

try {
  await editor.start();
  await open("rover.act", example("bmv/rover.act"), "Dark");
  await plan(4);
  await editor.command("View: Focus First Editor Group");
  for (let line = 0; line < 8; line++) await editor.page.keyboard.press("Control+ArrowUp");
  await shoot("vscode");

  await open("blocks.act", example("b/blocks.act"), "Light");
  await plan(2);
  await shoot("vscode-blocks");

  await open("barrels.act", example("bmv/barrels.act").replace("size(12)", "size(128)"), "Light");
  await plan(6);
  await shoot("vscode-long-plan");

  await open("blocks.act", example("b/blocks.act"), "Dark");
  await editor.lens("Show ASP").click();
  await editor.preview.waitFor();
  await editor.goTo(25);
  await shoot("vscode-preview");

  await open("river.act", example("b/river.act"), "Dark", { width: 1480, height: 860 });
  await editor.command("actlang: Step Through");
  const rows = editor.planView.locator("tbody tr");
  for (const [step, name] of ["row_with(goat)", "row_alone", "row_with(wolf)", "row_alone"].entries()) {
    await rows.nth(step).waitFor();
    await editor.planView.getByRole("button", { name }).click();
  }
  await editor.planView.getByLabel("loss = true").click();
  await editor.planView.locator(".details .place").first().waitFor();
  await shoot("vscode-debugging");
} finally {
  await editor.stop();
}
