// What the program's editor and the Rust's have in common.
import { standardKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { StateEffect, StateField, countColumn } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

/** @import { Range, StateEffectType } from "@codemirror/state" */
/** @import { DecorationSet } from "@codemirror/view" */

/** Deeper indentation would leave a narrow pane no room for the rest of a wrapped line. */
const MAX_HANG_COLUMNS = 16;

/** Decorations that are replaced all at once, and until then move with the text as it is edited. */
export class DecorationLayer {
  /** @type {StateEffectType<DecorationSet>} */
  #replace = StateEffect.define();

  extension = StateField.define({
    create: () => Decoration.none,
    update: (decorations, { effects, changes }) => {
      const replacement = effects.findLast((effect) => effect.is(this.#replace));
      return replacement ? replacement.value : decorations.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });

  /**
   * The effect that makes these the layer's decorations.
   * @param {Range<Decoration>[]} decorations
   */
  set(decorations) {
    return this.#replace.of(Decoration.set(decorations, true));
  }
}

/** A line that is too long goes on below its own start, and not at the margin. */
const hangingIndents = EditorView.decorations.of(({ state, viewport }) => {
  const decorations = [];
  const last = state.doc.lineAt(viewport.to).number;
  for (let number = state.doc.lineAt(viewport.from).number; number <= last; number++) {
    const { from, text } = state.doc.line(number);
    const indent = countColumn(text, state.tabSize, text.length - text.trimStart().length);
    const style = `--hang: ${Math.min(indent, MAX_HANG_COLUMNS) + 2}ch`;
    decorations.push(Decoration.line({ attributes: { style } }).range(from));
  }
  return Decoration.set(decorations);
});

/**
 * Carries out `reveal`, which alone asks for "start". CodeMirror would scroll the whole page as well, and
 * on a phone that takes the other pane out of sight. A line that is in view already stays where it is.
 */
const revealing = EditorView.scrollHandler.of((view, { head }, { y }) => {
  if (y !== "start") return false;
  const { top, bottom } = view.lineBlockAt(head);
  const { scrollTop, clientHeight } = view.scrollDOM;
  const isInView = top >= scrollTop && bottom + view.documentPadding.top <= scrollTop + clientHeight;
  if (!isInView) view.scrollDOM.scrollTop = top - clientHeight / 3;
  return true;
});

/** @param {string} label What a screen reader calls the editor. */
export function commonExtensions(label) {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    hangingIndents,
    revealing,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    keymap.of([...standardKeymap, ...searchKeymap]),
  ];
}

/**
 * Brings the line at `offset` into view, as `revealing` describes.
 * @param {EditorView} view
 * @param {number} offset
 */
export function reveal(view, offset) {
  view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: "start" }) });
}
