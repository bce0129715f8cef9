// The tour and the examples, as the menu has them.
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { textOf } from "../src/run/bytes.js";

/** @import { Example } from "../src/programs/library.js" */

const EXAMPLES_FOLDER = fileURLToPath(new URL("../../examples", import.meta.url));

/**
 * A program of the tour has its number in its name, and starts with a comment such as "// Hello. ".
 * @param {string} stem
 * @param {string} text
 */
function tourTitle(stem, text) {
  const topic = /^\/\/ ([^.\n]+)\./.exec(text)?.[1];
  if (!topic) throw new Error(`${stem}.oozm does not start with its topic`);
  return `${parseInt(stem, 10)}. ${topic}`;
}

/**
 * @param {Example["kind"]} kind
 * @param {string} folder
 * @returns {Example[]}
 */
function examplesIn(kind, folder) {
  const fileNames = readdirSync(folder).filter((name) => name.endsWith(".oozm")).sort();
  return fileNames.map((fileName) => {
    const stem = basename(fileName, ".oozm");
    const text = readFileSync(join(folder, fileName), "utf8");
    const inputPath = join(folder, `${stem}.in`);
    const input = existsSync(inputPath) ? textOf(readFileSync(inputPath)) : "";
    const title = kind === "tour" ? tourTitle(stem, text) : stem;
    return { kind, id: `${kind}/${stem}`, title, fileName, original: { text, input } };
  });
}

export function readExamples() {
  return [...examplesIn("tour", join(EXAMPLES_FOLDER, "tour")), ...examplesIn("example", EXAMPLES_FOLDER)];
}
