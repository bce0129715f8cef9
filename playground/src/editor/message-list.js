// The pane that lists a program's errors and warnings.
import { byId, counted, make, setText } from "../dom.js";

/** @import { Analysis, Message } from "../engine/protocol.js" */

/** The rest are still underlined. */
const MAX_LISTED = 30;

/** The tour invites mistakes "to see the message", and a draft may make some of those. */
const ABOUT_DRAFTS = "This is a draft, which the language proper would refuse. "
  + "Switch off “Accept drafts” to see why, or press “Make strict” to have it rewritten.";

/** @param {Analysis} analysis */
function verdictOn({ messages, translation }) {
  const errors = messages.filter(({ severity }) => severity === "error").length;
  const warnings = messages.length - errors;
  const parts = [errors > 0 ? counted(errors, "error") : "No errors"];
  if (warnings > 0) parts.push(counted(warnings, "warning"));
  if (translation?.needsFixing) parts.push("as a draft");
  return parts.join(", ");
}

/**
 * @param {Analysis} analysis
 * @param {(message: Message) => HTMLElement} render
 */
export function listMessages(analysis, render) {
  const { messages, translation } = analysis;
  setText(byId("verdict"), verdictOn(analysis));
  byId("messages").replaceChildren(...messages.slice(0, MAX_LISTED).map(render));
  if (messages.length > MAX_LISTED) {
    byId("messages").append(make("p", "hint", `The editor underlines ${messages.length - MAX_LISTED} more.`));
  }
  if (translation?.needsFixing) byId("messages").append(make("p", "hint", ABOUT_DRAFTS));
}

/** @param {string} reason Why there is no analysis. */
export function listFailure(reason) {
  setText(byId("verdict"), "Not translated");
  byId("messages").replaceChildren(make("p", "message error", reason));
}
