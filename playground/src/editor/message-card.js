// One error or warning as an element. The list of messages and the editor's tooltips both show these.
import { make } from "../dom.js";

/** @import { Fix, Label, Message } from "../engine/protocol.js" */

/**
 * What a card needs of the text that its message is about.
 * @typedef {object} Subject
 * @property {(label: Label) => number} lineOf
 * @property {(label: Label) => void} select
 * @property {(fix: Fix) => void} apply
 */

/**
 * The front end puts code between backticks.
 * @param {string} text
 */
function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? make("code", "", part) : part));
}

/**
 * A paragraph of an explanation may end with a program, which is indented.
 * @param {string} paragraph
 */
function paragraphOf(paragraph) {
  const [words, ...program] = paragraph.split("\n    ");
  const elements = [make("p", "", ...prose(words.replaceAll("\n", " ")))];
  if (program.length > 0) elements.push(make("pre", "", program.join("\n")));
  return elements;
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
  const heading = make("b", "", message.severity === "error" ? "Error: " : "Warning: ");
  const card = make("div", `message ${message.severity}`, make("p", "", heading, ...prose(message.title)));
  for (const label of [message.primary, ...message.related]) {
    const place = makeButton("place", [`Line ${subject.lineOf(label)}`], () => subject.select(label));
    card.append(make("p", "", place, ...prose(label.text && `: ${label.text}`)));
  }
  for (const fix of message.fixes) {
    card.append(makeButton("fix", ["Fix: ", ...prose(fix.advice)], () => subject.apply(fix)));
  }
  for (const note of message.notes) {
    card.append(make("p", "note", ...prose(note)));
  }
  const summary = make("summary", "", `Explain ${message.code}`);
  card.append(make("details", "", summary, ...message.explanation.split("\n\n").flatMap(paragraphOf)));
  return card;
}
