// Making a page with the real command, and opening it in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../browsers.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").BrowserContextOptions} Settings */

const folder = mkdtempSync(join(tmpdir(), "oozly-page-"));

const browser = await launchChromium();

export async function cleanUp() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/** @param {string} name */
export function example(name) {
  return readFileSync(new URL(`../../examples/${name}.oozm`, import.meta.url));
}

/**
 * Gives the path of the page.
 * @param {string | Buffer} program A draft.
 * @param {{name?: string, input?: string | Buffer, options?: string[]}} settings With an input, there is a run.
 */
export function show(program, { name = "prog.oozm", input, options = [] } = {}) {
  const own = mkdtempSync(join(folder, "page-"));
  writeFileSync(join(own, name), program);
  const run = input === undefined ? [] : ["--run", "--input", "-"];
  const command = ["show", "--draft", name, "-o", "page.html", ...run, ...options];
  execFileSync(process.env.OOZLY2RS ?? "oozly2rs", command, { cwd: own, input, stdio: "pipe" });
  return join(own, "page.html");
}

/**
 * Lets `use` work the page, which must say nothing on the console and ask for nothing.
 * @param {string} path
 * @param {(page: Page) => Promise<void>} use
 * @param {Settings} settings
 */
export async function withPage(path, use, settings = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 860 }, ...settings });
  const address = pathToFileURL(path).href;
  /** @type {string[]} */
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(`${error.stack}`));
  page.on("dialog", (dialog) => trouble.push(dialog.message()));
  page.on("request", (request) => request.url() === address || trouble.push(request.url()));
  page.setDefaultTimeout(20000);
  try {
    await page.goto(address);
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(trouble, []);
  }
}

/**
 * The text of all that `selector` finds, joined.
 * @param {Page} page
 * @param {string} selector
 */
export async function textOf(page, selector, separator = "") {
  return (await page.locator(selector).allTextContents()).join(separator);
}

/**
 * Whether the first thing that `selector` finds within a pane is in view there.
 * @param {Page} page
 * @param {string} pane
 * @param {string} selector
 */
export async function isInView(page, pane, selector) {
  const [outer, inner] = await Promise.all([pane, `${pane} ${selector}`].map((each) => page.locator(each).first().boundingBox()));
  return outer !== null && inner !== null && inner.y >= outer.y && inner.y + inner.height <= outer.y + outer.height;
}

/**
 * Each variable's value, with an array as `{index: value, ...}`, less its zeros.
 * @param {Page} page
 * @returns {Promise<Record<string, string>>}
 */
export function variablesOf(page) {
  return page.$$eval("#variables dl > div", (rows) => Object.fromEntries(rows.map((row) => {
    const cells = [...row.querySelectorAll(".cell")].map((cell) => [...cell.children].map((part) => part.textContent));
    const entries = cells.filter(([, value]) => value !== "0").map((cell) => cell.join(": "));
    const isPartial = / more/.test(row.textContent ?? "");
    const value = row.querySelector(".cells") ? `{${entries.join(", ")}}` : row.lastChild?.textContent;
    return [row.firstChild?.textContent, isPartial ? `part of ${value}` : value];
  })));
}
