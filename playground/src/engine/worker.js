// The script of a worker. It may analyse any number of texts, but runs at most one program.
import { Instance } from "./instance.js";
import { Reporter } from "./reporter.js";

/** @import { Request } from "./protocol.js" */

const reporter = new Reporter((progress) => postMessage(progress));

/** @type {Instance | undefined} */
let instance;

addEventListener("message", (/** @type {MessageEvent<{module: WebAssembly.Module, request: Request}>} */ { data }) => {
  instance ??= new Instance(data.module, reporter);
  const reply = instance.serve(data.request);
  if (data.request.task === "run") reporter.finish();
  postMessage(reply);
});
