// Starts `npl lsp` for .npl files. Every feature is the server's.

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const command = workspace.getConfiguration("npl").get("path");
  client = new LanguageClient("npl", "npl", { command, args: ["lsp"] }, { documentSelector: [{ language: "npl" }] });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`Cannot run "${command} lsp". Install npl, or give its place in the setting npl.path.`);
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.dispose();
  }
}

exports.activate = (context) => {
  const restart = (change) => change.affectsConfiguration("npl.path") && stop().then(start);
  context.subscriptions.push(workspace.onDidChangeConfiguration(restart));
  return start();
};

exports.deactivate = stop;
