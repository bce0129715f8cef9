// Shows a recorded run. The page is the very one that `oozly2rs show --run` writes.
import { control, make } from "../dom.js";

const dialog = control("steps", HTMLDialogElement);

// The page sends this when Escape is pressed in it.
addEventListener("message", ({ data, source }) => {
  if (data === "close" && source === dialog.querySelector("iframe")?.contentWindow) dialog.close();
});

/** @param {string} page Its HTML. */
export function showSteps(page) {
  const frame = make("iframe", "");
  frame.title = "The recorded run";
  // The page has no need of the playground's origin, where the visitor's programs are stored.
  frame.sandbox.add("allow-scripts", "allow-forms");
  // It keeps its step in its own address, which `srcdoc` would not give it.
  frame.src = URL.createObjectURL(new Blob([page], { type: "text/html" }));
  frame.addEventListener("load", () => frame.focus(), { once: true });
  dialog.addEventListener("close", () => {
    frame.remove();
    URL.revokeObjectURL(frame.src);
  }, { once: true });
  // The page measures its panes as it loads, so it must be in view by then.
  dialog.showModal();
  dialog.append(frame);
}
