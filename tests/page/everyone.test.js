// The page for any reader, on any screen, and with any text in it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import axe from "axe-core";
import { cleanUp, example, isInView, show, textOf, withPage } from "./support.js";

after(cleanUp);

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  for (const width of [1400, 400]) {
    test(`axe-core finds nothing serious, in ${colorScheme} at ${width} pixels`, async () => {
      for (const [name, time] of [["goldbach", "2500"], ["streams", "7"]]) {
        await withPage(show(example(name), { input: "some input", options: ["--max-steps=3000"] }), async (page) => {
          await page.fill("#scrubber", time);
          assert.ok(await isInView(page, "#source", ".current") && await isInView(page, "#rust", ".current"));
          await page.locator("#source :is(.name, .number)").nth(6).click();
          await page.evaluate(axe.source);
          /** @type {axe.AxeResults} */
          const { violations, passes } = await page.evaluate("axe.run()");
          const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
          assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
          assert.ok(passes.some(({ id }) => id === "color-contrast"));
          assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
          const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
          assert.equal(Number(background.match(/\d+/)) > 128, colorScheme === "light");
        }, { colorScheme, viewport: { width, height: 860 } });
      }
    });
  }
}

test("every control can be reached with the Tab key", async () => {
  await withPage(show(example("cat"), { input: "ab" }), async (page) => {
    const reached = new Set();
    await page.locator("#source .name").first().hover();
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      reached.add(await page.evaluate(() => document.activeElement?.id));
    }
    const controls = await page.$$eval("input, select, button[id], .code, .scroller", (all) => all.map(({ id }) => id));
    assert.deepEqual(controls.filter((id) => !reached.has(id)), []);
  });
});

test("markup, and bytes that are not UTF-8, stay text", async () => {
  const markup = `</script><!--<script><img src=x onerror="alert(1)">&amp;{{data}}`;
  const odd = Buffer.from([0xff, 0x00, 0x1b, 0xc3]);
  const shown = `${markup}⟨FF⟩␀␛⟨C3⟩`;
  const program = Buffer.concat([Buffer.from(`// ${markup}`), odd, Buffer.from("\n"), example("cat")]);
  const name = `<img src=x onerror=alert(1)>"'&lt;.oozm`;
  await withPage(show(program, { name, input: Buffer.concat([Buffer.from(markup), odd]) }), async (page) => {
    assert.equal(await textOf(page, "#unread"), shown);
    await page.click("#last");
    assert.deepEqual(await page.locator("#read, #output").allTextContents(), [shown, shown]);
    assert.equal(await page.locator("#source .comment").first().textContent(), `// ${shown}`);
    assert.ok((await textOf(page, "#rust")).includes(markup));
    assert.ok(await textOf(page, "h1") === name && (await page.title()).startsWith(name));
    assert.equal(await page.locator("img").count(), 0);
  });
});

/**
 * How many of the things that `selector` finds are within their pane and the window, with nothing over them.
 * @param {import("./support.js").Page} page
 * @param {string} selector
 */
function countInSight(page, selector) {
  return page.$$eval(selector, (all) => all.filter((element) => {
    const { left, top, height } = element.getClientRects()[0] ?? { left: -9, top: -9, height: 0 };
    return [top + 2, top + height - 2].every((y) => element.contains(document.elementFromPoint(left + 2, y)));
  }).length);
}

test("a laptop shows 24 lines of source, and the Rust's code, even with a name's card", async () => {
  for (const input of ["", undefined]) {
    await withPage(show(example("goldbach"), { input }), async (page) => {
      assert.ok(await countInSight(page, "#rust .line:not(.remark, .blank)") >= 5);
      await page.locator("#source .name").first().click();
      assert.ok(await countInSight(page, "#source .line") >= 24);
    }, { viewport: { width: 1366, height: 768 } });
  }
});

test("a phone keeps the line, the variables and the output in view while stepping", async () => {
  for (const height of [844, 664]) {
    await withPage(show(example("cat"), { input: "Some text" }), async (page) => {
      for (let writes = 0; writes < 4; writes++) {
        await page.click("#next-output");
        for (const part of ["#source .current", "#variables .changed dt", "#output mark", "#story"]) {
          assert.ok(await countInSight(page, part) > 0, `${part} at ${height}`);
        }
      }
    }, { viewport: { width: 390, height } });
  }
});
