// What `oozly2rs show` has put in the page. Indexes count from 0, and lines from 1. Labels and
// values are strings, since they may have any size.
"use strict";

/**
 * A lexeme, comment or pragma. Those with the same `link` as a line of Rust became that line.
 * @typedef {object} Piece
 * @property {number} line
 * @property {string} gap The white space before it on its line.
 * @property {string} text
 * @property {string} highlight
 * @property {number | null} stream
 * @property {number | null} link
 * @property {number | null} variable
 * @property {string | null} plain What a draft would have in its place, if that differs.
 */

/**
 * An expression: its first and its last piece, and those of the same stream between them.
 * @typedef {object} Place
 * @property {number} first
 * @property {number} last
 * @property {number | null} link
 */

/**
 * A part of what a condition means. Its `kind` is an operator as Rust has it, or a word.
 * @typedef {object} Term
 * @property {string} kind
 * @property {Term[]} [operands]
 * @property {number} [variable]
 * @property {string} [text] Of a literal.
 */

/**
 * A place where steps happen. If it assigns a whole array, it `copies` that from a variable. A loop's
 * place is its heading, and `end` is the last piece of its body. A condition `givesRandom` if the value of its
 * `,then` is used, so that a nogo makes that a random number.
 * @typedef {Place & {
 *   kind: "round" | "flag" | "write" | "create" | "other",
 *   variable: number | null,
 *   copies?: number | null,
 *   meaning?: Term | null,
 *   isConstant?: boolean,
 *   givesRandom?: boolean,
 *   end?: number,
 * }} Site
 */

/**
 * Either the `start` of a dynast, or something that happens at a `site`.
 * @typedef {object} Step
 * @property {string} [start]
 * @property {number} [site]
 * @property {string} [index] Of the entry that gets the value.
 * @property {string} [value]
 * @property {boolean} [atRest] The value is what a loop leaves in its prime, having skipped the rounds that do nothing.
 * @property {boolean} [go] What a condition turned out to be.
 * @property {string} [read] Empty at the end of the input.
 * @property {string} [code] What `#read#` gave for that.
 * @property {string} [wrote]
 * @property {{source: string, primes: [string, string]}} [copy]
 * @property {{source: string, first: string}} [odd]
 */

/**
 * @typedef {object} Run
 * @property {string} seed
 * @property {Site[]} sites
 * @property {Step[]} steps
 * @property {string} unread The start of the input that is never read.
 * @property {{kind: "halt" | "fault" | "cut", text: string, piece?: number | null}} ending
 */

/**
 * @typedef {object} Variable
 * @property {string} name
 * @property {"i" | "p" | "a" | "b" | "c" | "t" | "z"} type
 * @property {boolean} isGlobal
 * @property {boolean} isFromRust It is a `'name`, and no pattern.
 * @property {string} field
 * @property {string} word What a function calls it.
 * @property {string} plain What a person would.
 * @property {string[]} strings
 * @property {number} automaton Variables of one class share this.
 */

/**
 * @typedef {object} Drawing
 * @property {{x: number, y: number, accepts: boolean, loop: string | null}[]} states
 * @property {{path: string, isBackwards: boolean}[]} arrows
 * @property {{x: number, y: number, text: string}[]} labels
 */

/**
 * @typedef {object} Automaton
 * @property {number} stateCount
 * @property {number} acceptingCount
 * @property {number} edgeCount
 * @property {Drawing | null} drawing
 */

/**
 * @typedef {object} Data
 * @property {string} name
 * @property {[number, string, string, string, number | null, number | null, number | null, string | null][]} pieces
 * @property {number} streamCount
 * @property {string} rust
 * @property {(number | null)[]} rustLinks For each line.
 * @property {Variable[]} variables
 * @property {Automaton[]} automata
 * @property {{label: string, heading: Place, privates: number[]}[]} dynasts
 * @property {Run | null} run
 */

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {Piece[]} */
const pieces = data.pieces.map(([line, gap, text, highlight, stream, link, variable, plain]) => (
  { line, gap, text, highlight, stream, link, variable, plain }
));

/**
 * The indexes of the pieces of a place.
 * @param {Place} place
 */
function piecesOf({ first, last }) {
  const all = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  return all.filter((index) => pieces[index].stream === pieces[first].stream);
}

/**
 * The indexes of `items`, by their keys. An item whose key is null is left out.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number | null} keyOf
 */
function indexesBy(items, keyOf) {
  /** @type {Map<number, number[]>} */
  const groups = new Map();
  items.forEach((item, index) => {
    const key = keyOf(item);
    if (key !== null && !groups.get(key)?.push(index)) groups.set(key, [index]);
  });
  return groups;
}
