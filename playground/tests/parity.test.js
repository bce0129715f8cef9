// Every example and case has the same Rust, messages and output in the playground as from the command.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { textOf } from "../src/run/bytes.js";
import { command } from "./command.js";
import { cleanUp, visit } from "./site.js";
import { fragmentFor } from "./tab.js";

/** @import { Tab } from "./tab.js" */
/** @typedef {{name: string, contents: Buffer, input: Buffer, isEndless: boolean}} Case */

after(cleanUp);

/** Of a program that never ends, this many bytes of output are compared. */
const ENDLESS_BYTES = 3000;

/** The playground's word for each exit status of `oozly2rs run`. */
const STATUSES = new Map([[0, "Finished"], [1, "Not run"], [3, "Faulted"]]);

/**
 * @param {string} folder
 * @returns {Case[]}
 */
function casesIn(folder) {
  const path = fileURLToPath(new URL(`../../${folder}`, import.meta.url));
  const names = readdirSync(path).filter((name) => name.endsWith(".oozm"));
  assert.ok(names.length > 0);
  return names.map((name) => {
    const beside = (/** @type {string} */ ending) => {
      const file = join(path, name.replace(/oozm$/, ending));
      return existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
    };
    return { name, contents: beside("oozm"), input: beside("in"), isEndless: beside("expect").includes("endless") };
  });
}

/**
 * @param {Tab} tab Has the program open, in the plain form with all its comments.
 * @param {Case} program
 * @param {string[]} options
 */
async function compareTranslations(tab, program, options) {
  const plain = await command(options, program);
  assert.equal(await tab.copy("rust"), plain.status === 0 ? plain.output : undefined);

  const codes = [...plain.errors.matchAll(/^(?:error|warning)\[(.+?)\]/gm)].map(([, code]) => `Explain ${code}`);
  assert.equal(await tab.textOf("#messages summary"), codes.join(""));
  if (plain.status !== 0) return;

  const [tuned] = await Promise.all([command([...options, "-O"], program), tab.choose("#style", "tuned")]);
  assert.equal(await tab.copy("rust"), tuned.output);
}

/**
 * @param {Tab} tab Has the program open.
 * @param {Case} program
 * @param {string[]} options
 */
async function compareRuns(tab, program, options) {
  const { input, isEndless } = program;
  const expected = await command(["run", "--engine=evaluator", ...options], program, { input, enoughBytes: isEndless ? ENDLESS_BYTES : Infinity });
  if (isEndless) {
    await tab.page.click("#start");
    await tab.waitForText("#written", new RegExp(`^[^]{${ENDLESS_BYTES}}`));
    await tab.page.click("#stop");
    const { status, output } = await tab.ending();
    assert.deepEqual([status, output.slice(0, ENDLESS_BYTES)], ["Stopped", expected.output]);
    return;
  }
  const { status, output, remarks, trouble } = await tab.run();
  assert.deepEqual([status, output], [STATUSES.get(expected.status), expected.output]);
  if (status === "Not run") return;
  // The command prints the warnings first, and a blank line after each.
  const said = expected.errors.split("\n\n").at(-1);
  assert.equal(status === "Faulted" ? `${remarks}error: ${trouble}\n` : remarks, said);
}

/**
 * @param {Tab} tab
 * @param {Case} program
 * @param {string[]} options
 */
async function compare(tab, program, options) {
  await tab.choose("#style", "all");
  await compareTranslations(tab, program, options);
  await compareRuns(tab, program, options);
}

test("the tour and the examples, from the menu", (context) => visit(async (tab) => {
  for (const [kind, folder] of [["tour", "examples/tour"], ["example", "examples"]]) {
    for (const example of casesIn(folder)) {
      await context.test(example.name, async () => {
        await tab.choose("#menu", `${kind}/${basename(example.name, ".oozm")}`);
        await compare(tab, example, ["--draft"]);
      });
    }
  }
}));

/**
 * Programs that would show where WebAssembly differs from the command's machine.
 * @type {Record<string, string>}
 */
const AT_THE_LIMITS = {
  "a limit beyond 32 bits": "VARIABLES ARE p /p*/, i /n*/. dynast(1) <-> do for each prime /p**/ below 4294967296 do /n**/ := 65 ,then write /n***/",
  "indexes that differ beyond 32 bits": "VARIABLES ARE a /a*/. dynast(1) <-> do /a**/[1] := 65 ,then do /a***/[4294967297] := 66 ,then write /a*a*/[1] + write /(a)*/[4294967297]",
  "the deepest nesting": `dynast(1) <-> ${"write ".repeat(195)}#read#`,
  "too deep a nesting": `dynast(1) <-> ${"write ".repeat(5000)}#read#`,
};

test("the cases, from links, with drafts refused", (context) => visit(async (tab) => {
  await tab.click("#drafts");
  const atTheLimits = Object.entries(AT_THE_LIMITS).map(([name, text]) => (
    { name, contents: Buffer.from(text), input: Buffer.from("A"), isEndless: false }
  ));
  for (const program of [...casesIn("tests/cases"), ...atTheLimits]) {
    await context.test(program.name, async () => {
      await tab.follow(fragmentFor(program.contents.toString(), textOf(program.input)));
      await compare(tab, { ...program, name: "shared.oozm" }, []);
    });
  }
}));
