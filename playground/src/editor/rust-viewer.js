// The pane of Rust, which can be searched and selected but not edited.
import { rustLanguage } from "@codemirror/lang-rust";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { diff } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { DecorationLayer, commonExtensions, reveal } from "./common.js";
import { rustComments } from "./rust-comments.js";

const counterpartLine = Decoration.line({ class: "counterpart" });

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.meta, class: "attribute" },
  { tag: [tags.string, tags.character], class: "string" },
  { tag: [tags.number, tags.bool], class: "number" },
  { tag: [tags.typeName, tags.namespace], class: "type" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.macroName], class: "operator" },
]);

/** Between texts that differ by more than this many characters, the changes that are found may be larger than need be. */
const DIFF_SCAN_LIMIT = 500;

/** Its lines count from 0. */
export class RustViewer {
  #light = new DecorationLayer();
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {() => void} onCursorMove
   */
  constructor(parent, onCursorMove) {
    const extensions = [
      commonExtensions("Rust"),
      EditorState.readOnly.of(true),
      // The text has a cursor, but a touch must not bring up a phone's keyboard.
      EditorView.contentAttributes.of({ inputmode: "none" }),
      rustLanguage,
      syntaxHighlighting(colours),
      rustComments,
      this.#light.extension,
      EditorView.updateListener.of(({ selectionSet }) => {
        if (selectionSet) onCursorMove();
      }),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  get cursorLine() {
    const { doc, selection } = this.#view.state;
    return doc.lineAt(selection.main.head).number - 1;
  }

  /**
   * Changes only what differs, so that the pane keeps its place.
   * @param {string} rust
   */
  show(rust) {
    const differences = diff(this.text, rust, { scanLimit: DIFF_SCAN_LIMIT });
    const edits = differences.map(({ fromA, toA, fromB, toB }) => ({ from: fromA, to: toA, insert: rust.slice(fromB, toB) }));
    const changes = this.#view.state.changes(edits);
    this.#view.dispatch({ changes, effects: this.#view.scrollSnapshot().map(changes) });
    // CodeMirror scrolls back to the snapshot when it next measures, unless `reveal` comes first.
    // Asking about the layout makes it measure now.
    this.#view.lineBlockAtHeight(0);
  }

  /** The head of the file is all comments and declarations, so the first function is brought into view. */
  revealFirstFunction() {
    reveal(this.#view, this.text.indexOf("\nfn ") + 1);
  }

  /**
   * Lights the code among these lines, and not their comments.
   * @param {number[]} lines
   */
  lightUp(lines) {
    const decorations = this.#codeAmong(lines).map(({ from }) => counterpartLine.range(from));
    this.#view.dispatch({ effects: this.#light.set(decorations) });
  }

  /** @param {number[]} lines */
  reveal(lines) {
    const [first] = this.#codeAmong(lines);
    if (first) reveal(this.#view, first.from);
  }

  /** @param {number[]} lines */
  #codeAmong(lines) {
    const { doc } = this.#view.state;
    return lines.map((line) => doc.line(line + 1)).filter(({ text }) => !/^ *(\/\/|#\[)/.test(text));
  }
}
