// Finds the program that serves LSP.
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import which from "which";

export const SERVER_PATH = "actlang.server.path";

/** Gives an absolute path, or throws an error that tells the user what to do. */
export async function findServer(extension: vscode.Uri): Promise<string> {
  const configured = vscode.workspace.getConfiguration().get(SERVER_PATH, "").trim();
  const program = configured ? expand(configured) : path.join(extension.fsPath, "bin", "actlang");
  const found = await which(program, { nothrow: true });
  if (found) return path.resolve(found);
  throw new Error(
    configured
      ? `There is no program "${program}". Correct the setting ${SERVER_PATH}, or clear it to use the server inside the extension.`
      : `The extension has no server inside. Install it again, or name an actlang program in the setting ${SERVER_PATH}.`,
  );
}

function expand(configured: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || path.basename(configured) === configured) return configured;
  // Even the user's own setting would let the workspace supply the program.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  if (!folder) throw new Error(`The setting ${SERVER_PATH} is a relative path, which needs a trusted workspace.`);
  return path.join(folder.uri.fsPath, configured);
}
