// How the comments in the Rust are set. The text itself stays as the command prints it.
import { Decoration, EditorView } from "@codemirror/view";

/** @import { Text } from "@codemirror/state" */

const quotation = Decoration.line({ class: "quotation" });
const quotedComment = Decoration.line({ class: "quotation of-comment" });
const hidden = Decoration.replace({});

/**
 * A lesson is wrapped for a wide editor, and would be ragged in a narrow pane. So its lines are
 * joined, by hiding all between them but one space.
 * @param {Text} rust
 */
function decorationsOf(rust) {
  const decorations = [];
  let isInLesson = false;
  for (let number = 1; number <= rust.lines; number++) {
    const { from, text } = rust.line(number);
    const continuation = /^ *\/\/ {2}(?= \S)/.exec(text);
    if (isInLesson && continuation) {
      decorations.push(hidden.range(from - 1, from + continuation[0].length));
      continue;
    }
    isInLesson = /^ *\/\/ - /.test(text);
    if (/^ *\/\/ > *\/\//.test(text)) decorations.push(quotedComment.range(from));
    else if (/^ *\/\/ >/.test(text)) decorations.push(quotation.range(from));
  }
  return Decoration.set(decorations, true);
}

export const rustComments = EditorView.decorations.compute(["doc"], (state) => decorationsOf(state.doc));
