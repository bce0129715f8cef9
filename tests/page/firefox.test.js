// Where Firefox differs: it breaks lines after a slash, and keeps the state of boxes over a reload.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launchFirefox } from "../browsers.js";
import { cleanUp, example, show } from "./support.js";

const browser = await launchFirefox();
after(() => Promise.all([browser.close(), cleanUp()]));

test("in Firefox a run can be stepped, names stay whole, and a reload keeps boxes and panes in agreement", async () => {
  const page = await browser.newPage();
  /** @type {unknown[]} */
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.setViewport({ width: 500, height: 844 });
  await page.goto(pathToFileURL(show(example("goldbach"), { input: "", options: ["--max-steps=200"] })).href);
  await page.click("#forward");
  assert.match(await page.$eval("#story", (story) => story.textContent), /is copied to every odd label/);
  const broken = await page.$$eval("#source .name", (names) => names.filter((name) => name.getClientRects().length > 1).length);
  assert.equal(broken, 0);

  for (const box of ["#untangle", "#plain", "#lessons"]) await page.$eval(box, (element) => /** @type {HTMLElement} */ (element).click());
  // The address follows a step after a moment, and that change must not be taken for the reload.
  await page.waitForFunction(() => location.hash === "#step=2");
  await Promise.all([page.waitForNavigation(), page.evaluate(() => location.reload())]);
  const [boxes, panes] = await page.evaluate(() => [
    ["#untangle", "#plain", "#lessons"].map((box) => document.querySelector(`${box}:checked`) !== null),
    [
      document.querySelector("#source h3") !== null,
      !document.querySelector("#source .name")?.textContent?.startsWith("/"),
      document.querySelector("#rust.terse") === null,
    ],
  ]);
  assert.deepEqual(boxes, panes);
  assert.deepEqual(errors, []);
});
