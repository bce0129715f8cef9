// Running a program, or recording a run of it, in a worker that can be ended at any moment.
import { button, byId } from "../dom.js";
import { Engine } from "../engine/engine.js";
import { bytesOf } from "./bytes.js";
import { OutputPane } from "./output.js";
import { showSteps } from "./steps.js";

/** @import { Answers, Reply, Source } from "../engine/protocol.js" */

function randomSeed() {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}

export class Runner {
  #output = new OutputPane();
  /** That of the run that is going on. @type {Engine | null} */
  #engine = null;
  /** A recording uses the seed of the last run, so that it shows how that run's output came about. */
  #seed = randomSeed();

  /**
   * @param {Source} source
   * @param {string} input
   */
  run(source, input) {
    this.#seed = randomSeed();
    return this.#perform("run", source, input);
  }

  /**
   * @param {Source} source
   * @param {string} input
   */
  record(source, input) {
    return this.#perform("record", source, input);
  }

  stop() {
    this.#engine?.stop();
  }

  /** Ends any run, and forgets its output. */
  reset() {
    this.#replaceEngine(null);
    this.#output.reset();
  }

  /**
   * @param {"run" | "record"} task
   * @param {Source} source
   * @param {string} input
   */
  async #perform(task, source, input) {
    const engine = new Engine();
    this.#replaceEngine(engine);
    this.#output.begin(task === "run" ? "Running…" : "Recording…");
    byId("printed-panel").scrollIntoView({ block: "nearest" });
    const request = { ...source, task, input: bytesOf(input), seed: this.#seed };
    const reply = await engine.ask(request, (progress) => this.#output.update(progress));
    // Another run may have taken over the pane.
    if (this.#engine !== engine) return;
    this.#replaceEngine(null);
    this.#showEnding(reply);
  }

  /** @param {Engine | null} engine */
  #replaceEngine(engine) {
    this.stop();
    this.#engine = engine;
    // A button that is disabled would drop the keyboard's focus.
    if (!engine && document.activeElement === button("stop")) button("start").focus();
    button("stop").disabled = !engine;
  }

  /** @param {Reply<Answers["run" | "record"]>} reply */
  #showEnding(reply) {
    if (reply.kind === "stopped") return this.#output.end("Stopped");
    if (reply.kind === "failure") return this.#output.end("Failed", reply.reason);
    switch (reply.answer.ending) {
      case "halted":
        return this.#output.end("Finished");
      case "faulted":
        return this.#output.end("Faulted", reply.answer.fault);
      case "rejected":
        return this.#output.end("Not run", "The program has errors. They are listed under Messages.");
      case "recorded":
        this.#output.reset();
        return showSteps(reply.answer.page);
    }
  }
}
