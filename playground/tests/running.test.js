// Running a program, stopping it, and stepping through it.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { command } from "./command.js";
import { cleanUp, visit } from "./site.js";
import { fragmentFor } from "./tab.js";

/** @import { Tab } from "./tab.js" */

after(cleanUp);

const FOR_AGES = "for each prime /p*/ below 1000000000000000 do";

/**
 * Checks that the playground still has this program, and can go on to translate and run another.
 * @param {Tab} tab
 * @param {string} program
 */
async function assertUnharmed(tab, program) {
  assert.equal(await tab.copy("program"), program);
  await tab.write("dynast(1) <-> write 65");
  assert.deepEqual(await tab.run(), { status: "Finished", output: "A", remarks: "", trouble: "" });
}

test("a first visit runs at one click, and next and previous go through the tour", () => visit(async (tab) => {
  assert.equal((await tab.run()).output, "Hi!\n");
  assert.ok(await tab.page.$("#previous:disabled"));
  await tab.click("#next");
  await tab.click("#next");
  await tab.click("#previous");
  assert.equal(await tab.textOf("#menu :checked"), "2. Arithmetic");
  assert.match(await tab.textOf("#program"), /\/\/ Arithmetic\./);
  assert.equal(await tab.textOf("#written"), "");
}));

test("a run reads the input box, and Ctrl+Enter starts it without changing the text", () => visit(async (tab) => {
  const program = "dynast(1) <-> write (#read# + 1) + write #read#";
  await tab.page.type("#typed", "aé");
  await tab.write(program);
  await tab.pressWithControl("Enter");
  assert.equal((await tab.ending()).output, "bé");
  assert.equal(await tab.copy("program"), program);
}));

test("output shows while a silent loop goes on, and Stop ends it", () => visit(async (tab) => {
  // There is more output than is passed on at once, so its end has to be sent from within the loop.
  const program = `VARIABLES ARE p /p*/, i /n*/. dynast(1) <->
    do for each prime /p*/ below 30000 do write 46 ,then do write "end" ,then
    do ${FOR_AGES} /n*/ := /n*/ + /p*/ ,then write /n*/`;
  await tab.follow(fragmentFor(program));
  await tab.page.click("#start");
  await tab.waitForText("#written", /^\.{3245}end$/);
  assert.equal(await tab.textOf("#run-status"), "Running…");
  await tab.page.click("#stop");
  assert.equal((await tab.ending()).status, "Stopped");
  await assertUnharmed(tab, program);
}));

test("a flood keeps its start and its end, and one can type meanwhile", () => visit(async (tab) => {
  await tab.follow(fragmentFor(`VARIABLES ARE p /p*/. dynast(1) <-> do write "start" ,then ${FOR_AGES} write "${"😀x".repeat(50)}" + write minus 1`));
  await tab.page.click("#start");
  await tab.waitForText("#written .omission", /^\d+(,\d{3}){2,} characters left out$/);
  await tab.write("dynast(1) <-> write 66");
  assert.match(await tab.copy("rust") ?? "", /rt\.print\("B"\)/);
  await tab.page.click("#stop");
  const { status, output, remarks } = await tab.ending();
  assert.equal(status, "Stopped");
  assert.ok(output.startsWith("start😀x") && output.isWellFormed() && output.length < 56_000);
  assert.ok(remarks.includes("left out") && remarks.length < 3000);
}));

test("opening another program ends the run", () => visit(async (tab) => {
  await tab.choose("#menu", "example/goldbach");
  await tab.page.click("#start");
  await tab.waitForText("#written", /^4 = 2 \+ 2/);
  await tab.click("#next");
  assert.ok(await tab.page.$("#stop:disabled"));
  assert.equal((await tab.run()).output, "Hello, Oozlybub!\n");
}));

test("a program that takes all the memory is told so", () => visit(async (tab) => {
  const program = `VARIABLES ARE p /p*/, i /n*/, a /all*/. dynast(1) <-> do write "before" ,then
    do /n*/ := #read# + 3 ,then do for each prime /p*/ below 70 do /n*/ := /n*/ * /n*/ ,then
    do ${FOR_AGES} /all*/[/p*/] := /n*/ + /p*/ ,then write /all*/[2]`;
  await tab.follow(fragmentFor(program));
  const { status, output, trouble } = await tab.run();
  assert.deepEqual([status, output], ["Failed", "before"]);
  assert.match(trouble, /no more memory/);
  await assertUnharmed(tab, program);
}));

test("a panic in a run or in a translation is reported, and the next one works", () => visit(async (tab) => {
  // No program is known to cause a panic, but a request for an unknown task does.
  const spoilNextRequest = () => tab.page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (/** @type {{request: object}} */ message) {
      Worker.prototype.postMessage = postMessage;
      this.postMessage({ ...message, request: { ...message.request, task: "unknown" } });
    };
  });
  const program = await tab.copy("program") ?? "";
  await spoilNextRequest();
  assert.match((await tab.run()).trouble, /a bug in oozly2rs: it panicked/);
  await spoilNextRequest();
  await tab.choose("#style", "none");
  assert.match(await tab.textOf("#messages"), /a bug in oozly2rs: it panicked/);
  await assertUnharmed(tab, program);
}));

test("a translator that cannot be loaded gets a message, and the text is still there", () => visit(async (tab) => {
  assert.match(await tab.textOf("#messages"), /could not be loaded \(status 404\)/);
  assert.match((await tab.run()).trouble, /could not be loaded/);
  assert.match(await tab.copy("program") ?? "", /^\/\/ Hello/);
}, (page) => page.evaluateOnNewDocument(() => {
  const { fetch } = window;
  window.fetch = () => fetch("missing.wasm");
})));

test("stepping opens the page of `oozly2rs show --run`, which works by its keys and its forms", () => visit(async (tab) => {
  const program = { name: "shared.oozm", contents: "VARIABLES ARE i /n*/. dynast(1) <-> do /n*/ := #read# ,then write /n*/" };
  await tab.follow(fragmentFor(program.contents, "x"));
  const frame = await tab.stepThrough();
  const waitForStory = (/** @type {string} */ story) => frame.waitForFunction((story) => document.getElementById("story")?.textContent === story, {}, story);
  await frame.waitForFunction(() => document.hasFocus());
  await tab.page.keyboard.press("ArrowRight");
  await waitForStory('It reads "x".');
  await frame.focus("#step");
  await tab.pressWithControl("a");
  await tab.page.keyboard.type("4\n");
  await waitForStory('It writes "x".');

  const shown = JSON.parse(await frame.$eval("#data", (data) => data.textContent));
  const options = ["show", "--draft", "--run", "--input=-", `--seed=${shown.run.seed}`, "-o", "-"];
  const { output } = await command(options, program, { input: Buffer.from("x") });
  assert.deepEqual(shown, JSON.parse(/application\/json">(.*?)<\/script>/s.exec(output)?.[1] ?? ""));

  await tab.page.keyboard.press("Escape");
  await tab.page.waitForFunction(() => !document.querySelector("iframe"));
  await assertUnharmed(tab, program.contents);
}));

test("stepping repeats the random numbers of the last run, and cuts an endless one off", () => visit(async (tab) => {
  await tab.follow(fragmentFor("VARIABLES ARE a /empty*/. dynast(1) <-> write (100000 + (/empty*/ ? 1 ,then 0))"));
  const { output } = await tab.run();
  const random = await tab.stepThrough();
  await random.$eval("#last", (button) => /** @type {HTMLElement} */ (button).click());
  assert.equal(await random.$eval("#output", (pane) => pane.textContent), output);
  await tab.page.click("#close-steps");
  await tab.page.waitForFunction(() => !document.querySelector("iframe"));

  await tab.choose("#menu", "tour/16-for-ever");
  const endless = await tab.stepThrough();
  assert.equal(await endless.$eval("#count:not([href])", (count) => count.textContent), "Step 1 of 100,000");
}));
