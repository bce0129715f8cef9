// The labels around the running one: which exist, and how each came to.
"use strict";

/** What the last dynast to have started is doing. @typedef {"running" | "finished" | "halted" | "faulted"} Activity */

/** The width that a short label takes, in pixels. */
const LABEL_WIDTH = 84;

/** So many of the dynasts that wait beyond the end of the timeline are named. */
const FAR_SHOWN = 3;

/** @param {string} label */
function shortLabel(label) {
  return label.length > 9 ? `…${label.slice(-6)}` : label;
}

/**
 * @param {RunHistory} history
 * @param {bigint} label
 * @param {bigint} running
 * @param {number} time
 * @param {Activity} activity
 */
function labelView(history, label, running, time, activity) {
  const known = history.dynasts.get(label);
  const dynast = known && known.time <= time ? known : undefined;
  const { odd } = history;
  const isOdd = odd !== null && odd.time <= time && label % 2n === 1n && label >= odd.first;
  let state = "missing";
  if (label === running) state = activity;
  else if (dynast?.start !== undefined && label < running) state = "finished";
  else if (dynast || isOdd) state = label < running ? "missed" : "waiting";

  let [origin, made] = [dynast ? "in source" : "no dynast", ", which the source has"];
  if (dynast?.primes) {
    [origin, made] = [`= ${dynast.primes.map(shortLabel).join(" + ")}`, `, a copy made at the sum ${dynast.primes.join(" + ")}`];
  } else if (isOdd) {
    [origin, made] = [`copy of ${shortLabel(odd.sourceLabel)}`, `, one of the odd copies of dynast ${odd.sourceLabel}`];
  }
  // The legend has only the usual states, so any other is spelled out.
  const isUnusual = ["halted", "faulted", "missed"].includes(state);
  const button = make("button", state, make("b", "", shortLabel(`${label}`)), " ", make("span", "", isUnusual ? state : origin));
  button.classList.toggle("odd", isOdd);
  button.classList.toggle("fresh", dynast?.time === time || (isOdd && odd.time === time));
  button.title = state === "missing" ? `There is no dynast ${label}; a run halts when its next label is missing` : `Dynast ${label}${made}: ${state}`;
  button.dataset.label = `${label}`;
  // One that will start later in the run can be gone to as well.
  if (known?.start === undefined) button.setAttribute("disabled", "");
  else button.dataset.start = `${known.start}`;
  button.append(make("span", "unseen", state === "missing" || isUnusual ? "" : `, ${state}`));
  return make("li", "", button);
}

/**
 * @param {RunHistory} history
 * @param {number} time
 * @param {Activity} activity
 */
function showTimeline(history, time, activity) {
  const running = history.runningAt(time)?.label;
  if (running === undefined) return;
  const timeline = byId("timeline");
  const count = BigInt(Math.max(4, Math.floor(timeline.clientWidth / LABEL_WIDTH)));
  const [lowest, behind] = [history.starts[0].dynast.label, running - count / 2n];
  const first = behind > lowest ? behind : lowest;
  const labels = Array.from({ length: Number(count) }, (_, offset) => first + BigInt(offset));

  const focused = /** @type {HTMLElement | null} */ (timeline.querySelector(":focus"))?.dataset.label;
  timeline.replaceChildren(...labels.map((label) => labelView(history, label, running, time, activity)));
  /** @type {HTMLElement | null} */ (timeline.querySelector(`[data-label="${focused}"]`))?.focus();

  const sentences = ["Dynasts run in the order of their labels. Each is in the source, or is a copy at the sum of two primes."];
  const { odd } = history;
  if (odd && odd.time <= time) {
    sentences[0] = `Every odd label from ${odd.first} on is a copy of dynast ${odd.sourceLabel}. `
      + "An even one can only be made as the sum of two primes.";
  }
  const far = [];
  for (const dynast of history.dynasts.values()) {
    const isByRule = dynast.time >= 0 && !dynast.primes;
    if (dynast.time <= time && !isByRule && dynast.label >= first + count) far.push(dynast);
  }
  if (far.length > 0) {
    const named = far.sort((one, other) => Number(one.label - other.label)).slice(0, FAR_SHOWN)
      .map(({ label, primes }) => `${label}${primes ? ` (${primes.join(" + ")})` : ""}`);
    const more = far.length > FAR_SHOWN ? ` and ${(far.length - FAR_SHOWN).toLocaleString("en")} more` : "";
    sentences.push(`Waiting further on: ${named.join(", ")}${more}.`);
  }
  byId("rule").textContent = sentences.join(" ");
}
