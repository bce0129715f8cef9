// What the page asks of the crate in `playground/engine`, and what comes back. An offset counts
// units of UTF-16, as the editor does.

/** @typedef {{name: string, text: string, acceptsDrafts: boolean}} Source */

/** The plain form with all its comments, only the quoted source, or none; or the tuned form. */
/** @typedef {"all" | "source" | "none" | "tuned"} Style */

/**
 * @typedef {Source & (
 *   | {task: "analyse", style: Style}
 *   | {task: "fix"}
 *   | {task: "run", input: number[], seed: number}
 *   | {task: "record", input: number[], seed: number}
 * )} Request
 */

/**
 * The answer to each task.
 * @typedef {object} Answers
 * @property {Analysis} analyse
 * @property {{edits: Edit[]} | {obstacle: string}} fix
 * @property {{ending: "halted"} | {ending: "faulted", fault: string} | {ending: "rejected"}} run
 * @property {{ending: "recorded", page: string} | {ending: "rejected"}} record
 */

/** @typedef {{from: number, to: number}} Range */
/** @typedef {Range & {insert: string}} Edit */
/** @typedef {Range & {text: string}} Label */
/** @typedef {{advice: string, edits: Edit[]}} Fix */

/**
 * A lexeme, comment or pragma. Its kind is a class in the style sheet.
 * @typedef {Range & {kind: string}} Piece
 */

/**
 * @typedef {object} Analysis
 * @property {Piece[]} pieces
 * @property {Message[]} messages
 * @property {Translation | null} translation Only a program with no errors has one.
 */

/**
 * @typedef {object} Message
 * @property {"error" | "warning"} severity
 * @property {string} code
 * @property {string} title
 * @property {Label} primary
 * @property {Label[]} related
 * @property {string[]} notes
 * @property {Fix[]} fixes
 * @property {string} explanation
 */

/**
 * A link is a number that some pieces share with the lines of Rust that they became.
 * @typedef {object} Translation
 * @property {string} rust
 * @property {(number | null)[]} linksOfPieces
 * @property {(number | null)[]} linksOfLines
 * @property {boolean} needsFixing Whether the program is accepted only as a draft.
 */

/**
 * The start and the end of a text, and how many characters lie between them.
 * @typedef {{head: string, omitted: number, tail: string}} Excerpt
 */

/**
 * All that a run has printed so far. The command would print the remarks on standard error.
 * @typedef {{kind: "progress", output: Excerpt, remarks: Excerpt}} Progress
 */

/**
 * @template Answer
 * @typedef {{kind: "answer", answer: Answer} | {kind: "failure", reason: string} | {kind: "stopped"}} Reply
 */

export {};
