// What the tests of every editor need.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

const root = mkdtempSync(join(tmpdir(), "oozly editor "));
after(() => rmSync(root, { recursive: true, maxRetries: 10 }));

export function newFolder() {
  return mkdtempSync(join(root, "a-"));
}

/**
 * The lines that the manual gives for setting an editor up.
 * @param {string} language
 */
export function setUpLines(language) {
  const page = readFileSync(new URL("../../docs/editors.md", import.meta.url), "utf8");
  return page.split(`\`\`\`${language}\n`)[1].split("```")[0];
}

/**
 * @param {() => unknown} ask
 * @param {unknown} expected
 */
export async function eventually(ask, expected) {
  for (let tries = 0; tries < 600 && !isDeepStrictEqual(await ask(), expected); tries++) await setTimeout(50);
  assert.deepEqual(await ask(), expected);
}
