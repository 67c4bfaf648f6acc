// A panel that holds one of the extension's pages. A page gets all data by message, so none is ever read as HTML.
import * as vscode from "vscode";

export interface Page {
  viewType: string;
  title: string;
  /** Where `main.js` and `style.css` are, below `dist/`. */
  folder: string;
}

export const PLAN_PAGE: Page = { viewType: "actlang.plan", title: "Plan", folder: "." };
export const DIAGRAM_PAGE: Page = { viewType: "actlang.diagram", title: "Diagram", folder: "diagram" };

export function createPanel(extension: vscode.Uri, page: Page, viewColumn: vscode.ViewColumn): vscode.WebviewPanel {
  const dist = vscode.Uri.joinPath(extension, "dist");
  const panel = vscode.window.createWebviewPanel(
    page.viewType,
    page.title,
    { viewColumn, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [dist], retainContextWhenHidden: true },
  );
  const { webview } = panel;
  const url = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, page.folder, name)).toString();
  webview.html = `<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
        <title>${page.title}</title>
        <link rel="stylesheet" href="${url("style.css")}">
        <script defer src="${url("main.js")}"></script>
      </head>
      <body></body>
    </html>`;
  return panel;
}

export function isTabOf(page: Page, tab: vscode.Tab | undefined): boolean {
  // VS Code puts a prefix of its own before the type.
  return tab?.input instanceof vscode.TabInputWebview && tab.input.viewType.endsWith(page.viewType);
}
