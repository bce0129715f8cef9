// The packaged extension in a real VS Code, which code-server shows in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { launchChromium } from "../browsers.js";
import { eventually, newFolder } from "./support.js";

const browser = await launchChromium();
after(() => browser.close());

/**
 * Opens an empty program.
 * @param {import("node:test").TestContext} context
 * @param {Record<string, unknown>} settings
 */
async function openEditor(context, settings) {
  const folder = newFolder();
  const file = join(folder, "prog.oozm");
  mkdirSync(join(folder, "data/Machine"), { recursive: true });
  writeFileSync(join(folder, "data/Machine/settings.json"), JSON.stringify({ "workbench.startupEditor": "none", ...settings }));
  writeFileSync(file, "");
  const places = ["--config", "config.yaml", "--user-data-dir", "data", "--extensions-dir", "extensions"];
  const options = { cwd: folder, env: { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder } };
  execFileSync("code-server", [...places, "--install-extension", process.env.OOZLY_EXTENSION ?? ""], options);
  const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
  const server = spawn("code-server", [...places, ...quiet, "--auth", "none", "--bind-addr", "127.0.0.1:0"], { ...options, detached: true });
  const page = await browser.newPage();
  context.after(async () => {
    await page.close();
    if (server.pid) process.kill(-server.pid, "SIGKILL");
  });

  let said = "";
  server.stdout.on("data", (text) => said += text);
  const address = () => /listening on (http:\S+)/.exec(said)?.[1];
  await eventually(() => address() !== undefined, true);
  const payload = JSON.stringify([["openFile", `vscode-remote://${new URL(address() ?? "").host}${encodeURI(file)}`]]);
  page.setDefaultTimeout(60000);
  await page.goto(`${address()}?${new URLSearchParams({ payload })}`);
  await page.locator(".editor-instance .view-lines").click();
  return { page, file };
}

test("typing a whole example, key by key, gives that example", async (context) => {
  // VS Code takes its PATH from a login shell.
  const command = execFileSync("sh", ["-c", "command -v oozly2rs"], { encoding: "utf8" }).trim();
  const { page, file } = await openEditor(context, { "oozly.command": command });
  const suggestions = page.locator(".suggest-widget.visible .monaco-list-row");
  await page.keyboard.type("dynast");
  await page.locator(".squiggly-error").first().waitFor();
  await page.keyboard.press("Control+A");
  await page.keyboard.press("Delete");

  const example = readFileSync(new URL("../../examples/truth-machine.oozm", import.meta.url), "utf8");
  const program = `${example}{@+}{@>}\nVARIABLES ARE i /apple*/, i /total*/, i /done*/.\ndynast(6) <-> do\nwrite /total**/\n,then\n`;
  const lines = program.split("\n").map((line) => line.trim());
  for (const line of lines.slice(0, -1)) {
    await page.keyboard.type(line, { delay: 25 });
    // Time for any suggestion to come up, which Enter must not take.
    await page.waitForTimeout(500);
    await page.keyboard.press("Enter");
  }
  await page.keyboard.type("write /ap", { delay: 100 });
  await suggestions.filter({ hasText: "apple" }).waitFor();
  await page.waitForTimeout(500);
  await page.keyboard.press("Tab");
  await page.keyboard.press("Control+S");
  await eventually(() => readFileSync(file, "utf8").split("\n").map((line) => line.trim()), lines.with(-1, "write /apple**/"));
});

test("a command that is missing is named, with its setting", async (context) => {
  const { page } = await openEditor(context, { "oozly.command": "no-such-oozly2rs" });
  await page.locator(".notification-toast", { hasText: /"no-such-oozly2rs".*oozly\.command/ }).waitFor();
});
