// One tab with the playground in it, worked with real clicks and keys.
import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";

/** @import { BrowserContext, KeyInput, Page } from "puppeteer-core" */

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };

/**
 * The fragment of a link. It is made here without the site's code, so a change of format fails the tests.
 * @param {string} text
 */
export function fragmentFor(text, input = "") {
  return `#program=${deflateSync(JSON.stringify({ text, input })).toString("base64url")}`;
}

/** Browsers let no test read the clipboard in the same way, so what is copied is kept in `window.copied`. */
function keepWhatIsCopied() {
  if (window !== window.top || !navigator.clipboard) return;
  navigator.clipboard.writeText = async (copied) => void Object.assign(window, { copied });
}

export class Tab {
  /** @type {string[]} */
  errors = [];

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.errors.push(`${error}`));
  }

  /**
   * @param {BrowserContext} profile
   * @param {string} address
   * @param {(page: Page) => Promise<unknown>} [prepare]
   */
  static async open(profile, address, prepare) {
    const tab = new Tab(await profile.newPage());
    tab.page.setDefaultTimeout(60_000);
    await tab.page.setViewport(LAPTOP);
    await tab.page.evaluateOnNewDocument(keepWhatIsCopied);
    await prepare?.(tab.page);
    await tab.page.goto(address);
    await tab.translated();
    return tab;
  }

  /** Waits until the messages and the Rust are those of the present text. */
  async translated() {
    await this.page.waitForFunction(() => document.querySelector("#translation-panel")?.ariaBusy === "false", { polling: 10 });
  }

  /**
   * The text of all that `selector` finds.
   * @param {string} selector
   */
  textOf(selector) {
    return this.page.$$eval(selector, (elements) => elements.map((element) => element.textContent).join(""));
  }

  /**
   * @param {string} selector
   * @param {RegExp} pattern
   */
  async waitForText(selector, pattern) {
    try {
      await this.page.waitForFunction((selector, source) => {
        const text = [...document.querySelectorAll(selector)].map((element) => element.textContent).join("");
        return new RegExp(source).test(text);
      }, { polling: 10 }, selector, pattern.source);
    } catch {
      assert.fail(`${selector} never matched ${pattern}, and has: ${(await this.textOf(selector)).slice(0, 500)}`);
    }
  }

  /** @param {string} selector */
  valueOf(selector) {
    return this.page.$eval(selector, (element) => /** @type {HTMLInputElement} */ (element).value);
  }

  /**
   * Clicks, and waits for any translation that follows at once.
   * @param {string} selector
   */
  async click(selector) {
    await this.page.click(selector);
    await this.translated();
  }

  /**
   * @param {string} selector
   * @param {string} value
   */
  async choose(selector, value) {
    assert.deepEqual(await this.page.select(selector, value), [value]);
    await this.translated();
  }

  /** @param {KeyInput} key */
  async pressWithControl(key) {
    await this.page.keyboard.down("Control");
    await this.page.keyboard.press(key);
    await this.page.keyboard.up("Control");
  }

  /** @param {string} text */
  async type(text) {
    await this.page.keyboard.type(text);
    await this.translated();
  }

  /**
   * Types a program in place of the present one.
   * @param {string} text
   */
  async write(text) {
    await this.page.focus("#program .cm-content");
    await this.pressWithControl("a");
    await this.type(text);
  }

  /**
   * An editor has only its visible lines in the document, so its text is got by its Copy button.
   * @param {"program" | "rust" | "link"} what
   * @returns {Promise<string | undefined>}
   */
  copy(what) {
    return this.page.evaluate((what) => {
      Object.assign(window, { copied: undefined });
      document.getElementById(`copy-${what}`)?.click();
      return Reflect.get(window, "copied");
    }, what);
  }

  /** @param {string} fragment */
  async follow(fragment) {
    // Whatever the link holds, the menu is made anew once it has been read.
    await this.page.evaluate((fragment) => new Promise((resolve) => {
      new MutationObserver(() => resolve(null)).observe(document.querySelector("#menu") ?? document, { childList: true });
      location.hash = fragment;
    }), fragment);
    await this.translated();
  }

  async reload() {
    await this.page.reload();
    await this.translated();
  }

  /** Runs the program to its end, and gives how that was. */
  async run() {
    await this.page.click("#start");
    return this.ending();
  }

  async ending() {
    await this.waitForText("#run-status", /^\w[\w ]*$/);
    return this.page.evaluate(() => {
      const textOf = (/** @type {string} */ id) => document.getElementById(id)?.textContent ?? "";
      return { status: textOf("run-status"), output: textOf("written"), remarks: textOf("remarks"), trouble: textOf("trouble") };
    });
  }

  /** Records a run, and gives the frame that shows it. */
  async stepThrough() {
    await this.page.click("#record");
    const frame = await (await this.page.waitForSelector("#steps iframe"))?.contentFrame();
    assert.ok(frame);
    await frame.waitForSelector("#story:not(:empty)");
    return frame;
  }
}
