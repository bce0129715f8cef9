// The border with WebAssembly. `playground/engine/src/host.rs` is its other side.

/** @import { Reply, Request } from "./protocol.js" */

/**
 * Follows a run. The bytes that it is given are valid only during the call.
 * @typedef {object} Listener
 * @property {(bytes: Uint8Array) => void} onOutput
 * @property {(bytes: Uint8Array) => void} onRemark
 * @property {() => void} onTurn Is called often while the program computes.
 */

const Channel = { ANSWER: 0, PANIC: 1, OUTPUT: 2, REMARKS: 3 };

/** An instance answers one request after another, but none after a failure. */
export class Instance {
  #exports;
  #listener;
  #request = new Uint8Array();
  #answer = "";
  #panic = "";

  /**
   * @param {WebAssembly.Module} module
   * @param {Listener} listener
   */
  constructor(module, listener) {
    const host = {
      copy_request: (/** @type {number} */ start) => this.#bytes(start, this.#request.length).set(this.#request),
      send: this.#receive.bind(this),
      take_turn: () => listener.onTurn(),
    };
    const { exports } = new WebAssembly.Instance(module, { host });
    this.#exports = /** @type {{memory: WebAssembly.Memory, serve: (length: number) => void}} */ (exports);
    this.#listener = listener;
  }

  /**
   * @param {Request} request
   * @returns {Reply<unknown>}
   */
  serve(request) {
    // Half of a surrogate pair is no character, and its stand-in has the same length.
    const json = JSON.stringify({ ...request, text: request.text.toWellFormed() });
    this.#request = new TextEncoder().encode(json);
    try {
      this.#exports.serve(this.#request.length);
      return { kind: "answer", answer: JSON.parse(this.#answer) };
    } catch (error) {
      return { kind: "failure", reason: this.#reasonFor(error) };
    }
  }

  /**
   * @param {number} start
   * @param {number} length
   */
  #bytes(start, length) {
    return new Uint8Array(this.#exports.memory.buffer, start, length);
  }

  /**
   * @param {number} channel
   * @param {number} start
   * @param {number} length
   */
  #receive(channel, start, length) {
    const bytes = this.#bytes(start, length);
    switch (channel) {
      case Channel.ANSWER:
        this.#answer = new TextDecoder().decode(bytes);
        break;
      case Channel.PANIC:
        this.#panic = new TextDecoder().decode(bytes);
        break;
      case Channel.OUTPUT:
        this.#listener.onOutput(bytes);
        break;
      case Channel.REMARKS:
        this.#listener.onRemark(bytes);
        break;
    }
  }

  /** @param {unknown} error */
  #reasonFor(error) {
    if (this.#panic) return `This is a bug in oozly2rs: it ${this.#panic}`;
    // Rust aborts with this instruction, and with no panic, when it cannot allocate.
    if (error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message)) {
      return "There is no more memory. The playground allows a program 512 MiB.";
    }
    return `The browser gave up on this program (${error}). The command oozly2rs may still manage it.`;
  }
}
