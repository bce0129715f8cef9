// What is saved of a program, and what a link carries.

/** @typedef {{text: string, input: string}} Contents */

/**
 * Gives nothing unless `json` has just that shape, since anyone can write a link or a stored value.
 * @param {string} json
 * @returns {Contents | null}
 */
export function parseContents(json) {
  try {
    const { text, input } = JSON.parse(json);
    return typeof text === "string" && typeof input === "string" ? { text, input } : null;
  } catch {
    return null;
  }
}
