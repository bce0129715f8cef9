// The editor in which the program is written. All that it knows of the language comes from an analysis.
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";
import { DecorationLayer, commonExtensions, reveal } from "./common.js";

/** @import { Edit, Message, Piece, Range } from "../engine/protocol.js" */

const counterpartMark = Decoration.mark({ class: "counterpart" });

export class ProgramEditor {
  #light = new DecorationLayer();
  #colours = new DecorationLayer();
  #extensions;
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {{onEdit: () => void, onCursorMove: () => void}} listeners
   */
  constructor(parent, { onEdit, onCursorMove }) {
    this.#extensions = [
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap, { key: "F8", run: nextDiagnostic }]),
      commonExtensions("Program"),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      this.#colours.extension,
      this.#light.extension,
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) onEdit();
        else if (selectionSet) onCursorMove();
      }),
    ];
    this.#view = new EditorView({ parent, extensions: this.#extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  get cursor() {
    return this.#view.state.selection.main.head;
  }

  /** A function that gives an offset's line in the text as it is now, however that changes later. */
  lineFinder() {
    const { doc } = this.#view.state;
    return (/** @type {number} */ offset) => doc.lineAt(offset).number;
  }

  /**
   * Starts afresh, with nothing to undo. This is not an edit.
   * @param {string} text
   */
  open(text) {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTop = 0;
  }

  /**
   * Makes one change, which can be undone by itself.
   * @param {Edit[]} edits
   */
  edit(edits) {
    this.#view.dispatch({ changes: edits, annotations: isolateHistory.of("full") });
  }

  /** @param {string} text */
  replaceText(text) {
    if (text !== this.text) this.edit([{ from: 0, to: this.#view.state.doc.length, insert: text }]);
  }

  focus() {
    this.#view.focus();
  }

  /** @param {Range} range */
  select({ from, to }) {
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.focus();
  }

  /** @param {Piece[]} pieces */
  colour(pieces) {
    const marks = pieces.map(({ from, to, kind }) => Decoration.mark({ class: kind }).range(from, to));
    this.#view.dispatch({ effects: this.#colours.set(marks) });
  }

  /**
   * @param {Message[]} messages
   * @param {(message: Message) => HTMLElement} render Makes what is shown when an underline is pointed at.
   */
  underline(messages, render) {
    const diagnostics = messages.map((message) => ({
      from: message.primary.from,
      to: message.primary.to,
      severity: message.severity,
      message: message.title,
      renderMessage: () => render(message),
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** @param {Range[]} ranges */
  lightUp(ranges) {
    this.#view.dispatch({ effects: this.#light.set(ranges.map(({ from, to }) => counterpartMark.range(from, to))) });
  }

  /** @param {number} offset */
  reveal(offset) {
    reveal(this.#view, offset);
  }
}
