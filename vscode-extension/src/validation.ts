// Check Plan: finds out which plan and which domain the user means.
import * as path from "node:path";
import * as vscode from "vscode";
import { type Question, VALIDATE_PLAN } from "./generated";
import { serverName } from "./places";
import type { Results } from "./results/store";
import { isSource } from "./server";

/** Called for each check, so that checking again sees the edits to a plan's file. */
type PlanReader = () => Promise<{ plan: string; planPath: string }>;

/** Without a `domain`, the active editor holds the plan. */
export async function checkPlan(results: Results, domain?: Question): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const question = domain ?? (await askDomain());
  if (!question) return;
  const read = !domain && editor ? fromEditor(editor) : await askPlan(editor);
  if (!read) return;
  const check = async (): Promise<void> => results.ask(VALIDATE_PLAN, { ...question, ...(await read()) }, check);
  await check();
}

function fromFile(uri: vscode.Uri): PlanReader {
  return async () => ({ plan: (await vscode.workspace.openTextDocument(uri)).getText(), planPath: serverName(uri) });
}

function fromEditor({ document, selection }: vscode.TextEditor): PlanReader {
  if (selection.isEmpty) return fromFile(document.uri);
  // Padded, so that an error in the plan has its place in the document.
  const { line, character } = selection.start;
  const plan = "\n".repeat(line) + " ".repeat(character) + document.getText(selection);
  return () => Promise.resolve({ plan, planPath: serverName(document.uri) });
}

function describe({ uri }: vscode.TextDocument) {
  return { label: path.posix.basename(uri.path), description: vscode.workspace.asRelativePath(uri), uri };
}

async function askDomain(): Promise<Question | undefined> {
  const domains = vscode.workspace.textDocuments.filter(isSource).map(describe);
  if (domains.length === 0) void vscode.window.showInformationMessage("Open the plan's actlang file first.");
  const domain =
    domains.length > 1 ? await vscode.window.showQuickPick(domains, { placeHolder: "A plan for what?" }) : domains[0];
  return domain && { uri: domain.uri.toString() };
}

async function askPlan(editor?: vscode.TextEditor): Promise<PlanReader | undefined> {
  const others = vscode.workspace.textDocuments.filter(
    (document) => ["file", "untitled"].includes(document.uri.scheme) && !isSource(document),
  );
  const choices: (vscode.QuickPickItem & { reader: () => PlanReader | Promise<PlanReader | undefined> })[] = [
    ...(editor && !editor.selection.isEmpty ? [{ label: "The selection", reader: () => fromEditor(editor) }] : []),
    ...others.map(describe).map((item) => ({ ...item, reader: () => fromFile(item.uri) })),
    { label: "A file…", reader: askFile },
    { label: "The clipboard", reader: fromClipboard },
  ];
  return (await vscode.window.showQuickPick(choices, { placeHolder: "Where is the plan?" }))?.reader();
}

async function askFile(): Promise<PlanReader | undefined> {
  const [uri] = (await vscode.window.showOpenDialog({ title: "The plan to check", openLabel: "Check" })) ?? [];
  return uri && fromFile(uri);
}

async function fromClipboard(): Promise<PlanReader> {
  const plan = await vscode.env.clipboard.readText();
  return () => Promise.resolve({ plan, planPath: "clipboard" });
}
