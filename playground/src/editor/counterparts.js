// Which text of the program goes with which lines of its Rust.

/** @import { Piece, Range, Translation } from "../engine/protocol.js" */

/**
 * Stretches of the program, and the lines of Rust that they became, counted from 0.
 * @typedef {{ranges: Range[], lines: number[]}} Pair
 */

export class Counterparts {
  #pieces;
  #translation;

  /**
   * @param {Piece[]} pieces
   * @param {Translation} translation
   */
  constructor(pieces, translation) {
    this.#pieces = pieces;
    this.#translation = translation;
  }

  /**
   * For the piece that the cursor is in, or else the last one before it, which has just been typed.
   * @param {number} offset
   */
  atOffset(offset) {
    const { linksOfPieces } = this.#translation;
    const index = this.#pieces.findLastIndex(({ from }) => from <= offset);
    const startsHere = this.#pieces[index]?.from === offset;
    const touchesPrevious = startsHere && this.#pieces[index - 1]?.to === offset;
    return this.#pair(linksOfPieces[index] ?? (touchesPrevious ? linksOfPieces[index - 1] : null));
  }

  /** @param {number} line */
  atLine(line) {
    return this.#pair(this.#translation.linksOfLines[line] ?? null);
  }

  /**
   * @param {number | null} link
   * @returns {Pair}
   */
  #pair(link) {
    if (link === null) return { ranges: [], lines: [] };
    const { linksOfPieces, linksOfLines } = this.#translation;
    /** @type {Range[]} */
    const ranges = [];
    for (const [index, { from, to }] of this.#pieces.entries()) {
      if (linksOfPieces[index] !== link) continue;
      if (linksOfPieces[index - 1] === link) ranges[ranges.length - 1].to = to;
      else ranges.push({ from, to });
    }
    const lines = [...linksOfLines.keys()].filter((line) => linksOfLines[line] === link);
    return { ranges, lines };
  }
}
