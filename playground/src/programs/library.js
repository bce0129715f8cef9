// The programs that can be opened. Each is saved by itself, so opening one never displaces another.
import { showNotice } from "../notice.js";
import { parseContents } from "./contents.js";
import * as storage from "./storage.js";

/** @import { Contents } from "./contents.js" */

/**
 * @typedef {object} Listing
 * @property {string} id Its key in the storage, and its value in the menu.
 * @property {string} title
 * @property {string} fileName
 */

/** @typedef {Listing & {kind: "tour" | "example", original: Contents}} Example */
/** @typedef {Example | Listing & {kind: "own"} | Listing & {kind: "shared"}} Program */

const LAST_OPENED_KEY = "last-opened";
const OWN_ID = /^own\/(\d+)$/;

/** What a link has brought. It is not saved, since the link still has it. @type {Program} */
export const SHARED_PROGRAM = { kind: "shared", id: "shared", title: "Shared program", fileName: "shared.oozm" };

/**
 * @param {number} number
 * @returns {Program}
 */
function ownProgram(number) {
  return { kind: "own", id: `own/${number}`, title: `Program ${number}`, fileName: `program-${number}.oozm` };
}

function ownNumbers() {
  const numbers = storage.keys().flatMap((key) => OWN_ID.exec(key)?.[1] ?? []);
  return numbers.map(Number).sort((one, other) => one - other);
}

/** In the order of the menu. @returns {Program[]} */
export function allPrograms() {
  return [...EXAMPLES, ...ownNumbers().map(ownProgram)];
}

/** One that has no contents until it is saved. */
export function newProgram() {
  return ownProgram((ownNumbers().at(-1) ?? 0) + 1);
}

/**
 * @param {Program} program
 * @returns {program is Example}
 */
export function isExample(program) {
  return program.kind === "tour" || program.kind === "example";
}

/** @param {Program} program */
export function isEditedExample(program) {
  return isExample(program) && storage.read(program.id) !== null;
}

/**
 * Gives nothing for a program that has been deleted.
 * @param {Program} program
 */
export function contentsOf(program) {
  return parseContents(storage.read(program.id) ?? "") ?? (isExample(program) ? program.original : null);
}

/**
 * @param {Program} program
 * @param {Contents} contents
 */
export function save(program, contents) {
  // An example that is as it was needs no copy, and so follows later versions of the site.
  if (isExample(program) && contents.text === program.original.text && contents.input === program.original.input) {
    storage.remove(program.id);
  } else if (!storage.write(program.id, JSON.stringify(contents))) {
    showNotice("The browser's storage is full or switched off, so this text will not outlast the page. Download it to keep it.");
  }
}

/** @param {Program} program */
export function forget(program) {
  storage.remove(program.id);
}

/**
 * The program that this tab had open, or else the last one that any tab opened, or else the first.
 * @returns {Program}
 */
export function lastOpened() {
  const programs = allPrograms();
  const withId = (/** @type {unknown} */ wanted) => programs.find(({ id }) => id === wanted);
  return withId(history.state) ?? withId(storage.read(LAST_OPENED_KEY)) ?? programs[0];
}

/**
 * Also takes any link out of the address, which would otherwise be opened again by a reload.
 * @param {Program} program
 */
export function rememberOpened(program) {
  history.replaceState(program.id, "", location.pathname + location.search);
  storage.write(LAST_OPENED_KEY, program.id);
}
