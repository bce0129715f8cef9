// The playground for any visitor, on any screen and any connection.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { ADDRESS, cleanUp, isChromium, visit } from "./site.js";
import { firstLoadBytes } from "./size.js";
import { LAPTOP, PHONE, fragmentFor } from "./tab.js";

after(cleanUp);

const onlyChromium = { skip: !isChromium && "Puppeteer can emulate this only in Chromium" };

test("the first load is at most 1.2 MB compressed", () => {
  const total = firstLoadBytes();
  assert.ok(total <= 1_200_000, `${total} bytes`);
});

test("it asks only for its own files, and once loaded needs no network", onlyChromium, async () => {
  /** @type {string[]} */
  const requests = [];
  await visit(async (tab) => {
    await tab.page.setOfflineMode(true);
    await tab.choose("#menu", "example/hello");
    assert.equal((await tab.run()).output, "Hello, Oozlybub!\n");
    await tab.stepThrough();
  }, async (page) => page.on("request", (request) => requests.push(request.url())));
  const files = requests.filter((address) => !/^(blob|data):/.test(address)).map((address) => address.replace(ADDRESS, ""));
  assert.match(files.sort().join(" "), /^ engine-\w+\.wasm main\.js style\.css$/);
});

test("the Tab key reaches every control, and is trapped by neither editor", () => visit(async (tab) => {
  await tab.follow(fragmentFor("VARIABLES ARE i /x*/, i /y*/. dynast(1) <-> /x*/ := 1 + /y*/ := 2"));
  await tab.page.focus("#previous");
  const unreached = await tab.page.evaluateHandle(() => {
    const controls = document.querySelectorAll("button:enabled, input, select, textarea, summary, [tabindex='0']");
    const unreached = new Set([...controls].filter((control) => control.checkVisibility() && control !== document.activeElement));
    addEventListener("focusin", ({ target }) => unreached.delete(/** @type {Element} */ (target)));
    return unreached;
  });
  const count = await unreached.evaluate((set) => set.size);
  assert.ok(count > 15);
  for (let presses = 0; presses < count; presses++) await tab.page.keyboard.press("Tab");
  assert.deepEqual(await unreached.evaluate((set) => [...set].map((control) => control.outerHTML.slice(0, 80))), []);
}));

test("on a phone nothing is cut off at the side, and a run brings its output into view", () => visit(async (tab) => {
  await tab.page.setViewport(PHONE);
  await tab.choose("#menu", "example/fizzbuzz");
  const cutOff = await tab.page.$$eval("button, select, .panel", (all) => (
    all.filter((element) => element.getBoundingClientRect().right > document.documentElement.clientWidth).map(({ id }) => id)
  ));
  assert.deepEqual(cutOff, []);

  await tab.page.evaluate(() => scrollTo({ top: document.body.scrollHeight }));
  assert.equal((await tab.run()).status, "Finished");
  const hidden = await tab.page.$$eval("#printed-title, #printed, #stop", (all) => all.filter((element) => {
    const { left, top, bottom } = element.getBoundingClientRect();
    return ![top + 4, bottom - 4].every((y) => element.contains(document.elementFromPoint(left + 8, y)));
  }).map(({ id }) => id));
  assert.deepEqual(hidden, []);
}));

for (const scheme of ["light", "dark"]) {
  test(`axe-core finds nothing serious in the ${scheme} colours`, onlyChromium, () => visit(async (tab) => {
    await tab.page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    await tab.choose("#menu", "tour/07-conditions");
    await tab.run();
    await tab.click("#messages .place");
    await tab.page.evaluate(axe.source);
    for (const screen of [LAPTOP, PHONE]) {
      await tab.page.setViewport(screen);
      const { violations, passes } = /** @type {axe.AxeResults} */ (await tab.page.evaluate("axe.run()"));
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
      assert.ok(passes.some(({ id }) => id === "color-contrast"));
    }
    const background = await tab.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(Number(background.match(/\d+/)) > 128, scheme === "light");
  }));
}
