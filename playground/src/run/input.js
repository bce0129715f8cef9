// The box that holds a program's input.
import { control } from "../dom.js";

/** A text area turns each carriage return into a line feed, so a text is kept as it came until it is edited. */
export class InputBox {
  #area = control("typed", HTMLTextAreaElement);
  #text = "";

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.#area.addEventListener("input", () => {
      this.#text = this.#area.value;
      onEdit();
    });
  }

  get text() {
    return this.#text;
  }

  set text(text) {
    this.#text = text;
    this.#area.value = text;
  }
}
