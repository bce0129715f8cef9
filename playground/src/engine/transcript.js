// What a run has printed, in bounded space.

/** @import { Excerpt } from "./protocol.js" */

/** Keeps the start and the end of a stream of UTF-8. */
export class Transcript {
  #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #headLength;
  #tailLength;
  #head = "";
  #tail = "";
  #omitted = 0;

  /**
   * @param {number} headLength
   * @param {number} tailLength
   */
  constructor(headLength, tailLength) {
    this.#headLength = headLength;
    this.#tailLength = tailLength;
  }

  /** Of all the text so far, kept or not. */
  get length() {
    return this.#head.length + this.#omitted + this.#tail.length;
  }

  /** @param {Uint8Array} bytes */
  add(bytes) {
    this.#addText(this.#decoder.decode(bytes, { stream: true }));
  }

  /** Accounts for a character that the stream has left unfinished. */
  finish() {
    this.#addText(this.#decoder.decode());
  }

  /** @returns {Excerpt} */
  excerpt() {
    this.#trimTail();
    return { head: this.#head, omitted: this.#omitted, tail: this.#tail };
  }

  /** @param {string} text */
  #addText(text) {
    const room = boundaryNear(text, Math.max(this.#headLength - this.#head.length, 0));
    this.#head += text.slice(0, room);
    this.#tail += text.slice(room);
    // Trimming copies the tail, so it is not done for each character.
    if (this.#tail.length > 2 * this.#tailLength) this.#trimTail();
  }

  #trimTail() {
    const excess = boundaryNear(this.#tail, Math.max(this.#tail.length - this.#tailLength, 0));
    this.#omitted += excess;
    this.#tail = this.#tail.slice(excess);
  }
}

/**
 * Moves an offset on if it is within a surrogate pair.
 * @param {string} text
 * @param {number} offset
 */
function boundaryNear(text, offset) {
  const startsPair = (text.codePointAt(offset - 1) ?? 0) > 0xffff;
  return startsPair ? offset + 1 : offset;
}
