// One error or warning as an element. The list of messages and the editor's tooltips both show these.
import { make } from "../dom.js";

/** @import { Fix, Label, Message } from "../engine/protocol.js" */

/**
 * What a card needs of the text that its message is about.
 * @typedef {object} Subject
 * @property {(label: Label) => number} lineOf
 * @property {(label: Label) => string} textOf
 * @property {(label: Label) => void} select
 * @property {(fix: Fix) => void} apply
 */

const MAX_QUOTED_LENGTH = 30;

/** @param {string} source */
function quotation(source) {
  const [firstLine] = source.slice(0, MAX_QUOTED_LENGTH).split("\n");
  return make("code", "", firstLine === source ? source : `${firstLine}…`);
}

/**
 * The front end puts code between backticks.
 * @param {string} text
 */
function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? make("code", "", part) : part));
}

/**
 * A note, or a paragraph of an explanation, may end with a program, which is indented.
 * @param {string} paragraph
 */
function paragraphOf(paragraph) {
  const [words, ...program] = paragraph.split("\n    ");
  const text = make("p", "", ...prose(words.replaceAll("\n", " ")));
  return program.length > 0 ? [text, make("pre", "", program.join("\n"))] : [text];
}

/**
 * @param {string} className
 * @param {(Node | string)[]} children
 * @param {() => void} action
 */
function makeButton(className, children, action) {
  const button = make("button", className, ...children);
  button.addEventListener("click", action);
  return button;
}

/**
 * @param {Message} message
 * @param {Subject} subject
 */
export function messageCard(message, subject) {
  const place = (/** @type {Label} */ label) => makeButton("place", [`line ${subject.lineOf(label)}`], () => subject.select(label));
  const severity = make("b", "", message.severity === "error" ? "Error" : "Warning");
  const heading = make("p", "", severity, " at ", place(message.primary), ": ", ...prose(message.title));
  const card = make("div", `message ${message.severity}`, heading);
  for (const label of [message.primary, ...message.related].filter(({ text }) => text)) {
    card.append(make("p", "", quotation(subject.textOf(label)), " at ", place(label), ": ", ...prose(label.text)));
  }
  for (const note of message.notes) {
    card.append(make("div", "note", ...paragraphOf(note)));
  }
  for (const fix of message.fixes) {
    card.append(makeButton("fix", ["Fix: ", ...prose(fix.advice)], () => subject.apply(fix)));
  }
  const summary = make("summary", "", `Explain ${message.code}`);
  card.append(make("details", "", summary, ...message.explanation.split("\n\n").flatMap(paragraphOf)));
  return card;
}
