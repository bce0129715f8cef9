// Passes a run's output to the page as it comes, but never so often that the page falls behind.
import { Transcript } from "./transcript.js";

/** @import { Listener } from "./instance.js" */
/** @import { Progress } from "./protocol.js" */

const REPORT_INTERVAL_MILLISECONDS = 50;

/**
 * Until a run has printed this many characters, each write is reported at once. The program's next
 * operation may take minutes, as on an enormous number, and nothing can be reported during it.
 */
const EAGER_LENGTH = 2000;

/** @implements {Listener} */
export class Reporter {
  #output = new Transcript(50_000, 5000);
  #remarks = new Transcript(2000, 500);
  #send;
  #hasNews = false;
  #lastReportTime = 0;

  /** @param {(progress: Progress) => void} send */
  constructor(send) {
    this.#send = send;
  }

  /** @param {Uint8Array} bytes */
  onOutput(bytes) {
    this.#output.add(bytes);
    this.#hasNews = true;
    this.onTurn();
  }

  /** @param {Uint8Array} bytes */
  onRemark(bytes) {
    this.#remarks.add(bytes);
    this.#hasNews = true;
    this.onTurn();
  }

  onTurn() {
    if (!this.#hasNews) return;
    const isEager = this.#output.length + this.#remarks.length < EAGER_LENGTH;
    if (isEager || performance.now() - this.#lastReportTime >= REPORT_INTERVAL_MILLISECONDS) this.#report();
  }

  /** Reports all that is left, at the end of a run. */
  finish() {
    this.#output.finish();
    this.#report();
  }

  #report() {
    this.#send({ kind: "progress", output: this.#output.excerpt(), remarks: this.#remarks.excerpt() });
    this.#hasNews = false;
    this.#lastReportTime = performance.now();
  }
}
