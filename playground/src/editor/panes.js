// The program, its messages and its Rust, kept in step with each other.
import { button, byId, control } from "../dom.js";
import { Analyser } from "../engine/analyser.js";
import { Engine } from "../engine/engine.js";
import { copyOnClick, download } from "../exporting.js";
import { showNotice } from "../notice.js";
import { Counterparts } from "./counterparts.js";
import { messageCard } from "./message-card.js";
import { listFailure, listMessages } from "./message-list.js";
import { ProgramEditor } from "./program-editor.js";
import { RustViewer } from "./rust-viewer.js";

/** @import { Analysis, Message, Reply, Source, Style } from "../engine/protocol.js" */
/** @import { Subject } from "./message-card.js" */

export class Panes {
  #drafts = control("drafts", HTMLInputElement);
  #style = control("style", HTMLSelectElement);
  #analyser = new Analyser((reply) => this.#showReply(reply));
  #rust = new RustViewer(byId("translation"), () => this.#followRustCursor());
  /** There are none while the Rust is not that of the present text. @type {Counterparts | null} */
  #counterparts = null;
  #fileName;

  /** @param {{fileName: () => string, onEdit: () => void}} owner */
  constructor({ fileName, onEdit }) {
    this.#fileName = fileName;
    this.editor = new ProgramEditor(byId("program"), {
      onEdit: () => {
        onEdit();
        this.analyse();
      },
      onCursorMove: () => this.#followProgramCursor(),
    });
    this.#drafts.addEventListener("change", () => this.analyse());
    this.#style.addEventListener("change", () => {
      this.#rust.show("");
      this.analyse();
    });
    button("make-strict").addEventListener("click", () => this.#makeStrict());
    copyOnClick(button("copy-program"), () => this.editor.text);
    copyOnClick(button("copy-rust"), () => this.#rust.text);
    button("download-program").addEventListener("click", () => download(fileName(), this.editor.text));
    button("download-rust").addEventListener("click", () => download(fileName().replace(/oozm$/, "rs"), this.#rust.text));
  }

  /** @returns {Source} */
  get source() {
    return { name: this.#fileName(), text: this.editor.text, acceptsDrafts: this.#drafts.checked };
  }

  /** @param {string} text Of another program. */
  open(text) {
    this.editor.open(text);
    this.#rust.show("");
    byId("messages").replaceChildren();
    this.analyse();
  }

  analyse() {
    this.#counterparts = null;
    this.#offerRust(false);
    byId("translation-panel").ariaBusy = "true";
    this.#analyser.analyse(this.source, /** @type {Style} */ (this.#style.value));
  }

  /** @param {Reply<Analysis>} reply */
  #showReply(reply) {
    const analysis = reply.kind === "answer" ? reply.answer : { pieces: [], messages: [], translation: null };
    const subject = this.#subject();
    const render = (/** @type {Message} */ message) => messageCard(message, subject);
    this.editor.colour(analysis.pieces);
    this.editor.underline(analysis.messages, render);
    if (reply.kind === "failure") listFailure(reply.reason);
    else listMessages(analysis, render);
    this.#showTranslation(analysis);
    byId("translation-panel").ariaBusy = "false";
  }

  /** @param {Analysis} analysis */
  #showTranslation({ pieces, messages, translation }) {
    const hadRust = this.#rust.text !== "";
    if (translation) {
      this.#rust.show(translation.rust);
      this.#counterparts = new Counterparts(pieces, translation);
      if (!hadRust) this.#rust.revealFirstFunction();
    }
    this.#followProgramCursor();
    byId("outdated").hidden = translation !== null;
    byId("outdated").textContent = hadRust ? "This Rust is from before the errors" : "There is no Rust yet: see the messages";
    this.#offerRust(translation !== null);
    // With drafts refused, what makes a draft shows as errors, and `fix` may well mend those.
    const mayBeDraft = !this.#drafts.checked && messages.length > 0;
    button("make-strict").disabled = !(translation?.needsFixing ?? mayBeDraft);
  }

  /** @param {boolean} isCurrent Only the Rust of the present text can be copied or downloaded. */
  #offerRust(isCurrent) {
    button("copy-rust").disabled = !isCurrent;
    button("download-rust").disabled = !isCurrent;
  }

  /**
   * The offsets in a message hold only for the text as it is now, so its buttons do nothing once
   * that has changed. The next analysis replaces them.
   * @returns {Subject}
   */
  #subject() {
    const { editor } = this;
    const { text } = editor;
    const lineNumberAt = editor.lineFinder();
    return {
      lineOf: (label) => lineNumberAt(label.from),
      textOf: (label) => text.slice(label.from, label.to),
      select: (label) => {
        if (editor.text === text) editor.select(label);
      },
      apply: (fix) => {
        if (editor.text === text) editor.edit(fix.edits);
        editor.focus();
      },
    };
  }

  #followProgramCursor() {
    const { ranges = [], lines = [] } = this.#counterparts?.atOffset(this.editor.cursor) ?? {};
    this.editor.lightUp(ranges);
    this.#rust.lightUp(lines);
    this.#rust.reveal(lines);
  }

  #followRustCursor() {
    const { ranges = [], lines = [] } = this.#counterparts?.atLine(this.#rust.cursorLine) ?? {};
    this.editor.lightUp(ranges);
    this.#rust.lightUp(lines);
    if (ranges.length > 0) this.editor.reveal(ranges[0].from);
  }

  async #makeStrict() {
    const { source } = this;
    const engine = new Engine();
    const reply = await engine.ask({ ...source, task: "fix" });
    engine.stop();
    if (reply.kind === "failure") showNotice(reply.reason);
    if (reply.kind !== "answer" || this.editor.text !== source.text) return;
    if ("obstacle" in reply.answer) {
      showNotice(`The program cannot be made strict while it has this error: ${reply.answer.obstacle}.`);
      return;
    }
    this.editor.edit(reply.answer.edits);
    this.editor.focus();
  }
}
