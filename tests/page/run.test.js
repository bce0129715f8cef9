// Moving through a recorded run.
/* global conditionStory, data, make, RunHistory -- the page has these, and only code that runs there uses them */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { cleanUp, example, isInView, show, textOf, variablesOf, withPage } from "./support.js";

/**
 * A random program, and what the tests' interpreter makes of it.
 * @typedef {object} Case
 * @property {number} seed
 * @property {string} text
 * @property {string} input
 * @property {number} assignments
 * @property {Record<string, Record<string, string>>} states After some assignments, by their indexes.
 * @property {string} ending
 * @property {string | null} output
 */

after(cleanUp);

/**
 * Gives how many values were compared.
 * @param {import("./support.js").Page} page
 * @param {Record<string, string>} expected By the start of each name.
 * @param {string} place
 */
async function compareVariables(page, expected, place) {
  let count = 0;
  for (const [name, value] of Object.entries(await variablesOf(page))) {
    const wanted = expected[name.split("x")[0]];
    if (wanted === undefined || value.includes("a number of")) continue;
    if (value.startsWith("part of ")) assert.ok(wanted.includes(value.slice("part of {".length, -1)), `${place}: ${name}`);
    else assert.equal(value, wanted, `${place}: ${name}`);
    count += 1;
  }
  return count;
}

/**
 * Each comparison that the page shows with numbers must be true, whatever the verdict. Gives how many there were.
 * @param {import("./support.js").Page} page
 * @param {string} place
 */
async function checkConditions(page, place) {
  const stories = await page.evaluate(() => {
    const { run } = data;
    if (!run) return [];
    const past = new RunHistory(run);
    return run.steps.slice(0, 2000).flatMap(({ go, site = 0 }, time) => (
      go === undefined ? [] : [make("p", "", ...conditionStory(run.sites[site], run, past, time)).textContent]
    ));
  });
  const claims = stories.map((story) => /\? (-?\d+) ([<>=!]+) (-?\d+), so /.exec(story)).filter((claim) => claim !== null);
  for (const { 1: left, 2: sign, 3: right, input } of claims) {
    const order = BigInt(left) < BigInt(right) ? "<" : BigInt(left) > BigInt(right) ? ">" : "=";
    assert.ok(sign === "!=" ? order !== "=" : sign.includes(order), `${place}: ${input}`);
  }
  return claims.length;
}

test("the values shown are the interpreter's, whichever way a step is reached", async () => {
  /** @type {Case[]} */
  const cases = JSON.parse(readFileSync(process.env.OOZLY_PAGE_CASES ?? "", "utf8"));
  let compared = 0;
  for (const { seed, text, input, assignments, states, ending, output } of cases) {
    await withPage(show(text, { input, options: [`--seed=${seed}`, "--max-steps=30000"] }), async (page) => {
      const times = await page.evaluate(() => data.run?.steps.flatMap(({ site = -1, value, go }, time) => (
        value !== undefined || (go === undefined && typeof data.run?.sites[site]?.copies === "number") ? [time] : []
      ))) ?? [];
      const known = Object.entries(states).map(([index, state]) => ({ time: times[+index], state }));
      const early = known.filter(({ time }) => time < 12);
      let now = 0;
      for (const { time, state } of [...early, ...early.toReversed(), ...known.toReversed()]) {
        if (Math.abs(time - now) > 12) await page.fill("#scrubber", `${now = time}`);
        for (; now < time; now++) await page.keyboard.press("ArrowRight");
        for (; now > time; now--) await page.keyboard.press("ArrowLeft");
        compared += await compareVariables(page, state, `seed ${seed}, step ${time + 1}`);
      }
      await checkConditions(page, `seed ${seed}`);
      // The interpreter stops after a few dynasts, and the recording does not.
      if (ending === "DynastLimit") return;
      await page.click("#last");
      assert.equal(times.length, assignments, `seed ${seed}`);
      assert.match(await textOf(page, "#story"), ending === "Halt" ? /^The program halted/ : /^The program faulted/);
      /** @param {string} text */
      const plain = (text) => text.replace(/⟨.*?⟩|[^ -~]/gu, "");
      if (output !== null && output.length < 9000) assert.equal(plain(await textOf(page, "#output")), plain(output), `seed ${seed}`);
    });
  }
  assert.ok(cases.length >= 5 && compared > 5000, `${cases.length} cases, ${compared} values`);
});

test("each step is shown in both panes, with what it changed, read and wrote", async () => {
  const program = `VARIABLES ARE i /n*/, a /list*/, a /empty*/.
dynast(1) <->
  do /n*/ := #read# ,then
  do /list*/[2] := /n*/ + 1 ,then
  /empty*/ ? (/n*/ + minus 72) ,then
  write /list*/[2]`;
  await withPage(show(program, { input: "Hm" }), async (page) => {
    const steps = [
      ["dynast(1) <->", /^fn dynast_1/, "Dynast 1 starts.", ""],
      ["#read#", /rt\.read/, 'It reads "H".', ""],
      ["/n*/ := #read#", /rt\.read/, "/n*/ becomes 72.", "/n*/72"],
      ["/list*/[2] := /n*/ + 1", /\.set\(2/, "/list*/[2] becomes 73.", "/list*/273"],
      ["/empty*/ ? (/n*/ + minus 72)", /^if .*n == .* {$/, "n == 72? 72 == 72, so go: what follows it runs.", ""],
      ["write /list*/[2]", /^rt\.write/, 'It writes "I".', ""],
    ];
    for (const [source, rust, story, change] of steps) {
      assert.equal((await textOf(page, "#source .current")).trim(), source);
      assert.match(await textOf(page, "#rust .current"), new RegExp(rust));
      assert.ok(await isInView(page, "#rust", ".current"));
      assert.deepEqual([await textOf(page, "#story"), await textOf(page, "#variables .now")], [story, change]);
      await page.click("#forward");
    }
    assert.equal(await textOf(page, "#story"), "The program halted: there is no dynast 2.");
    assert.equal(await textOf(page, "#variables .changed dt"), "/list*/");
    assert.equal(await textOf(page, "#read, #unread, #output", "|"), "H|m|I");
    await page.click("#first");
    assert.equal(await textOf(page, "#read, #unread, #output", "|"), "|Hm|");
  });
});

test("a run can be played, dragged, and jumped through by dynast and by line", async () => {
  await withPage(show(example("goldbach"), { input: "" }), async (page) => {
    const time = async () => Number(await page.inputValue("#scrubber"));
    await page.keyboard.press("Space");
    // A slow frame plays several steps at once, so no one step is sure to be shown.
    await page.waitForFunction(() => Number(document.querySelector("#count")?.textContent?.split(" ")[1]) >= 4);
    await page.click("#play");
    const paused = await time();
    await page.waitForTimeout(400);
    assert.equal(await time(), paused);

    await page.click("#first");
    for (const label of [2, 3, 4, 5]) {
      await page.click("#next-dynast");
      assert.match(await textOf(page, "#story"), new RegExp(`^Dynast ${label} starts`));
    }
    await page.click('#source [data-line="12"]');
    assert.equal(await textOf(page, "#story"), "Dynast 5 is copied to the label 3 + 3 = 6.");
    assert.equal(
      await textOf(page, "#timeline li:nth-child(-n+8)", "; "),
      "1 in source, finished; 2 in source, finished; 3 copy of 2, finished; 4 = 2 + 2, finished; 5 copy of 2, running; "
        + "6 = 3 + 3, waiting; 7 copy of 2, waiting; 8 no dynast",
    );
    assert.match(await textOf(page, "#rule"), /^Every odd label from 3 on is a copy of dynast 2\./);
    await page.press("#line", "Enter");
    assert.equal(await textOf(page, "#story"), "Dynast 7 is copied to the label 5 + 3 = 8.");
    await page.click('#timeline [data-label="4"]');
    assert.equal(await textOf(page, "#story"), "Dynast 4 starts, with the body of dynast 2.");
    await page.click('#source [data-line="4"]');
    assert.equal(await textOf(page, "#story"), "Line 4 has no further step in this run.");

    const { x = 0, y = 0, width = 0 } = await page.locator("#scrubber").boundingBox() ?? {};
    await page.mouse.move(x + 8, y + 8);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 8, { steps: 5 });
    assert.ok(Math.abs(await time() - 50000) < 2000);
    assert.equal(await textOf(page, "#count"), `Step ${(await time() + 1).toLocaleString("en")} of 100,000`);
    await page.mouse.move(x + width + 20, y + 8);
    await page.mouse.up();
    assert.match(await textOf(page, "#story"), /^The recording was cut off: it reached the limit of 100000 steps/);
  });
});

test("a fault is shown where it happened, and an empty program has an end too", async () => {
  await withPage(show("VARIABLES ARE c /c*/.\ndynast(1) <-> /c*/ ,then do /c*/ := do 0 ,then 0", { input: "" }), async (page) => {
    await page.keyboard.press("End");
    assert.equal(await textOf(page, "#story"), "The program faulted: a variable is read before its first assignment.");
    assert.equal(await textOf(page, "#source .current"), "/c*/");
    assert.equal(await textOf(page, "#timeline li:first-child"), "1 faulted");
  });
  await withPage(show("", { input: "" }), async (page) => {
    await page.click("#play");
    assert.equal(await textOf(page, "#story"), "The program halted: the program has no dynast.");
  });
});

const COUNTING = `dynast(1) <-> create/countably/many/dynasts 1, 1 {@+}{@>}
VARIABLES ARE i /nn*/, a /list*/, a /empty*/, p /p*/, p /q*/.
dynast(2) <->
  do for each prime /p*/ below 3 do
    for each prime /q*/ below 5 do /n*n/ := /n|nn*/ + 1 ,then
  do /list*/[1] := 7 ,then
  do (.if? not? exists/dynast 2 * (.10 + minus ((./list*/[1].)).) + minus 1 ,then write 33.) ,then
  do (/empty*/ ? (2 * (/nn*/ + 1) + minus #read#) ,then write 33) ,then
  do (/list*/ ? /nn*/ ,then write 33) ,then
  if? not? exists/dynast #myself# + 2 ,then write 65`;

test("a condition is shown as what it means, with its values", async () => {
  await withPage(show(COUNTING, { input: "0" }), async (page) => {
    const stories = [];
    while (!(await textOf(page, "#count")).startsWith("End")) {
      stories.push(await textOf(page, "#story"));
      await page.click("#forward");
    }
    assert.deepEqual(stories.filter((story) => story.includes("?")).map((story) => story.split(":")[0]), [
      "list[1] >= 10? 7 < 10, so nogo",
      "2 * (n + 1) == #read#? 14 != 48, so nogo",
      "list[n] == n? 0 != 6, so nogo",
      "is there no dynast #myself# + 2? there is no dynast 4, so go",
    ]);
  });
});

test("a reader can go over a loop, to the next output, to a step's number, and to a link", async () => {
  await withPage(show(COUNTING, { input: "0" }), async (page) => {
    const story = () => textOf(page, "#story");
    await page.fill("#step", "5");
    await page.press("#step", "Enter");
    assert.equal(await story(), "A round of the loop starts, with /q*/ at 5.");
    await page.click("#over-loop");
    assert.equal(await story(), "A round of the loop starts, with /p*/ at 2.");
    await page.click("#over-loop");
    assert.equal(await story(), "/list*/[1] becomes 7.");

    await page.check("#plain");
    assert.equal(await story(), "list[1] becomes 7.");
    assert.equal(await textOf(page, "#variables dt", " "), "n list empty p q");
    assert.ok((await textOf(page, "#source")).includes("do (if? not? exists/dynast 2 * (10 + minus (list[1])) + minus 1 ,then write 33) ,then"));

    await page.click("#next-output");
    assert.equal(await story(), 'It writes "A".');
    const link = await page.locator("#count").evaluate((anchor) => /** @type {HTMLAnchorElement} */ (anchor).href);
    await page.waitForURL(link);
    await page.reload();
    assert.equal(await story(), 'It writes "A".');
    await page.goto(link.replace(/\d+$/, "3"));
    await page.locator("#story", { hasText: "Dynast 2 starts." }).waitFor();
  });
});

test("the values of each comparison in a real program make it true", async () => {
  for (const name of ["goldbach", "busy-beaver", "fizzbuzz"]) {
    await withPage(show(example(name), { input: "", options: ["--max-steps=2000"] }), async (page) => {
      assert.ok(await checkConditions(page, name) > 100, name);
    });
  }
});

/**
 * What the page says at each step of a run, and at its end.
 * @param {import("./support.js").Page} page
 */
async function allStories(page) {
  const stories = [await textOf(page, "#story")];
  while (!(await textOf(page, "#count")).startsWith("End")) {
    await page.click("#forward");
    stories.push(await textOf(page, "#story"));
  }
  return stories;
}

test("a kept flag, a constant condition, a loop at rest and a halt within a dynast are told as they are", async () => {
  const program = `VARIABLES ARE i /x*/, a /empty*/, t /t*/, p /p*/.
dynast(4) <->
  do P? 7 [/t*/] ,then
  do (/empty*/ ? 1 ,then write 65) ,then
  /empty*/ ? 0 ,then
  do for each prime /p*/ below 1000000 do /empty*/ ? (/x*/ + 1) ,then write 66 ,then
  do (if? not? to? (/empty*/ ? /x*/ or /empty*/ ? (/x*/ + 1)) ,then write 67) ,then
  do /x*/ := (/empty*/ ? 1 ,then 5) ,then
  copy/dynast 4, P? 2, P? 2`;
  await withPage(show(program, { input: "" }), async (page) => {
    assert.deepEqual((await allStories(page)).slice(1, -1).map((story) => story.replace(/becomes \d+/, "becomes N")), [
      "The number is prime, so /t*/ stays as it is.",
      "The condition is always nogo, so what follows it is skipped.",
      "The condition is always go, so what follows it runs.",
      "A round of the loop starts, with /p*/ at 999983.",
      "x == -1? 0 != -1, so nogo: what follows it is skipped.",
      "Each round that is left would only repeat the last one. So the loop ends, with /p*/ at 2.",
      "x != 0 && x != -1? 0 == 0 || 0 == -1, so nogo: what follows it is skipped.",
      "The condition is always nogo, so what follows it is skipped, and a random number stands in for that.",
      "/x*/ becomes N.",
      "It tries to copy a dynast, and cannot.",
    ]);
    assert.equal(await textOf(page, "#timeline li:first-child"), "4 halted");
  });
});

test("a question is followed by its true answer, and the loop to go over is the one about to be entered", async () => {
  await withPage(show(example("goldbach"), { input: "", options: ["--max-steps=200"] }), async (page) => {
    await page.fill("#scrubber", "4");
    assert.match(await textOf(page, "#story"), /^is there no dynast #myself# \+ 1\? there is a dynast 3, so nogo/);
    await page.fill("#scrubber", "21");
    assert.equal(await textOf(page, "#story"), "/powerr*/[1] becomes 1.");
    await page.click("#over-loop");
    assert.match(await textOf(page, "#source .current"), /^for each prime \/k\*\*\*\//);
  });
});

test("the address keeps up with fast play, and a page with no run says how to get one", async () => {
  await withPage(show(example("goldbach"), { input: "" }), async (page) => {
    assert.ok(!await page.isVisible("#no-run"));
    await page.selectOption("#speed", "60");
    await page.click("#play");
    await page.waitForURL(/#step=\d{2}/);
    assert.equal(await textOf(page, "#play"), "Pause");
  });
  await withPage(show(example("goldbach")), async (page) => {
    assert.match(await page.innerText("footer"), /oozly2rs show --run/);
  });
});
