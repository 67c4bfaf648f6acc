// Draws each result in the source: its summary after the goal, and its lines below or after that.
import * as vscode from "vscode";
import { editorsOf } from "../editors";
import { type Linker, linker } from "../places";
import type { Result, Results } from "./store";

const FIRST_LINES = 10;
const LAST_LINES = 3;
const MOST_LINES_IN_HOVER = 500;
const WIDEST_SUMMARY = 300;
const WIDEST_SHORT_LINE = 40;
/** Lines drawn further below the goal would no longer seem to belong to it. */
const FURTHEST_BLOCK = 12;

const MOST_LINKS = 30;

const NEGATIVE = ["unsolvable", "none-within-bound", "no-models", "invalid-plan", "timeout", "out-of-memory"];

const FAINT = new vscode.ThemeColor("editorCodeLens.foreground");

export class InlineResults {
  private readonly summaries = vscode.window.createTextEditorDecorationType({});
  private readonly blocks = vscode.window.createTextEditorDecorationType({});
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly results: Results) {
    this.subscriptions = [
      results.onArrival((result) => this.makeRoom(result)),
      results.onChange((uri) => editorsOf(uri).forEach((editor) => this.draw(editor))),
      vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach((editor) => this.draw(editor))),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(this.summaries, this.blocks, ...this.subscriptions).dispose();
  }

  /** Scrolls a goal that is in view to the middle, as its lines may be drawn below the window's edge. */
  private makeRoom(result: Result): void {
    const goal = this.results.locate(result);
    for (const editor of editorsOf(result.question.uri)) {
      if (this.hasBlock(result, editor.document) && editor.visibleRanges.some((range) => range.intersection(goal))) {
        editor.revealRange(goal.with({ start: goal.end }), vscode.TextEditorRevealType.InCenter);
      }
    }
  }

  private hasBlock(result: Result, document: vscode.TextDocument): boolean {
    const isAlone = this.results.of(result.question.uri).length === 1;
    return isAlone && result.lines.length > 0 && hasRoomBelow(document, this.results.locate(result).end.line);
  }

  private draw(editor: vscode.TextEditor): void {
    const { document } = editor;
    const results = this.results.of(document.uri.toString());
    const [summaries, blocks]: [vscode.DecorationOptions[], vscode.DecorationOptions[]] = [[], []];
    for (const result of results) {
      const line = document.lineAt(document.validateRange(this.results.locate(result)).end);
      const hasBlock = this.hasBlock(result, document);
      const link = linker(result.question.uri, (range) => this.results.locate(result, range));
      const hoverMessage = [hover(result), links(result, link)];
      summaries.push({ ...summary(result, summaryPlace(document, line), hasBlock), hoverMessage });
      if (hasBlock) blocks.push(block(result, new vscode.Position(document.lineCount - 1, 0)));
    }
    editor.setDecorations(this.summaries, summaries);
    editor.setDecorations(this.blocks, blocks);
  }
}

/** Extensions cannot insert virtual lines, but there is empty space after the end of a file, where goals usually are. */
function hasRoomBelow(document: vscode.TextDocument, line: number): boolean {
  const scrolls = vscode.workspace.getConfiguration("editor", document).get<boolean>("scrollBeyondLastLine", true);
  return scrolls && document.lineCount - line <= FURTHEST_BLOCK;
}

/** After a long line, the summary would be out of view once the plan view takes half the window. */
function summaryPlace(document: vscode.TextDocument, line: vscode.TextLine): vscode.Position {
  const next = document.lineAt(Math.min(line.lineNumber + 1, document.lineCount - 1));
  return (line.text.length > WIDEST_SHORT_LINE && next.isEmptyOrWhitespace ? next : line).range.end;
}

function summary(result: Result, at: vscode.Position, hasBlock: boolean): vscode.DecorationOptions {
  const parts = [result.summary, ...(hasBlock ? [] : result.lines.filter(Boolean).slice(0, WIDEST_SUMMARY))];
  const text = (result.stale ? "(stale) " : "") + parts.map((part) => part.trim().replace(/\s+/g, " ")).join("  │  ");
  const contentText = text.length > WIDEST_SUMMARY ? `${text.slice(0, WIDEST_SUMMARY)}…` : text;
  return {
    range: new vscode.Range(at, at),
    renderOptions: {
      after: {
        contentText,
        margin: at.character > 0 ? "0 0 0 3ch" : "0",
        color: colour(result),
        fontStyle: result.stale ? "italic" : "normal",
      },
    },
  };
}

function colour({ stale, outcome, findings, plans, open }: Result): vscode.ThemeColor {
  if (stale || outcome === "cancelled") return FAINT;
  if (outcome === "invalid-input" || outcome === "solver-failure")
    return new vscode.ThemeColor("editorError.foreground");
  // The goal holds only because the planner was free to choose the initial state.
  const isAssumed = plans[0]?.steps.length === 0 && open.length > 0;
  const isNegative = isAssumed || NEGATIVE.includes(outcome) || findings.some(({ file, witness }) => file ?? witness);
  return new vscode.ThemeColor(isNegative ? "editorWarning.foreground" : "charts.green");
}

function hover({ summary, lines }: Result): vscode.MarkdownString {
  const text = [summary, ...abridge(lines, MOST_LINES_IN_HOVER)].join("\n");
  // Longer than any run of backquotes in the text, which so cannot close it.
  const fence = (text.match(/`+/g) ?? []).reduce(
    (longest, run) => (run.length < longest.length ? longest : `${run}\``),
    "```",
  );
  return new vscode.MarkdownString(`${fence}plaintext\n${text}\n${fence}`);
}

/** A code block cannot hold links, so they follow it. */
function links({ findings }: Result, link: Linker): vscode.MarkdownString {
  const places = new Map(findings.flatMap((finding) => link(finding) ?? []).map((place) => [place.label, place]));
  const text = new vscode.MarkdownString();
  for (const { label, uri, range } of [...places.values()].slice(0, MOST_LINKS)) {
    text.appendMarkdown(text.value ? " · [" : "Go to [").appendText(label);
    text.appendMarkdown(`](<${uri}#L${range.start.line + 1}>)`);
  }
  return text;
}

function abridge(lines: string[], first: number): string[] {
  const hidden = lines.length - first - LAST_LINES;
  return hidden < 3 ? lines : [...lines.slice(0, first), `  ⋮  ${hidden} more`, ...lines.slice(-LAST_LINES)];
}

function block({ lines, stale }: Result, at: vscode.Position): vscode.DecorationOptions {
  // `contentText` takes one line only. `textDecoration` is copied into a style sheet, so it can carry the rest.
  const style = [
    "none",
    `content: ${cssString(abridge(lines, FIRST_LINES).join("\n"))}`,
    "position: absolute; top: 100%; left: 0; padding: 0.4em 2ch 0.4em 1ch; white-space: pre; pointer-events: none",
    "border-left: 2px solid var(--vscode-textBlockQuote-border)",
  ];
  const before = {
    contentText: " ",
    textDecoration: style.join("; "),
    color: stale ? FAINT : new vscode.ThemeColor("editor.foreground"),
    backgroundColor: new vscode.ThemeColor("textBlockQuote.background"),
    fontStyle: stale ? "italic" : "normal",
  };
  return { range: new vscode.Range(at, at), renderOptions: { before } };
}

/** Escapes all but letters and digits, so that the user's names stay text. */
function cssString(text: string): string {
  return `"${text.replace(/[^a-zA-Z0-9]/gu, (character) => `\\${(character.codePointAt(0) ?? 0).toString(16)} `)}"`;
}
