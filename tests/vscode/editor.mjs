// A real VS Code with the packaged extension, served by code-server and driven in Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { after, afterEach, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

export const root = path.resolve(import.meta.dirname, "../..");
const editors = process.env.ACTLANG_EDITORS;
if (!editors)
  throw new Error("Set ACTLANG_EDITORS to the folder of scripts/install-editors, or run scripts/test-vscode.");
const { chromium } = createRequire(path.join(editors, "package.json"))("playwright-core");

/** Only a failing test waits this long. */
const PATIENCE_MS = Number(process.env.ACTLANG_TEST_PATIENCE_MS ?? 60_000);
const PALETTE_MS = 10_000;

const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.colorTheme": "Default Dark Modern",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "editor.parameterHints.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export function fixture(name) {
  return fs.readFileSync(path.join(root, "tests/fixtures", name), "utf8");
}

export function example(name) {
  return fs.readFileSync(path.join(root, "examples", name), "utf8");
}

/** Repeats `check` until it stops throwing. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(100);
    }
  }
}

/** Runs in the browser. VS Code's frames for webviews look alike, so this gives each the title of its page. */
function nameWebviews() {
  if (window !== window.top) return;
  setInterval(() => {
    for (const frame of document.querySelectorAll("iframe.webview:not([data-page])")) {
      const title = frame.contentDocument?.querySelector("#active-frame")?.contentDocument?.title;
      if (title) frame.dataset.page = title;
    }
  }, 50);
}

/** One VS Code for the tests of a file. Each leaves a picture of its last moment, to see why it failed. */
export function useEditor(options) {
  const editor = new Editor();
  before(() => editor.start(options));
  afterEach(({ name }) => editor.page?.screenshot({ path: `${root}/vscode-extension/build/tests/${name}.png` }));
  after(() => editor.stop());
  return editor;
}

export class Editor {
  #home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "actlang-vscode-")));
  #server;
  #browser;
  #address;
  folder;
  page;

  /** Without `trusts`, every folder opens in Restricted Mode. `beside` is the package of another extension. */
  async start({ trusts = true, beside } = {}) {
    const command = [
      path.join(editors, "node_modules/code-server/out/node/entry.js"),
      ...[
        "--config",
        `${this.#home}/config.yaml`,
        "--user-data-dir",
        this.#home,
        "--extensions-dir",
        `${this.#home}/extensions`,
      ],
    ];
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.#home };
    for (const extension of [...(beside ? [beside] : []), `${root}/vscode-extension/build/tested.vsix`]) {
      execFileSync(process.execPath, [...command, "--install-extension", extension], { env });
    }
    const flags = "--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check".split(" ");
    if (trusts) flags.push("--disable-workspace-trust");
    this.#server = spawn(process.execPath, [...command, ...flags], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    this.#address = await new Promise((resolve, reject) => {
      let output = "";
      this.#server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
      this.#server.stdout.on("data", (data) => {
        const address = /(http:\/\/127\.0\.0\.1:\d+)\//.exec((output += data));
        if (address) resolve(address[1]);
      });
    });
    this.#browser = await chromium.launch({
      executablePath: execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-gpu",
        "--disable-lcd-text",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
      ],
    });
  }

  async stop() {
    await this.#browser?.close();
    if (this.#server?.exitCode === null) {
      process.kill(-this.#server.pid, "SIGKILL");
      await once(this.#server, "exit");
    }
    fs.rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Opens a new window on a new folder with these files, and the first of them in an editor. */
  async open(files, { settings = {}, viewport = { width: 1400, height: 900 } } = {}) {
    await this.page?.context().close();
    this.folder = path.join(fs.mkdtempSync(`${this.#home}/`), "domains");
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    // This is a remote window, which takes settings of the machine's scope only from the machine's file.
    for (const scope of ["User", "Machine"]) {
      fs.mkdirSync(`${this.#home}/${scope}`, { recursive: true });
      fs.writeFileSync(`${this.#home}/${scope}/settings.json`, JSON.stringify({ ...QUIET, ...settings }));
    }

    const context = await this.#browser.newContext({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
    context.setDefaultTimeout(PATIENCE_MS);
    this.page = await context.newPage();
    await this.page.addInitScript(nameWebviews);
    // The webview's own host names are answered by VS Code's service worker, and never reach this.
    await this.page.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.abort(),
    );
    const file = `vscode-remote://${new URL(this.#address).host}${encodeURI(path.join(this.folder, Object.keys(files)[0]))}`;
    const query = new URLSearchParams({ folder: this.folder, payload: JSON.stringify([["openFile", file]]) });
    await this.page.goto(`${this.#address}/?${query}`);
    await this.source.locator(".view-line").first().waitFor();
    await this.page.locator(".explorer-item").first().waitFor();
    await this.page.keyboard.press("Control+b");
  }

  write(name, text) {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: name.endsWith(".sh") ? 0o755 : 0o644 });
  }

  get source() {
    return this.page.locator(".editor-group-container").first().locator(".editor-instance > .monaco-editor");
  }

  get preview() {
    return this.page.locator('.monaco-editor[data-uri^="actlang-encoding:"]');
  }

  get planView() {
    return this.#webview("Plan");
  }

  get diagram() {
    return this.#webview("Diagram");
  }

  #webview(title) {
    return this.page.frameLocator(`iframe.webview[data-page="${title}"]`).frameLocator("#active-frame");
  }

  lens(title) {
    return this.source.locator(".codelens-decoration a").getByText(title, { exact: true });
  }

  notification(text) {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  async command(title) {
    const input = this.page.locator(".quick-input-box input");
    const choice = this.page.locator(".quick-input-list .label-name").getByText(title, { exact: true }).first();
    // The palette lists what applied when it opened, which may have been before the file's language was known.
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await input.fill(`>${title}`);
      await choice.waitFor({ timeout: PALETTE_MS }).catch(async (error) => {
        await input.press("Escape");
        throw error;
      });
    });
    await choice.click();
  }

  /** By its path, since this VS Code has no program to search for files with. */
  async openFile(name) {
    const file = fs.readdirSync(this.folder, { recursive: true }).find((entry) => path.basename(entry) === name);
    await this.page.keyboard.press("Control+p");
    await this.page.locator(".quick-input-box input").fill(path.join(this.folder, file));
    await this.page.locator(".quick-input-list .label-name").getByText(name, { exact: true }).first().click();
    await this.source.and(this.page.locator(`.focused[data-uri$="${name}"]`)).waitFor();
  }

  /** Answers the input box that shows this prompt. */
  async answer(prompt, text) {
    await this.page.locator(".quick-input-widget").getByText(prompt).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Chooses from the list that is open. */
  pick(label) {
    return this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).click();
  }

  /** Puts the cursor in the source. */
  async goTo(line, column = 1) {
    await this.command("View: Focus First Editor Group");
    await this.source.and(this.page.locator(".focused")).waitFor();
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list").getByText(`Go to line ${line} and character ${column}`).waitFor();
    await this.page.keyboard.press("Enter");
    await this.page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`, { exact: true }).waitFor();
  }

  /** Writes over a line of the source, with no help from the editor. */
  async replaceLine(line, text) {
    await this.goTo(line);
    await this.page.keyboard.press("Shift+End");
    await this.page.keyboard.press("Backspace");
    await this.page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
    await this.page.keyboard.press("Control+v");
  }

  /** The lines of the source that are in view, with the server's hints in them. */
  lines() {
    return this.source
      .locator(".view-lines > .view-line")
      .evaluateAll((lines) =>
        lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent.replaceAll("\u00a0", " ")),
      );
  }

  expectLine(pattern) {
    return eventually(async () => assert.match((await this.lines()).join("\n"), pattern));
  }

  /** What VS Code's inspector says of the token at a place in the source, with the scopes that its grammar gives. */
  async scopesAt(line, column) {
    await this.goTo(line, column);
    await this.command("Developer: Inspect Editor Tokens and Scopes");
    const text = await this.page.locator(".token-inspect-widget", { hasText: "textmate scopes" }).textContent();
    await this.page.keyboard.press("Escape");
    return text;
  }

  /** What the extension has drawn in the source: each text, with the text of its line. */
  inline() {
    return this.source.locator('.view-line [class*="TextEditorDecorationType"]').evaluateAll((spans) =>
      spans
        .flatMap((span) =>
          ["::after", "::before"].map((part) => [span.closest(".view-line"), getComputedStyle(span, part)]),
        )
        .filter(([, style]) => style.content.startsWith('"'))
        .map(([line, style]) => ({
          text: style.content.slice(1, -1).replace(/\\(a |.)/g, (_, escaped) => (escaped === "a " ? "\n" : escaped)),
          line: line.textContent.replaceAll("\u00a0", " "),
          colour: style.color,
          top: line.offsetTop + (parseFloat(style.top) || 0),
        }))
        .sort((a, b) => a.top - b.top),
    );
  }

  /** Waits until the texts drawn in the source are these, from top to bottom. */
  expectInline(...patterns) {
    return eventually(async () => {
      const texts = (await this.inline()).map(({ text }) => text);
      assert.equal(texts.length, patterns.length, `drawn: ${JSON.stringify(texts)}`);
      texts.forEach((text, index) => assert.match(text, patterns[index]));
    });
  }

  /** The text of the plan view's table, row by row. */
  table() {
    return this.planView
      .locator("tr")
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  }

  /** The text of the lines in view that the extension has marked. */
  marked(editor) {
    return editor.evaluate((element) => {
      const marks = element.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]');
      const tops = new Set([...marks].map((mark) => mark.parentElement.style.top));
      return [...element.querySelectorAll(".view-line")]
        .filter((line) => tops.has(line.style.top))
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll("\u00a0", " "));
    });
  }
}
