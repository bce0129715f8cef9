// The page's side of a worker. Whatever goes wrong in there, the page only gets a reply that says so.
import { counted } from "../dom.js";

/** @import { Answers, Progress, Reply, Request } from "./protocol.js" */

/** The page's own thread colours a program and shows its Rust, and a longer one would stall it. */
const MAX_PROGRAM_LENGTH = 250_000;

// Both of these are got once, so that a page which has loaded needs the network no more.
const workerAddress = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
const compiledModule = fetchModule();

const LOADING_ADVICE = location.protocol === "file:"
  ? "The site cannot be opened as a file: run playground/serve."
  : "Reload the page to try again.";

async function fetchModule() {
  const response = await fetch(ENGINE_FILE);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // `compileStreaming` would refuse a server that does not know the media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** Serves one request at a time, and starts a worker whenever it has none. */
export class Engine {
  /** @type {Worker | null} */
  #worker = null;
  /** Ends the request that is being served. @type {((reply: Reply<never>) => void) | null} */
  #settle = null;

  /**
   * Stops any request that is still being served.
   * @template {Request} Asked
   * @param {Asked} request
   * @param {(progress: Progress) => void} [onProgress]
   * @returns {Promise<Reply<Answers[Asked["task"]]>>}
   */
  async ask(request, onProgress) {
    if (this.#settle) this.stop();
    if (request.text.length > MAX_PROGRAM_LENGTH) {
      const limit = counted(MAX_PROGRAM_LENGTH, "character");
      return { kind: "failure", reason: `The playground takes programs of up to ${limit}. The command oozly2rs takes longer ones.` };
    }
    const worker = (this.#worker ??= new Worker(workerAddress));
    /** @param {string} reason */
    const fail = (reason) => {
      if (this.#worker === worker) this.#discardWorker({ kind: "failure", reason });
    };
    worker.onerror = (event) => {
      event.preventDefault();
      fail(`The browser could not run the translator (${event.message}).`);
    };
    worker.onmessage = (/** @type {MessageEvent<Progress | Reply<never>>} */ { data }) => {
      if (this.#worker !== worker) return;
      if (data.kind === "progress") onProgress?.(data);
      else if (data.kind === "failure") fail(data.reason);
      else this.#reply(data);
    };
    compiledModule
      .then((module) => worker.postMessage({ module, request }))
      .catch((error) => fail(`The translator could not be loaded (${error.message}). ${LOADING_ADVICE}`));
    return new Promise((resolve) => (this.#settle = resolve));
  }

  /** Ends the worker, whatever it is doing, and so frees its memory. */
  stop() {
    this.#discardWorker({ kind: "stopped" });
  }

  /** @param {Reply<never>} reply */
  #discardWorker(reply) {
    this.#worker?.terminate();
    this.#worker = null;
    this.#reply(reply);
  }

  /** @param {Reply<never>} reply */
  #reply(reply) {
    this.#settle?.(reply);
    this.#settle = null;
  }
}
