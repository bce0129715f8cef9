// The program that is open: where it comes from, and where its changes go.
import { button, byId } from "./dom.js";
import { Panes } from "./editor/panes.js";
import { hideNotice, showNotice } from "./notice.js";
import * as library from "./programs/library.js";
import { unpack } from "./programs/link.js";
import { Menu } from "./programs/menu.js";
import { InputBox } from "./run/input.js";
import { Runner } from "./run/runner.js";

/** @import { Contents } from "./programs/contents.js" */
/** @import { Program } from "./programs/library.js" */

/** @type {Contents} */
const NEW_CONTENTS = { text: 'dynast(1) <->\n  write "Hello!\\n"\n', input: "" };

export class Workbench {
  #program = library.lastOpened();
  #input = new InputBox(() => this.#save());
  #menu = new Menu((program) => this.#open(program));
  #panes = new Panes({ fileName: () => this.#program.fileName, onEdit: () => this.#save() });
  #runner = new Runner();
  /** Whether the text is being replaced by what is saved already. */
  #isRestoring = false;

  /** @returns {Contents} */
  get contents() {
    return { text: this.#panes.editor.text, input: this.#input.text };
  }

  run() {
    this.#runner.run(this.#panes.source, this.#input.text);
  }

  record() {
    this.#runner.record(this.#panes.source, this.#input.text);
  }

  stop() {
    this.#runner.stop();
  }

  /** Opens the link that is in the address, or else the program that was open last. */
  async followAddress() {
    const fragment = location.hash;
    if (!fragment) return this.#open(library.lastOpened());
    const link = await unpack(fragment);
    if (location.hash !== fragment) return;
    if ("contents" in link) return this.#show(library.SHARED_PROGRAM, link.contents);
    this.#open(library.lastOpened());
    showNotice(link.problem);
  }

  startNew() {
    const program = library.newProgram();
    library.save(program, NEW_CONTENTS);
    this.#open(program);
    this.#panes.editor.focus();
  }

  /** Takes an example back to how it came. Undo brings the edited text back. */
  reset() {
    if (!library.isExample(this.#program)) return;
    library.forget(this.#program);
    this.#restore(this.#program.original);
    this.#panes.editor.focus();
  }

  delete() {
    if (!confirm(`Delete ${this.#program.title}? This cannot be undone.`)) return;
    library.forget(this.#program);
    const programs = library.allPrograms();
    this.#open(programs.findLast(({ kind }) => kind === "own") ?? programs[0]);
  }

  /**
   * Takes over what another tab has saved, so that the next key here does not overwrite it.
   * @param {string} key
   */
  followOtherTab(key) {
    const contents = key === this.#program.id ? library.contentsOf(this.#program) : null;
    if (contents) this.#restore(contents);
    else this.#showControls();
  }

  /** @param {Program} program */
  #open(program) {
    this.#show(program, library.contentsOf(program) ?? NEW_CONTENTS);
    library.rememberOpened(program);
  }

  /**
   * @param {Program} program
   * @param {Contents} contents
   */
  #show(program, { text, input }) {
    this.#program = program;
    this.#input.text = input;
    this.#panes.open(text);
    this.#runner.reset();
    this.#showControls();
    hideNotice();
  }

  /** @param {Contents} contents */
  #restore({ text, input }) {
    this.#isRestoring = true;
    this.#panes.editor.replaceText(text);
    this.#isRestoring = false;
    this.#input.text = input;
    this.#showControls();
  }

  #save() {
    if (this.#isRestoring) return;
    // The first change to what a link has brought makes it one of the visitor's own programs.
    if (this.#program.kind === "shared") {
      this.#program = library.newProgram();
      library.rememberOpened(this.#program);
      this.#panes.analyse();
    }
    library.save(this.#program, this.contents);
    this.#showControls();
  }

  #showControls() {
    this.#menu.show(this.#program);
    byId("program-title").textContent = this.#program.fileName;
    button("reset").hidden = !library.isExample(this.#program);
    button("reset").disabled = !library.isEditedExample(this.#program);
    button("delete").hidden = this.#program.kind !== "own";
  }
}
