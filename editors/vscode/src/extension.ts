import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { smallLanguages, templates } from "./languages";
import { findServer } from "./server";

const setting = "sscript.serverPath";

let client: LanguageClient | undefined;
let lastChange = Promise.resolve(); // starts and stops wait for each other, so that only one server runs

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Simple-Script");
  const restart = () => (lastChange = lastChange.then(stop).then(() => start(log)));
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("sscript.restartServer", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(setting) && restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
  );
  void restart();
}

export function deactivate(): Promise<void> {
  return lastChange.then(stop);
}

async function start(log: vscode.OutputChannel): Promise<void> {
  // The manifest has VS Code hide an untrusted workspace's value. Nor may a relative path lead into such a workspace.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  let command: string;
  try {
    command = findServer(vscode.workspace.getConfiguration().get(setting, ""), folder, process.env);
  } catch (error) {
    void offerHelp((error as Error).message);
    return;
  }
  const documentSelector = [...templates, ...smallLanguages].flatMap(({ id }) =>
    ["file", "untitled"].map((scheme) => ({ language: id, scheme })),
  );
  client = new LanguageClient("sscript", "Simple-Script", { command }, { documentSelector, outputChannel: log });
  await client.start().catch(() => undefined); // the client has shown why
}

async function stop(): Promise<void> {
  await client?.dispose().catch(() => undefined); // it refuses if the server never started
  client = undefined;
}

async function offerHelp(message: string): Promise<void> {
  const choice = await vscode.window.showWarningMessage(message, "Try Again", "Open Setting");
  if (choice === "Try Again") {
    await vscode.commands.executeCommand("sscript.restartServer");
  } else if (choice === "Open Setting") {
    await vscode.commands.executeCommand("workbench.action.openSettings", setting);
  }
}
