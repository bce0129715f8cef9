// Writing a program, and reading its Rust and its messages.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { command } from "./command.js";
import { cleanUp, visit } from "./site.js";
import { fragmentFor } from "./tab.js";

/** @import { Tab } from "./tab.js" */

after(cleanUp);

const DRAFT = 'VARIABLES ARE i /n*/.\ndynast(1) <-> do /n*/ := (#read# + 1) ,then write "é" + write /n*/';

/**
 * Whether the first thing that `selector` finds comes to be in view, with nothing over it.
 * @param {Tab} tab
 * @param {string} selector
 */
function waitUntilInSight(tab, selector) {
  return tab.page.waitForFunction((selector) => {
    const element = document.querySelector(selector);
    const box = element?.getClientRects()[0];
    return box && element.contains(document.elementFromPoint(box.left + 4, box.top + 4));
  }, {}, selector);
}

test("the Rust follows each key, and stays while the program has errors", () => visit(async (tab) => {
  await tab.write("dynast(1) <-> write 7");
  assert.match(await tab.textOf("#translation .counterpart"), /rt\.print\("\\u\{7\}"\)/);
  await tab.type("2");
  assert.match(await tab.textOf("#translation .counterpart"), /rt\.print\("H"\)/);
  assert.equal(await tab.textOf("#program .keyword"), "dynastwrite");

  await tab.type("+");
  assert.equal(await tab.textOf("#verdict"), "1 error");
  assert.match(await tab.textOf("#translation"), /rt\.print\("H"\)/);
  assert.match(await tab.textOf("#outdated:not([hidden])"), /from before the errors/);
  assert.equal(await tab.copy("rust"), undefined);
  await tab.type("write 105");
  assert.match(await tab.copy("rust") ?? "", /rt\.print\("Hi"\)/);
  assert.equal(await tab.textOf("#outdated:not([hidden])"), "");
}));

test("the cursor in either pane lights its counterpart, and brings it into view", () => visit(async (tab) => {
  await tab.choose("#menu", "example/goldbach");
  await tab.page.focus("#program .cm-content");
  await tab.pressWithControl("End");
  await tab.page.keyboard.press("ArrowLeft");
  await waitUntilInSight(tab, "#translation .counterpart");
  assert.equal(await tab.textOf("#program .counterpart"), "write 10");
  assert.match(await tab.textOf("#translation .counterpart"), /^ *rt\.print\("\\n"\)\?;$/);

  await tab.page.focus("#translation .cm-content");
  await tab.pressWithControl("Home");
  await tab.pressWithControl("f");
  await tab.type("rt.create_countably_many");
  await tab.page.keyboard.press("Enter");
  await waitUntilInSight(tab, "#program .counterpart");
  assert.equal(await tab.textOf("#program .counterpart"), "create/countably/many/dynasts 2, 2");
}));

test("the Rust holds still when an edit changes it both above and below what is in view", () => visit(async (tab) => {
  const top = () => tab.page.evaluate(() => new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(() => resolve(document.querySelector("#translation .counterpart")?.getBoundingClientRect().top)));
  }));
  await tab.choose("#menu", "example/goldbach");
  await tab.page.click("#program .cm-line:nth-child(17) .name");
  await waitUntilInSight(tab, "#translation .counterpart");
  await tab.page.$eval("#translation .cm-scroller", (pane) => pane.scrollBy(0, -100));
  const before = await top();
  // A new first line changes the head of the Rust, and every line number that it mentions.
  await tab.pressWithControl("Home");
  await tab.type("// New.\n");
  await tab.page.click("#program .cm-line:nth-child(18) .name");
  assert.ok(Math.abs(Number(await top()) - Number(before)) < 2);
}));

test("an error is underlined and explained, and one click mends it", () => visit(async (tab) => {
  // The comment has characters that UTF-8 and UTF-16 count differently.
  await tab.follow(fragmentFor("// é😀\ndynast(1) <-> write (70 - 5)"));
  assert.equal(await tab.textOf(".cm-lintRange-error"), "-");
  assert.match(await tab.textOf("#messages"), /^Error at line 2: there is no subtraction/);
  await tab.click("#messages summary");
  assert.match(await tab.textOf("#messages details[open]"), /no literal is negative.*Right:dynast/);

  await tab.page.hover(".cm-lintRange-error");
  await waitUntilInSight(tab, ".cm-tooltip .fix");
  await tab.click(".cm-tooltip .fix");
  assert.equal(await tab.copy("program"), "// é😀\ndynast(1) <-> write (70 + minus 5)");
  assert.equal(await tab.textOf(".cm-lintRange"), "");
  assert.equal((await tab.run()).output, "A");
}));

test("a warning is underlined too, and the list leads to its place and mends it", () => visit(async (tab) => {
  await tab.write("VARIABLES ARE i /x*/, i /y*/. dynast(1) <-> do /x*/ := 1 + /y*/ := 2 ,then write /x*/ + write /y*/");
  assert.match(await tab.textOf("#verdict"), /^No errors, 1 warning/);
  const underlined = await tab.textOf(".cm-lintRange-warning");
  assert.notEqual(underlined, "");
  await tab.click("#messages .place");
  assert.equal(await tab.page.evaluate(() => `${getSelection()}`), underlined);
  await tab.click("#messages .fix");
  assert.equal(await tab.textOf("#verdict"), "No errors, as a draft");
}));

test("F8 goes to a message, and Ctrl+/ turns its line into a comment", () => visit(async (tab) => {
  await tab.follow(fragmentFor("dynast(1) <-> write 65\n+ print 66"));
  await tab.page.focus("#program .cm-content");
  await tab.page.keyboard.press("F8");
  assert.equal(await tab.page.evaluate(() => `${getSelection()}`), "print");
  await tab.pressWithControl("/");
  assert.equal(await tab.copy("program"), "dynast(1) <-> write 65\n// + print 66");
}));

test("a draft is accepted, and one click makes it what `oozly2rs fix` would", () => visit(async (tab) => {
  const strict = await command(["fix"], { name: "draft.oozm", contents: DRAFT });
  await tab.follow(fragmentFor(DRAFT));
  assert.equal(await tab.textOf("#verdict"), "No errors, as a draft");
  await tab.click("#make-strict");
  await tab.waitForText("#verdict", /^No errors$/);
  assert.equal(await tab.copy("program"), strict.output);
  assert.ok(await tab.page.$("#make-strict:disabled"));

  await tab.pressWithControl("z");
  assert.equal(await tab.copy("program"), DRAFT);
  await tab.click("#drafts");
  assert.match(await tab.textOf("#verdict"), /^\d errors/);
  await tab.click("#make-strict");
  await tab.waitForText("#verdict", /^No errors$/);

  await tab.write("dynast(1) <-> (1 - 1)");
  await tab.click("#make-strict");
  await tab.waitForText("#notice", /cannot be made strict.*no subtraction/);
}));

test("each form of the Rust is the command's, and either text can be downloaded", () => visit(async (tab) => {
  const program = { name: "shared.oozm", contents: DRAFT };
  await tab.follow(fragmentFor(DRAFT));
  for (const [style, option] of [["source", "--comments=source"], ["none", "--comments=none"], ["tuned", "-O"]]) {
    await tab.choose("#style", style);
    assert.equal(await tab.copy("rust"), (await command(["--draft", option], program)).output);
  }

  for (const [what, name] of /** @type {const} */ ([["program", "shared.oozm"], ["rust", "shared.rs"]])) {
    // The click on the link is caught, since the browsers have no common way to say where a file went.
    const downloaded = await tab.page.evaluate((what) => new Promise((resolve) => {
      const createObjectURL = URL.createObjectURL;
      let blob = new Blob();
      URL.createObjectURL = (object) => createObjectURL((blob = /** @type {Blob} */ (object)));
      HTMLAnchorElement.prototype.click = async function () {
        resolve([this.download, await blob.text()]);
      };
      document.getElementById(`download-${what}`)?.click();
    }), what);
    assert.deepEqual(downloaded, [name, await tab.copy(what)]);
  }
}));

test("too long a program gets a message, and the next one is translated", () => visit(async (tab) => {
  await tab.follow(fragmentFor(`dynast(1) <-> 0${" + 0\n".repeat(60_000)}`));
  assert.match(await tab.textOf("#messages"), /up to 250,000 characters/);
  assert.match((await tab.run()).trouble, /up to 250,000 characters/);
  await tab.write("dynast(1) <-> write 65");
  assert.equal(await tab.textOf("#verdict"), "No errors");
}));
