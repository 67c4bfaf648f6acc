// Saves what was made of a source, by default beside it.
import * as path from "node:path";
import * as vscode from "vscode";

/** `ending`, such as `-plan.svg`, follows the source's name in the name that is proposed. A failure is shown. */
export async function saveAs(
  source: string,
  ending: string,
  textFor: (target: vscode.Uri) => Promise<string>,
): Promise<void> {
  const extension = ending.slice(ending.lastIndexOf(".") + 1);
  const target = await vscode.window.showSaveDialog({
    defaultUri: beside(vscode.Uri.parse(source), ending),
    filters: { [`.${extension} files`]: [extension] },
  });
  if (!target) return;
  const name = path.posix.basename(target.path);
  try {
    await vscode.workspace.fs.writeFile(target, Buffer.from(await textFor(target)));
    vscode.window.setStatusBarMessage(`Saved ${name}`, 3000);
  } catch (error) {
    const message = `Cannot save ${name}. ${error instanceof Error ? error.message : String(error)}`;
    // Notifications turn [text](command:…) into a link, and the message may quote the user's names.
    void vscode.window.showErrorMessage(message.replaceAll("](", "] ("));
  }
}

function beside(source: vscode.Uri, ending: string): vscode.Uri | undefined {
  const isFile = source.scheme === "file";
  const folder = isFile ? vscode.Uri.joinPath(source, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
  return folder && vscode.Uri.joinPath(folder, path.posix.parse(source.path).name + ending);
}
