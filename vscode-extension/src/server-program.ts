// Finds the program that serves LSP.
import { execFile, type ExecFileException } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import which from "which";

export const SERVER_PATH = "actlang.server.path";

/** Gives an absolute path, or throws an error that tells the user what to do. */
export async function findServer(extension: vscode.Uri): Promise<string> {
  const configured = vscode.workspace.getConfiguration().get(SERVER_PATH, "").trim();
  const program = configured ? expand(configured) : path.join(extension.fsPath, "bin", "actlang");
  const found = await which(program, { nothrow: true });
  const advice = configured
    ? `Correct the setting ${SERVER_PATH}, or clear it to use the server inside the extension.`
    : `Install the extension again, built for this machine, or name an actlang program in the setting ${SERVER_PATH}.`;
  if (!found) throw new Error(`There is no program "${program}". ${advice}`);
  const fault = await faultOf(found);
  if (fault) throw new Error(`"${found}" ${fault}. ${advice}`);
  return path.resolve(found);
}

/** The client library would answer a wrong program with a series of connection errors. */
async function faultOf(program: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: 30_000 });
    return stdout.startsWith("actlang ") ? undefined : "is not actlang";
  } catch (error) {
    const { stderr, code, signal } = error as ExecFileException;
    return `does not run (${stderr?.trim() ? stderr.trim() : `status ${code ?? signal ?? "unknown"}`})`;
  }
}

function expand(configured: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || path.basename(configured) === configured) return configured;
  // Even the user's own setting would let the workspace supply the program.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  if (!folder) throw new Error(`The setting ${SERVER_PATH} is a relative path, which needs a trusted workspace.`);
  return path.join(folder.uri.fsPath, configured);
}
