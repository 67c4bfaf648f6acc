// Switches the setting that has the server renew results after each pause in typing.
import * as vscode from "vscode";

const SETTING = "liveResults";

export async function toggleLiveResults(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("actlang");
  const isOn = !settings.get<boolean>(SETTING);
  // The workspace's value, if it has one, would hide a change to the user's.
  const isWorkspaces = settings.inspect(SETTING)?.workspaceValue !== undefined;
  const { Workspace, Global } = vscode.ConfigurationTarget;
  await settings.update(SETTING, isOn, isWorkspaces ? Workspace : Global);
  vscode.window.setStatusBarMessage(`Live results are ${isOn ? "on" : "off"}`, 3000);
}
