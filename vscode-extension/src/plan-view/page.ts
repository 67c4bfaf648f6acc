// The panel that holds the plan view's page. The page gets all data by message, so none is ever read as HTML.
import * as vscode from "vscode";

export function createPanel(extension: vscode.Uri, viewColumn: vscode.ViewColumn): vscode.WebviewPanel {
  const dist = vscode.Uri.joinPath(extension, "dist");
  const panel = vscode.window.createWebviewPanel(
    "actlang.plan",
    "Plan",
    { viewColumn, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [dist], retainContextWhenHidden: true },
  );
  const { webview } = panel;
  const url = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  webview.html = `<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
        <title>Plan</title>
        <link rel="stylesheet" href="${url("style.css")}">
        <script defer src="${url("main.js")}"></script>
      </head>
      <body></body>
    </html>`;
  return panel;
}
