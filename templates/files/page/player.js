// Moving through a recorded run. The time after the last step is the run's end.
"use strict";

const ENDINGS = { halt: "The program halted", fault: "The program faulted", cut: "The recording was cut off" };

/** Browsers refuse an address that changes more often than once in so many milliseconds. */
const ADDRESS_INTERVAL = 120;

/** The playground shows the page in a frame, as a blob. A link to one of its steps would then lead nowhere. */
const IS_IN_PLAYGROUND = location.protocol === "blob:";

/** @param {string} text */
function quoted(text) {
  return code(JSON.stringify(text));
}

/**
 * What a step did, in words, unless it is a condition.
 * @param {Step} step
 * @param {Site} site
 * @returns {(Node | string)[]}
 */
function storyOf(step, site) {
  const name = site.variable === null ? "" : nameOf(site.variable);
  const { copy, odd, index, value } = step;
  if (step.read !== undefined) return step.read ? ["It reads ", quoted(step.read), "."] : ["The input has ended, so it reads -1."];
  if (step.wrote !== undefined) return ["It writes ", quoted(step.wrote), "."];
  if (copy) {
    const [p, q] = copy.primes;
    return [`Dynast ${copy.source} is copied to the label ${p} + ${q} = ${BigInt(p) + BigInt(q)}.`];
  }
  if (odd) return [`Dynast ${odd.source} is copied to every odd label from ${odd.first} on.`];
  if (step.atRest) return ["Each round that is left would only repeat the last one. So the loop ends, with ", code(name), ` at ${value}.`];
  if (site.kind === "round") return ["A round of the loop starts, with ", code(name), ` at ${value}.`];
  if (value !== undefined) return [code(index === undefined ? name : `${name}[${index}]`), ` becomes ${value}.`];
  if (site.kind === "flag") return ["The number is prime, so ", code(name), " stays as it is."];
  if (site.kind === "write") return ["It writes nothing, since no character has that number."];
  if (site.kind === "create") return ["It tries to copy a dynast, and cannot."];
  return [code(name), " becomes a copy of ", typeof site.copies === "number" ? code(nameOf(site.copies)) : "an array", "."];
}

class Player {
  time = 0;
  light = new Light("current");
  scrubber = control("scrubber", HTMLInputElement);
  /** The request for the next frame, while it plays. @type {number | null} */
  frame = null;
  isAddressDue = false;

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.end = run.steps.length;
    this.history = new RunHistory(run);
    this.scrubber.max = `${this.end}`;
    control("step", HTMLInputElement).max = `${this.end + 1}`;
  }

  /**
   * @param {number} time
   * @returns {Place | undefined}
   */
  placeAt(time) {
    const { steps, sites, ending } = this.run;
    if (time === this.end) {
      const { piece } = ending;
      if (typeof piece === "number") return { first: piece, last: piece, link: pieces[piece].link };
      return this.failedCopy();
    }
    const { site } = steps[time];
    return site === undefined ? data.dynasts[this.history.runningAt(time)?.scope.dynast ?? 0].heading : sites[site];
  }

  /** Where the run has ended, if that was by trying to make a dynast. */
  failedCopy() {
    const { site = -1, copy, odd } = this.run.steps.at(-1) ?? {};
    return this.run.sites[site]?.kind === "create" && !copy && !odd ? this.run.sites[site] : undefined;
  }

  /** @returns {Activity} */
  activity() {
    const { kind } = this.run.ending;
    if (this.time < this.end || kind === "cut") return "running";
    if (kind === "fault") return "faulted";
    return this.failedCopy() ? "halted" : "finished";
  }

  /** @returns {(Node | string)[]} */
  story() {
    const { steps, sites, ending } = this.run;
    if (this.time === this.end) return [make("b", ending.kind, ENDINGS[ending.kind]), `: ${ending.text}.`];
    const step = steps[this.time];
    if (step.go !== undefined) return conditionStory(sites[step.site ?? 0], this.run, this.history, this.time);
    if (step.site !== undefined) return storyOf(step, sites[step.site]);
    const written = data.dynasts[this.history.runningAt(this.time)?.scope.dynast ?? 0].label;
    return [`Dynast ${step.start} starts${written === step.start ? "" : `, with the body of dynast ${written}`}.`];
  }

  /** @param {number} time */
  show(time) {
    this.time = time = Math.max(0, Math.min(time, this.end));
    const place = this.placeAt(time);
    const source = place ? elementsOf(piecesOf(place)) : [];
    // The brace that closes a loop or an `if` is not where its step is.
    const rust = rustOf(place?.link ?? null).filter((line) => line.textContent !== "}");
    this.light.moveTo([...source, ...rust]);

    const count = time === this.end ? `End, after ${counted(this.end, "step")}` : `Step ${(time + 1).toLocaleString("en")} of ${this.end.toLocaleString("en")}`;
    this.scrubber.value = `${time}`;
    this.scrubber.setAttribute("aria-valuetext", count);
    byId("count").textContent = count;
    if (!IS_IN_PLAYGROUND) control("count", HTMLAnchorElement).href = `#step=${time + 1}`;
    control("step", HTMLInputElement).value = `${time + 1}`;
    this.updateAddress();
    byId("story").replaceChildren(...this.story());
    showTimeline(this.history, time, this.activity());
    showVariables(this.history, time);
    showTexts(this.run, this.history, time);
    reveal(sourcePane, source);
    reveal(rustPane, rust);
  }

  /** Has the page's address name the current step, as soon as it may. */
  updateAddress() {
    if (this.isAddressDue || (this.time === 0 && !location.hash)) return;
    this.isAddressDue = true;
    window.setTimeout(() => {
      this.isAddressDue = false;
      history.replaceState(null, "", `#step=${this.time + 1}`);
    }, ADDRESS_INTERVAL);
  }

  /** @param {number} time */
  goTo(time) {
    this.pause();
    this.show(time);
  }

  pause() {
    if (this.frame !== null) cancelAnimationFrame(this.frame);
    this.frame = null;
    byId("play").textContent = "Play";
    byId("story").removeAttribute("aria-live");
  }

  playOrPause() {
    if (this.frame !== null) return this.pause();
    if (this.time === this.end) this.show(0);
    byId("play").textContent = "Pause";
    // A screen reader could not keep up.
    byId("story").setAttribute("aria-live", "off");
    let [before, due] = [performance.now(), 0];
    /** @param {number} now */
    const advance = (now) => {
      // A tab that has been hidden does not leap ahead.
      due += Math.min(Math.max(now - before, 0), 250) / 1000 * Number(control("speed", HTMLSelectElement).value);
      before = now;
      if (due >= 1) this.show(this.time + Math.floor(due));
      due %= 1;
      if (this.time === this.end) this.pause();
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }

  /** @param {(step: Step) => boolean} isWanted */
  goToNext(isWanted) {
    const found = this.run.steps.findIndex((step, time) => time > this.time && isWanted(step));
    this.goTo(found < 0 ? this.end : found);
  }

  /** Goes to the first step after the innermost loop that this step is in, or that the next one enters. */
  goOverLoop() {
    const { steps, sites } = this.run;
    /** @type {(loop: Site, step: Step | undefined) => boolean} */
    const holds = ({ first, end = -1 }, step) => {
      const place = sites[step?.site ?? -1];
      return place !== undefined && first <= place.first && place.last <= end && pieces[first].stream === pieces[place.first].stream;
    };
    /** @param {number} time */
    const loopAt = (time) => sites.filter((site) => holds(site, steps[time])).sort((one, other) => other.first - one.first).at(0);
    const [around, next] = [loopAt(this.time), loopAt(this.time + 1)];
    // A heading stands for its own loop. Otherwise one whose body starts with a loop could never be gone over.
    const staysWithAround = around && (around === this.placeAt(this.time) || !holds(around, steps[this.time + 1]));
    const loop = staysWithAround ? around : next;
    this.goToNext((step) => !loop || !holds(loop, step));
  }

  /**
   * Goes to the step that an address names, or else to the first.
   * @param {string} address
   */
  followAddress(address) {
    this.goTo(Number(/#step=(\d+)$/.exec(address)?.[1] ?? 1) - 1);
  }

  /**
   * Goes to the next step on this line of the source that does not just follow another one there.
   * @param {number} line
   */
  goToNextRun(line) {
    control("line", HTMLInputElement).value = `${line}`;
    /** @param {number} time */
    const placeOnLine = (time) => {
      const place = time < this.end ? this.placeAt(time) : undefined;
      return place && pieces[place.first].line <= line && line <= pieces[place.last].line ? place : undefined;
    };
    // Within one line, a place that comes round again shows that the line has.
    const passed = new Set();
    for (let time = this.time; time < this.end; time++) {
      const place = placeOnLine(time);
      if (place && time > this.time && (passed.size < time - this.time || passed.has(place))) return this.goTo(time);
      if (place) passed.add(place);
    }
    this.pause();
    byId("story").textContent = `Line ${line} has no further step in this run.`;
  }
}

/** @param {Run} run */
function setUpPlayer(run) {
  const player = new Player(run);
  for (const id of ["run", "text-panel", "run-keys"]) byId(id).hidden = false;
  byId("no-run").hidden = true;
  byId("state-panel").hidden = data.variables.length === 0;
  byId("input-part").hidden = !player.history.input.text && !run.unread;
  document.body.classList.add("has-run");
  if (!IS_IN_PLAYGROUND) byId("count").title = "A link to this step";

  /** @type {[string, string, () => void][]} */
  const actions = [
    ["first", "Home", () => player.goTo(0)],
    ["back", "ArrowLeft", () => player.goTo(player.time - 1)],
    ["play", " ", () => player.playOrPause()],
    ["forward", "ArrowRight", () => player.goTo(player.time + 1)],
    ["last", "End", () => player.goTo(player.end)],
    ["over-loop", "", () => player.goOverLoop()],
    ["next-output", "", () => player.goToNext(({ wrote }) => wrote !== undefined)],
    ["next-dynast", "", () => player.goToNext(({ start }) => start !== undefined)],
  ];
  for (const [id, , action] of actions) byId(id).addEventListener("click", action);
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    const owners = key === " " ? "input, select, button, a, .code, .scroller" : "input, select, .code, .scroller";
    const isTaken = target instanceof Element && target.closest(owners) !== null;
    const action = actions.find(([, wanted]) => wanted === key)?.[2];
    if (!action || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  });

  // The playground cannot see the keys that are pressed in its frame. In a pane, Escape has another use.
  document.addEventListener("keydown", ({ key, target }) => {
    const isInPane = target instanceof Element && target.closest(".code") !== null;
    if (IS_IN_PLAYGROUND && key === "Escape" && !isInPane) window.parent.postMessage("close", "*");
  });

  player.scrubber.addEventListener("input", () => player.goTo(player.scrubber.valueAsNumber));
  byId("line-form").addEventListener("submit", (event) => {
    event.preventDefault();
    player.goToNextRun(control("line", HTMLInputElement).valueAsNumber);
  });
  byId("step-form").addEventListener("submit", (event) => {
    event.preventDefault();
    player.goTo(control("step", HTMLInputElement).valueAsNumber - 1);
  });
  sourcePane.addEventListener("click", ({ target }) => {
    const line = target instanceof HTMLElement ? target.dataset.line : undefined;
    if (line) player.goToNextRun(+line);
  });
  sourcePane.addEventListener("keydown", ({ key }) => {
    const piece = kept?.element.dataset.piece;
    if (key === "Enter" && piece) player.goToNextRun(pieces[+piece].line);
  });
  byId("timeline").addEventListener("click", ({ target }) => {
    const start = target instanceof Element ? target.closest("button")?.dataset.start : undefined;
    if (start) player.goTo(+start);
  });
  window.addEventListener("resize", () => {
    makeRoomForOutput(player.history);
    player.show(player.time);
  });
  plainSwitch.addEventListener("change", () => player.show(player.time));
  // The event has the address that was asked for, even if `updateAddress` has replaced it since.
  window.addEventListener("hashchange", (event) => player.followAddress(event.newURL));
  control("line", HTMLInputElement).value = `${pieces[run.sites[0]?.first]?.line ?? 1}`;
  makeRoomForOutput(player.history);
  // The panes have become narrower.
  skipHeadOfRust();
  player.followAddress(location.href);
}

if (data.run) setUpPlayer(data.run);
