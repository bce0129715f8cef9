// No text is lost, and a link carries a program and nothing more.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { ADDRESS, cleanUp, visit } from "./site.js";
import { Tab, fragmentFor } from "./tab.js";

after(cleanUp);

const MINE = "dynast(1) <-> write 77";
const THEIRS = "dynast(1) <-> write #read#";

test("a program and its input outlast a reload, and a look at other programs", () => visit(async (tab) => {
  await tab.click("#new");
  assert.equal((await tab.run()).output, "Hello!\n");
  await tab.write(MINE);
  await tab.page.type("#typed", "some input");
  await tab.reload();
  assert.deepEqual([await tab.copy("program"), await tab.valueOf("#typed")], [MINE, "some input"]);

  await tab.click("#new");
  await tab.choose("#menu", "tour/03-names");
  await tab.choose("#menu", "own/1");
  assert.deepEqual([await tab.copy("program"), await tab.valueOf("#typed")], [MINE, "some input"]);
}));

test("an edited example is kept until it is reset, and that can be undone", () => visit(async (tab) => {
  const original = await tab.copy("program");
  await tab.write(MINE);
  await tab.click("#next");
  await tab.click("#previous");
  assert.deepEqual([await tab.textOf("#menu :checked"), await tab.copy("program")], ["1. Hello (edited)", MINE]);
  await tab.click("#reset");
  assert.deepEqual([await tab.textOf("#menu :checked"), await tab.copy("program")], ["1. Hello", original]);
  await tab.pressWithControl("z");
  await tab.reload();
  assert.equal(await tab.copy("program"), MINE);
}));

test("a program is deleted only if the visitor confirms it", () => visit(async (tab) => {
  await tab.click("#new");
  tab.page.once("dialog", (dialog) => dialog.dismiss());
  await tab.click("#delete");
  assert.equal(await tab.textOf("#menu [label=Yours]"), "Program 1");
  tab.page.once("dialog", (dialog) => dialog.accept());
  await tab.click("#delete");
  await tab.reload();
  assert.equal(await tab.textOf("#menu [label=Yours]"), "");
}));

test("two tabs on one program do not overwrite each other", () => visit(async (tab) => {
  const other = await Tab.open(tab.page.browserContext(), ADDRESS);
  await other.write(MINE);
  await tab.page.bringToFront();
  await tab.waitForText("#program .cm-content", /^dynast\(1\) <-> write 77$/);

  await tab.click("#next");
  await other.page.bringToFront();
  await other.reload();
  assert.equal(await other.copy("program"), MINE);
}));

test("a browser that stores nothing says so, and keeps the text while the page is open", () => visit(async (tab) => {
  await tab.write(MINE);
  assert.match(await tab.textOf("#notice:not([hidden])"), /will not outlast the page/);
  await tab.click("#next");
  await tab.click("#previous");
  assert.equal(await tab.copy("program"), MINE);
}, (page) => page.evaluateOnNewDocument(() => {
  Object.defineProperty(window, "localStorage", {
    get() {
      throw new DOMException("storage is switched off", "SecurityError");
    },
  });
})));

test("a link carries the program and its input, runs nothing, and leaves the visitor's own text alone", async () => {
  let link = "";
  await visit(async (sender) => {
    await sender.write(THEIRS);
    await sender.page.type("#typed", "€\nuro");
    await sender.page.click("#share");
    await sender.page.waitForSelector("#sharing[open]");
    link = await sender.copy("link") ?? "";
  });
  assert.ok(link.startsWith(`${ADDRESS}#program=`), link);

  await visit(async (earlier) => {
    await earlier.click("#new");
    await earlier.write(MINE);
    const tab = await Tab.open(earlier.page.browserContext(), link);
    assert.deepEqual([await tab.copy("program"), await tab.valueOf("#typed")], [THEIRS, "€\nuro"]);
    assert.equal(await tab.textOf("#run-status, #written"), "");
    assert.equal((await tab.run()).output, "€");

    await tab.page.focus("#program .cm-content");
    await tab.pressWithControl("End");
    await tab.type(" + 1");
    await tab.reload();
    assert.deepEqual([tab.page.url(), await tab.copy("program")], [ADDRESS, `${THEIRS} + 1`]);
    await tab.click("#previous");
    assert.equal(await tab.copy("program"), MINE);
    assert.deepEqual(tab.errors, []);
  });
});

test("a damaged or oversized link gets a message, and the visitor's text stays", () => visit(async (tab) => {
  const whole = fragmentFor(THEIRS);
  const packed = (/** @type {string} */ json) => `#program=${deflateSync(json).toString("base64url")}`;
  const damaged = [
    whole.slice(0, -4),
    `${whole.slice(0, 30)}${whole[30] === "A" ? "B" : "A"}${whole.slice(31)}`,
    "#program=",
    "#program=%%%",
    "#prog",
    packed("not JSON"),
    packed("null"),
    packed('{"text": 1, "input": ""}'),
  ];
  const oversized = [fragmentFor(randomBytes(60_000).toString("hex")), fragmentFor(" ".repeat(30_000_000))];
  await tab.write(MINE);
  for (const fragment of [...damaged, ...oversized]) {
    await tab.follow(fragment);
    assert.match(await tab.textOf("#notice:not([hidden])"), damaged.includes(fragment) ? /damaged/ : /too large/, fragment.slice(0, 80));
    assert.equal(await tab.copy("program"), MINE);
    await tab.click("#close-notice");
  }
}));

test("what is too large for a link is not made into one", () => visit(async (tab) => {
  await tab.page.$eval("textarea", (box, text) => (box.value = text), randomBytes(60_000).toString("hex"));
  await tab.page.type("textarea", ".");
  await tab.page.click("#share");
  await tab.waitForText("#notice", /too large for a link/);
  assert.equal(await tab.page.$("#sharing[open]"), null);
}));

test("markup in a link stays text in the editors, the messages, the output and the steps", () => visit(async (tab) => {
  const markup = "</script></textarea><img src=x onerror=alert(1)>&amp;{{data}}";
  await tab.follow(fragmentFor(`dynast(1) <-> write '<img src=x>' + /<img src=x>/`));
  assert.match(await tab.textOf("#messages"), /</);
  assert.equal(await tab.page.$("img[src]"), null);

  await tab.follow(fragmentFor(`// ${markup}\ndynast(1) <-> write "${markup}"`, markup));
  assert.equal((await tab.run()).output, markup);
  assert.equal(await tab.valueOf("#typed"), markup);
  assert.ok((await tab.textOf("#program")).includes(markup) && (await tab.textOf("#translation")).includes(markup));
  const frame = await tab.stepThrough();
  assert.equal(await frame.$eval("#source .comment", (comment) => comment.textContent), `// ${markup}`);
  assert.deepEqual([await tab.page.$("img[src]"), await frame.$("img")], [null, null]);
}));
