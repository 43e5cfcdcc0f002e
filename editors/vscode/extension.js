// Starts `owac lsp` for .owa files.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
// Restarts wait for each other, so that two servers never run at once.
let restarting = Promise.resolve();

async function stop() {
  const stopping = client;
  client = undefined;
  // A client that failed to start refuses to stop.
  await stopping?.dispose().catch(() => {});
}

async function start(dataFiles) {
  if (!vscode.workspace.isTrusted) {
    return;
  }
  const settings = vscode.workspace.getConfiguration("owac");
  const command = settings.get("path") || "owac";
  client = new LanguageClient(
    "owac",
    "owac",
    { command, args: ["lsp", ...settings.get("arguments", [])] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "owa" })),
      synchronize: { fileEvents: dataFiles },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install owac, or name the program in the setting owac.path.`);
  }
}

function activate(context) {
  const dataFiles = vscode.workspace.createFileSystemWatcher("**/*.{csv,tsv,txt,dat,xlsx,mps,lp,gz}");
  const restart = () => (restarting = restarting.then(stop).then(() => start(dataFiles)));
  context.subscriptions.push(
    dataFiles,
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("owac") && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate: () => restarting.then(stop) };
