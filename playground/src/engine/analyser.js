// Keeps an analysis in step with a text that changes faster than it can be analysed.
import { Engine } from "./engine.js";

/** @import { Analysis, Reply, Source, Style } from "./protocol.js" */

/** An analysis that is out of date may go on for this long, since a new worker takes time to start. */
const PATIENCE_MILLISECONDS = 500;

export class Analyser {
  #engine = new Engine();
  #onReply;
  /** What to analyse next. @type {(Source & {style: Style}) | null} */
  #waiting = null;
  #isBusy = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #patience;

  /** @param {(reply: Reply<Analysis>) => void} onReply Only ever hears about the latest text. */
  constructor(onReply) {
    this.#onReply = onReply;
  }

  /**
   * @param {Source} source
   * @param {Style} style
   */
  analyse(source, style) {
    this.#waiting = { ...source, style };
    if (this.#isBusy) this.#patience ??= setTimeout(() => this.#engine.stop(), PATIENCE_MILLISECONDS);
    else this.#catchUp();
  }

  async #catchUp() {
    while (this.#waiting) {
      const request = this.#waiting;
      this.#waiting = null;
      this.#isBusy = true;
      const reply = await this.#engine.ask({ ...request, task: "analyse" });
      this.#isBusy = false;
      clearTimeout(this.#patience);
      this.#patience = undefined;
      if (!this.#waiting) return this.#onReply(reply);
    }
  }
}
