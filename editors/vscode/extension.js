// Starts `oozly2rs lsp`, which does all the work.
"use strict";

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const { commands, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** The extensions of guest languages that no common language has too. */
const GUEST_FILES = "**/*.{b,bf,b93,lng,mur,obc,reading,snusp,thue,unl,whenever}";

/** @type {LanguageClient | undefined} */
let client;

/** @param {string} command */
async function reportMissing(command) {
  const message = `Cannot run "${command}". Install oozly2rs, or give its path in the setting oozly.command. Then reload the window.`;
  if (await window.showErrorMessage(message, "Open the setting")) {
    await commands.executeCommand("workbench.action.openSettings", "oozly.command");
  }
}

async function activate() {
  const command = workspace.getConfiguration("oozly").get("command", "oozly2rs");
  try {
    await promisify(execFile)(command, ["--version"], { cwd: workspace.workspaceFolders?.[0]?.uri.fsPath });
  } catch {
    return void reportMissing(command);
  }
  const server = { command, args: ["lsp"] };
  client = new LanguageClient("oozly", "Oozlybub and Murphy", server, {
    documentSelector: [{ language: "oozly" }, { scheme: "file", pattern: GUEST_FILES }],
    initializationOptions: () => ({ draft: workspace.getConfiguration("oozly").get("draft") }),
    synchronize: { configurationSection: "oozly" },
  });
  return client.start();
}

function deactivate() {
  return client?.stop();
}

module.exports = { activate, deactivate };
