// The links between source and Rust, streams and names.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { cleanUp, example, isInView, show, textOf, withPage } from "./support.js";

after(cleanUp);

test("pointing at either pane lights up the other, and brings it into view", async () => {
  const steps = Array.from({ length: 400 }, (_, index) => `  do /n*/ := #read# + ${1000 + index} ,then`);
  await withPage(show(`VARIABLES ARE i /n*/.\ndynast(1) <->\n${steps.join("\n")}\n0`), async (page) => {
    await page.locator("#source .number", { hasText: "1350" }).hover();
    assert.equal(await textOf(page, "#source .linked"), "do /n*/ := #read# + 1350");
    assert.match(await textOf(page, "#rust .linked"), /^own\.n_\w+ = rt\.read_character\(\)\? \+ 1350;$/);
    assert.ok(await isInView(page, "#rust", ".linked"));

    await page.locator("#rust .number", { hasText: "1120" }).hover();
    assert.equal(await textOf(page, "#source .linked"), "do /n*/ := #read# + 1120");
    assert.ok(await isInView(page, "#source", ".linked"));

    await page.locator("#source .line", { hasText: "1121" }).locator(".keyword").first().hover();
    assert.match(await textOf(page, "#rust .linked"), /1121;$/);

    await page.hover("h1");
    assert.equal(await page.locator(".linked").count(), 0);
    await page.locator("#rust .number", { hasText: "1120" }).click();
    await page.hover("h1");
    assert.match(await textOf(page, "#source .linked"), /1120$/);
  });
});

test("every `do` lights up some Rust, and that of a loop lights up the loop", async () => {
  await withPage(show(example("goldbach")), async (page) => {
    for (const keyword of await page.locator("#source .keyword", { hasText: /^ *do$/ }).all()) {
      await keyword.hover();
      assert.notEqual(await textOf(page, "#rust .linked"), "");
    }
    await page.locator("#source .line", { hasText: "below 5 do" }).locator(".keyword").last().hover();
    assert.equal(await textOf(page, "#source .linked"), "for each prime /item*m/ below 5 do");
    assert.match(await textOf(page, "#rust .linked"), /^for item in /);
  });
});

test("a statement lights up its own stream alone, tangled or not", async () => {
  await withPage(show(example("streams")), async (page) => {
    const colours = await page.$$eval("#source .tangled .keyword", (words) => words.map((word) => getComputedStyle(word).backgroundColor));
    assert.equal(new Set(colours).size, 3);
    const two = "write 116 +write 119 +write 111 +write 32";
    await page.locator("#rust .string", { hasText: "two" }).click();
    assert.equal(await textOf(page, "#source .linked"), two);

    await page.check("#untangle");
    assert.equal(await textOf(page, "#source h3", ", "), "Stream 1, Stream 2, Stream 3");
    assert.equal(await page.locator("#source .pragma, #source .tangled").count(), 0);
    assert.ok((await textOf(page, "#source")).includes(`dynast(2) <->${two}Stream 2`));
    assert.equal(await textOf(page, "#source .linked"), two);
  });
});

test("a name lights up every spelling of its class, and is described", async () => {
  const large = `/(a|b)*a${"(a|b)".repeat(9)}/`;
  const program = `VARIABLES ARE i /(ab)*a/, a /ab*/, p ${large}. {@+}{@>}
    dynast(1) <-> write (/a(ba)*/ := /ab*/[/a|ab(ab)*a/])`;
  await withPage(show(program), async (page) => {
    await page.locator("#source .name", { hasText: "/a(ba)*/" }).hover();
    assert.equal(await textOf(page, "#source .named", " "), "/(ab)*a/ /a(ba)*/ /a|ab(ab)*a/");
    const field = await page.locator("#rust .named").first().textContent();
    assert.match(await textOf(page, "#card"), new RegExp(`is an integer \\(i\\), global.Field${field}Matches"a" "aba" "ababa"`));
    assert.equal(await textOf(page, "#card svg text"), "01ab");
    assert.equal(await page.locator("#card circle.accepting").count(), 2);

    await page.locator("#source .name", { hasText: large }).hover();
    assert.match(await textOf(page, "#card figure"), /1,024 states and 2,048 transitions; 512 states accept/);
    assert.equal(await page.locator("#card svg").count(), 0);
  });
});

test("the keys can point at anything", async () => {
  await withPage(show("VARIABLES ARE i /n*/.\ndynast(1) <->\n  write (/n*/ := #read#)"), async (page) => {
    /** @param {string} keys */
    const press = async (keys) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await press("Tab Tab ArrowDown ArrowDown");
    assert.match(await textOf(page, "#rust .linked"), /^fn dynast_1/);
    await press("ArrowDown ArrowRight ArrowRight");
    assert.equal(await textOf(page, "#source .cursor"), "/n*/");
    assert.match(await textOf(page, "#card"), /private to dynast 1/);
    await press("Escape");
    assert.equal(await page.locator(".linked, .named").count(), 0);
    await press("Tab Tab Home");
    for (let tries = 0; tries < 30 && !(await textOf(page, "#source .linked")).startsWith("write"); tries++) await press("ArrowDown");
    assert.match(await textOf(page, "#rust .cursor"), /^rt\.write/);
  });
});
