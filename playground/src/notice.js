// The strip that tells of something which has no pane of its own, such as a damaged link.
import { button, byId } from "./dom.js";

/** @param {string} text */
export function showNotice(text) {
  byId("notice").hidden = false;
  byId("notice-text").textContent = text;
}

export function hideNotice() {
  byId("notice").hidden = true;
}

button("close-notice").addEventListener("click", hideNotice);
