// A program and its input as the fragment of a link: `#program=`, and then their JSON, compressed
// as zlib does and written in base64url. The checksum of zlib is what shows that a link is damaged.
import { counted } from "../dom.js";
import { parseContents } from "./contents.js";

/** @import { Contents } from "./contents.js" */

const PREFIX = "#program=";
const MAX_FRAGMENT_LENGTH = 64_000;
/** A short link can unpack to a thousand times its length. */
const MAX_UNPACKED_BYTES = 1_000_000;

const LIMITS = `A link may have ${counted(MAX_FRAGMENT_LENGTH, "character")}, which may unpack to ${counted(MAX_UNPACKED_BYTES, "byte")}.`;
const TOO_LARGE_TO_SHARE = { problem: `This program and its input are too large for a link, so download the program instead. ${LIMITS}` };
const TOO_LARGE_TO_OPEN = { problem: `That link is too large to open. ${LIMITS}` };
const DAMAGED = { problem: "That link is damaged, so its program cannot be opened. It may have been cut short when it was copied." };

/**
 * @param {Contents} contents
 * @returns {Promise<{fragment: string} | {problem: string}>}
 */
export async function pack(contents) {
  const json = new Blob([JSON.stringify(contents)]);
  if (json.size > MAX_UNPACKED_BYTES) return TOO_LARGE_TO_SHARE;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const fragment = PREFIX + toBase64Url(new Uint8Array(packed));
  return fragment.length > MAX_FRAGMENT_LENGTH ? TOO_LARGE_TO_SHARE : { fragment };
}

/**
 * @param {string} fragment
 * @returns {Promise<{contents: Contents} | {problem: string}>}
 */
export async function unpack(fragment) {
  if (fragment.length > MAX_FRAGMENT_LENGTH) return TOO_LARGE_TO_OPEN;
  if (!fragment.startsWith(PREFIX)) return DAMAGED;
  const chunks = [];
  try {
    const packed = new Blob([fromBase64Url(fragment.slice(PREFIX.length))]);
    const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
    let size = 0;
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length;
      if (size > MAX_UNPACKED_BYTES) return TOO_LARGE_TO_OPEN;
      chunks.push(chunk.value);
    }
  } catch {
    return DAMAGED;
  }
  const contents = parseContents(await new Blob(chunks).text());
  return contents ? { contents } : DAMAGED;
}

/** @param {Uint8Array} bytes */
function toBase64Url(bytes) {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} text */
function fromBase64Url(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
