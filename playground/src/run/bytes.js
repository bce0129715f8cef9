// A program reads bytes, and the input box holds text. A byte that is not UTF-8 stands there as a
// lone surrogate from U+DC80 to U+DCFF, which is also the number that `#read#` gives for it.

const STRAY_BASE = 0xdc00;
const LONGEST_CHARACTER = 4;

/** @param {string} text */
export function bytesOf(text) {
  const encoder = new TextEncoder();
  return text.split(/([\udc80-\udcff])/u).flatMap((part, index) => {
    const isStray = index % 2 === 1;
    return isStray ? [part.charCodeAt(0) - STRAY_BASE] : [...encoder.encode(part)];
  });
}

/** @param {Uint8Array} bytes */
export function textOf(bytes) {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = new TextEncoder();
  let text = "";
  let offset = 0;
  while (offset < bytes.length) {
    const [character] = decoder.decode(bytes.subarray(offset, offset + LONGEST_CHARACTER));
    const encoded = encoder.encode(character);
    const isValid = encoded.every((byte, index) => byte === bytes[offset + index]);
    text += isValid ? character : String.fromCharCode(STRAY_BASE + bytes[offset]);
    offset += isValid ? encoded.length : 1;
  }
  return text;
}
