// The dialog that hands out a link.
import { button, control } from "../dom.js";
import { copyOnClick } from "../exporting.js";
import { showNotice } from "../notice.js";
import { pack } from "./link.js";

/** @import { Contents } from "./contents.js" */

const linkBox = control("link", HTMLInputElement);
linkBox.addEventListener("focus", () => linkBox.select());
copyOnClick(button("copy-link"), () => linkBox.value);

/** @param {Contents} contents */
export async function share(contents) {
  const link = await pack(contents);
  if ("problem" in link) return showNotice(link.problem);
  linkBox.value = new URL(link.fragment, location.href).href;
  control("sharing", HTMLDialogElement).showModal();
}
