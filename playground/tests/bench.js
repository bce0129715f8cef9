// How large the first load is, and how soon the Rust follows a key: `node playground/tests/bench.js`.
import assert from "node:assert/strict";
import { cleanUp, visit } from "./site.js";
import { firstLoadBytes } from "./size.js";
import { fragmentFor } from "./tab.js";

/** @import { Tab } from "./tab.js" */

const KEYS = 100;

/** A draft of 100 lines, with 20 variables, 12 loops and 24 conditions. Its last character is a digit. */
function program() {
  const names = Array.from({ length: 16 }, (_, index) => `/v${index}x*/`);
  const blocks = Array.from({ length: 12 }, (_, index) => {
    const [one, other] = [names[index], names[(index * 7 + 3) % names.length]];
    return `  // Block ${index + 1} fills a part of the list, and prints a letter.
  do ${one} := #read# + ${other} * ${index + 2} ,then
  do for each prime /p*/ below ${index + 20} do
    do /list*/[/at*/ := /at*/ + 1] := ${one} + /p*/ ,then
    do (/empty*/ ? (${one} + minus /p*/) ,then write 46) ,then
    ${other} := ${other} + /list*/[/at*/] ,then
  do (if? not? to? cvt? /empty*/ ? ${other} ,then write ${index + 65}) ,then
  do write " and " ,then`;
  });
  return `VARIABLES ARE p /p*/, i /at*/, a /list*/, a /empty*/,\n  i ${names.join(", i ")}.\ndynast(1) <->\n${blocks.join("\n")}\n  write 10`;
}

/**
 * The milliseconds from a key's going down until the frame with its Rust has been painted.
 * @param {Tab} tab
 * @param {"0" | "Backspace"} key
 */
async function timeKey(tab, key) {
  const timing = await tab.page.evaluateHandle(() => ({
    milliseconds: new Promise((resolve) => {
      const panel = /** @type {HTMLElement} */ (document.getElementById("translation-panel"));
      let start = 0;
      addEventListener("keydown", ({ timeStamp }) => (start = timeStamp), { once: true, capture: true });
      const observer = new MutationObserver(() => {
        if (panel.ariaBusy === "true") return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
      });
      observer.observe(panel, { attributes: true });
    }),
  }));
  await tab.page.keyboard.press(key);
  const milliseconds = Number(await timing.evaluate(({ milliseconds }) => milliseconds));
  assert.match(await tab.textOf("#translation .counterpart"), key === "0" ? /d"/ : /\\n"/);
  return milliseconds;
}

console.log(`first load: ${(firstLoadBytes() / 1e6).toFixed(2)} MB with gzip`);

try {
  await visit(async (tab) => {
    assert.equal(program().split("\n").length, 100);
    await tab.follow(fragmentFor(program()));
    await tab.page.focus("#program .cm-content");
    await tab.pressWithControl("End");
    const times = [];
    for (let count = 0; count < KEYS; count++) times.push(await timeKey(tab, count % 2 === 0 ? "0" : "Backspace"));
    times.sort((one, other) => one - other);
    const [median, slow] = [times[KEYS * 0.5], times[KEYS * 0.95]].map(Math.round);
    console.log(`a key, until its Rust is painted: ${median} ms at the median, and ${slow} ms at the 95th percentile`);
  });
} finally {
  await cleanUp();
}
