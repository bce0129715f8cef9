// Where the playground starts: it ties the page's buttons and events to the workbench.
import { button } from "./dom.js";
import { share } from "./programs/sharing.js";
import { onChangeElsewhere } from "./programs/storage.js";
import { Workbench } from "./workbench.js";

const workbench = new Workbench();

button("new").addEventListener("click", () => workbench.startNew());
button("reset").addEventListener("click", () => workbench.reset());
button("delete").addEventListener("click", () => workbench.delete());
button("start").addEventListener("click", () => workbench.run());
button("stop").addEventListener("click", () => workbench.stop());
button("record").addEventListener("click", () => workbench.record());
button("share").addEventListener("click", () => share(workbench.contents));

// The editor has a use of its own for this key, so it is caught on its way there.
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  workbench.run();
}, { capture: true });

addEventListener("hashchange", () => workbench.followAddress());
onChangeElsewhere((key) => workbench.followOtherTab(key));
workbench.followAddress();
