// The pane of output.
import { byId, counted, make, setText } from "../dom.js";

/** @import { Excerpt, Progress } from "../engine/protocol.js" */

/** A reader who is at most this far from the end is taken to be following it. */
const FOLLOWING_PIXELS = 20;

/** The head and the tail are elements of their own, so that a flood has only the tail laid out anew. */
class ExcerptView {
  #head = make("pre", "");
  #omission = make("p", "omission");
  #tail = make("pre", "");

  /** @param {HTMLElement} parent */
  constructor(parent) {
    parent.append(this.#head, this.#omission, this.#tail);
    this.clear();
  }

  /** @param {Excerpt} excerpt */
  show({ head, omitted, tail }) {
    const isWhole = omitted === 0;
    setText(this.#head, isWhole ? head + tail : head);
    setText(this.#omission, isWhole ? "" : `${counted(omitted, "character")} left out`);
    setText(this.#tail, isWhole ? "" : tail);
    this.#omission.hidden = isWhole;
  }

  clear() {
    this.show({ head: "", omitted: 0, tail: "" });
  }
}

export class OutputPane {
  #written = new ExcerptView(byId("written"));
  #remarks = new ExcerptView(byId("remarks"));
  /** What has come since the last frame. @type {Progress | null} */
  #pending = null;

  /** Goes back to how the pane is before any run. */
  reset() {
    this.#pending = null;
    this.#written.clear();
    this.#remarks.clear();
    byId("invitation").hidden = false;
    byId("trouble").textContent = "";
    byId("run-status").textContent = "";
  }

  /** @param {string} status */
  begin(status) {
    this.reset();
    byId("invitation").hidden = true;
    byId("run-status").textContent = status;
  }

  /** @param {Progress} progress */
  update(progress) {
    if (!this.#pending) requestAnimationFrame(() => this.#followingEnd(() => this.#drawPending()));
    this.#pending = progress;
  }

  /**
   * @param {string} status
   * @param {string} trouble What went wrong, if anything did.
   */
  end(status, trouble = "") {
    this.#followingEnd(() => {
      this.#drawPending();
      byId("trouble").textContent = trouble;
    });
    byId("run-status").textContent = status;
  }

  #drawPending() {
    if (!this.#pending) return;
    this.#written.show(this.#pending.output);
    this.#remarks.show(this.#pending.remarks);
    this.#pending = null;
  }

  /**
   * Keeps the end in view through a change, unless the reader has scrolled away from it.
   * @param {() => void} change
   */
  #followingEnd(change) {
    const pane = byId("printed");
    const isFollowing = pane.scrollHeight - pane.scrollTop - pane.clientHeight <= FOLLOWING_PIXELS;
    change();
    if (isFollowing) pane.scrollTop = pane.scrollHeight;
  }
}
