// Serving the built site, and starting the browser that OOZLY_TEST_BROWSER names: `chromium` or `firefox`.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { context } from "esbuild";
import puppeteer from "puppeteer-core";
import { Tab } from "./tab.js";

const browserName = process.env.OOZLY_TEST_BROWSER ?? "chromium";
assert.match(browserName, /^(chromium|firefox)$/);
export const isChromium = browserName === "chromium";

/** @param {string[]} names */
function onPath(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

function launch() {
  if (!isChromium) {
    return puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? onPath(["firefox-esr", "firefox"]) });
  }
  const args = ["--disable-gpu", "--disable-quic", "--disable-component-update"];
  // Chromium does not start as root with its sandbox.
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  return puppeteer.launch({ executablePath: process.env.CHROMIUM ?? onPath(["chromium", "chromium-browser", "google-chrome"]), args });
}

// The folder above the site is served, so that every test finds the site under a path.
const server = await context({});
const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir: fileURLToPath(new URL("..", import.meta.url)) });
export const ADDRESS = `http://127.0.0.1:${port}/dist/`;

const browser = await launch();

export async function cleanUp() {
  await browser.close();
  await server.dispose();
}

/**
 * Lets `use` work the site as someone who has never been there. No script may fail meanwhile.
 * @param {(tab: Tab) => Promise<void>} use
 * @param {(page: import("puppeteer-core").Page) => Promise<unknown>} [prepare] Is called before the site loads.
 */
export async function visit(use, prepare) {
  const profile = await browser.createBrowserContext();
  try {
    const tab = await Tab.open(profile, ADDRESS, prepare);
    await use(tab);
    assert.deepEqual(tab.errors, []);
  } finally {
    await profile.close();
  }
}
