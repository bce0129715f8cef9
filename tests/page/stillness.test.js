// The page holds still, and what matters stays in sight.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cleanUp, example, show, withPage } from "./support.js";

/** @typedef {import("./support.js").Page} Page */

after(cleanUp);

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 390, height: 844 } };

/**
 * For each of `count` steps, where the things are that `selector` finds, and whether all are wholly within `pane`.
 * @param {Page} page
 * @param {{pane: string, selector: string, count: number}} what
 */
function whileStepping(page, what) {
  return page.evaluate(({ pane, selector, count }) => Array.from({ length: count }, () => {
    document.getElementById("forward")?.click();
    const outer = document.querySelector(pane)?.getBoundingClientRect() ?? new DOMRect();
    const boxes = [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect());
    return {
      places: boxes.map(({ x, y }) => `${x},${y}`).join(" "),
      isInView: boxes.length > 0 && boxes.every(({ left, top, right, bottom }) => (
        left >= outer.left && right <= outer.right && top >= outer.top && bottom <= outer.bottom
      )),
    };
  }), what);
}

test("the busy beaver's tape stays in view, and none of its cells ever moves", async () => {
  await withPage(show(example("busy-beaver"), { input: "" }), async (page) => {
    await page.click("#next-dynast");
    const seen = await whileStepping(page, { pane: "#variables", selector: "#variables dl:first-of-type > div:first-child .cell", count: 1000 });
    assert.ok(seen.every(({ isInView }) => isInView));
    assert.equal(new Set(seen.map(({ places }) => places)).size, 1);
    assert.equal(seen[0].places.split(" ").length, 14);
  }, LAPTOP);
});

test("the whole of the current step is in view, and the Step button never moves", async () => {
  for (const screen of [LAPTOP, PHONE]) {
    for (const [name, count] of /** @type {const} */ ([["goldbach", 150], ["streams", 12]])) {
      await withPage(show(example(name), { input: "", options: ["--max-steps=200"] }), async (page) => {
        const steps = await whileStepping(page, { pane: "#source", selector: "#source .current", count });
        assert.ok(steps.every(({ isInView }) => isInView), `${name} at ${screen.viewport.width}`);
        for (const top of [0, 9999]) {
          await page.click("#first");
          await page.evaluate((top) => window.scrollTo({ top }), top);
          const buttons = await whileStepping(page, { pane: "body", selector: "#forward", count });
          assert.equal(new Set(buttons.map(({ places }) => places)).size, 1, `${name} at ${screen.viewport.width}`);
        }
      }, screen);
    }
  }
});

test("a card opens on the screen, and covers neither its name nor the Step button", async () => {
  for (const input of ["", undefined]) {
    const path = show(example("goldbach"), { input, options: input === undefined ? [] : ["--max-steps=9"] });
    for (const screen of [LAPTOP, PHONE]) {
      await withPage(path, async (page) => {
        for (const [pane, place] of /** @type {const} */ ([["#source", 0], ["#source", -1], ["#rust", 0], ["#rust", -1]])) {
          await page.locator(pane).evaluate((element) => element.scrollIntoView({ block: "center" }));
          const points = await page.$$eval(`${pane} .name`, (names) => names.flatMap((name) => {
            const { x, y } = name.getBoundingClientRect();
            return document.elementFromPoint(x + 4, y + 6) === name ? [{ x: x + 4, y: y + 6 }] : [];
          }));
          const point = points.at(place) ?? assert.fail(`no name in ${pane}`);
          await page.mouse.click(point.x, point.y);
          assert.ok(await page.evaluate(({ x, y }) => document.elementFromPoint(x, y)?.matches(".cursor"), point));
          const { y = -1, height = 0 } = await page.locator("#card-panel").boundingBox() ?? {};
          const floor = (await page.locator("#forward").boundingBox())?.y ?? screen.viewport.height;
          assert.ok(y >= 0 && height > 150 && y + height <= floor, `${pane}: ${y} + ${height}`);
          await page.locator(pane).press("Escape");
          await page.locator("#close-card").dispatchEvent("click");
        }
      }, screen);
    }
  }
});

/** @param {string} colour As `rgb(1, 2, 3)`. */
function luminance(colour) {
  const [red, green, blue] = (colour.match(/\d+/g) ?? []).map((part) => ((+part / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test("the current step and what is pointed at have marks that stand out, in any colours", async () => {
  const path = show(example("goldbach"), { input: "", options: ["--max-steps=9"] });
  for (const settings of /** @type {const} */ ([{ colorScheme: "light" }, { colorScheme: "dark" }, { forcedColors: "active" }])) {
    await withPage(path, async (page) => {
      await page.locator("#source .keyword", { hasText: "create" }).click();
      const ground = await page.$eval(".panel", (panel) => getComputedStyle(panel).backgroundColor);
      for (const selector of ["#source .current", "#rust .current", "#source .linked", "#rust .linked"]) {
        const [tint, edge] = await page.$eval(selector, (lit) => [getComputedStyle(lit).backgroundColor, getComputedStyle(lit).boxShadow]);
        const [dark, light] = [ground, edge].map(luminance).sort((one, other) => one - other);
        assert.ok(tint !== ground && edge !== "none" && (light + 0.05) / (dark + 0.05) >= 3, `${selector} in ${JSON.stringify(settings)}`);
      }
    }, settings);
  }
});
