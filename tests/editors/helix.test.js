// The language server in a real Helix, which is set up by the lines in the docs and worked by keys.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { eventually, newFolder, setUpLines } from "./support.js";

test("Helix gets messages and completes, with no paths among the names", async (context) => {
  const folder = newFolder();
  const file = join(folder, "prog.oozm");
  mkdirSync(join(folder, "helix"));
  writeFileSync(join(folder, "helix/languages.toml"), setUpLines("toml"));
  writeFileSync(file, "VARIABLES ARE i /total*/. {@+}{@>}\ndynast(1) <-> write\n");
  const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_CACHE_HOME: folder };
  /** @param {string[]} command */
  const tmux = (...command) => execFileSync("tmux", ["-S", join(folder, "tmux"), "-f", "/dev/null", "-u", ...command], { cwd: folder, env, encoding: "utf8" });
  /** @param {string} text */
  const shows = (text) => tmux("capture-pane", "-p").includes(text);
  tmux("new-session", "-d", "-x", "120", "-y", "40", "hx", "prog.oozm");
  context.after(() => tmux("kill-server"));

  await eventually(() => shows("● 1"), true);
  tmux("send-keys", "j", "A", "Space", "/");
  await eventually(() => shows("variable"), true);
  assert.ok(!shows("folder"), tmux("capture-pane", "-p"));
  tmux("send-keys", "Tab", "Enter");
  await eventually(() => shows("● 1"), false);
  tmux("send-keys", "Escape");
  await eventually(() => shows("NOR"), true);
  tmux("send-keys", ":w", "Enter");
  await eventually(() => readFileSync(file, "utf8").split("\n")[1], "dynast(1) <-> write /total**/");
});
