const vscode = require("vscode");

exports.activate = ({ subscriptions }) => {
  const lens = new vscode.CodeLens(new vscode.Range(0, 0, 0, 1), { title: "The other lens", command: "noop" });
  subscriptions.push(vscode.languages.registerCodeLensProvider("pddl", { provideCodeLenses: () => [lens] }));
};
