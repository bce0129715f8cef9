// The menu of programs, with its buttons for the previous and the next one.
import { button, control, make } from "../dom.js";
import { allPrograms, isEditedExample } from "./library.js";

/** @import { Program } from "./library.js" */

/** @type {Record<Program["kind"], string>} */
const HEADINGS = { tour: "The tour", example: "Examples", own: "Yours", shared: "From a link" };

export class Menu {
  #select = control("menu", HTMLSelectElement);
  /** One for each option. @type {Program[]} */
  #programs = [];

  /** @param {(program: Program) => void} onChoice */
  constructor(onChoice) {
    const choose = (/** @type {number} */ distance) => onChoice(this.#programs[this.#select.selectedIndex + distance]);
    this.#select.addEventListener("change", () => choose(0));
    button("previous").addEventListener("click", () => choose(-1));
    button("next").addEventListener("click", () => choose(1));
  }

  /** @param {Program} current */
  show(current) {
    this.#programs = allPrograms();
    // It may have come from a link, or have been deleted in another tab.
    if (!this.#programs.some(({ id }) => id === current.id)) this.#programs.push(current);

    this.#select.replaceChildren();
    for (const [kind, heading] of Object.entries(HEADINGS)) {
      const group = make("optgroup", "");
      group.label = heading;
      for (const program of this.#programs.filter((program) => program.kind === kind)) {
        group.append(new Option(isEditedExample(program) ? `${program.title} (edited)` : program.title, program.id));
      }
      if (group.hasChildNodes()) this.#select.append(group);
    }
    this.#select.value = current.id;
    button("previous").disabled = this.#select.selectedIndex === 0;
    button("next").disabled = this.#select.selectedIndex === this.#programs.length - 1;
  }
}
