// The variables, the input and the output, as they are after some step.
"use strict";

/** Beyond these, the rest is only counted. What changed last is always among those shown. */
const VARIABLES_SHOWN = 100;
const ENTRIES_SHOWN = 36;
const CHARACTERS_SHOWN = 10000;

const FIRST_VALUES = { i: "0", p: "2", a: "", b: "unassigned", c: "unassigned", t: "unassigned", z: "unassigned" };

const globalVariables = [...data.variables.keys()].filter((variable) => data.variables[variable].isGlobal);

/**
 * Up to `most` of `count` things, around the one at `place`.
 * @param {number} count
 * @param {number} place
 * @param {number} most
 */
function windowAround(count, place, most) {
  // Whole pages keep still while the place moves about in one.
  const start = Math.floor(Math.max(place, 0) / most) * most;
  return [start, Math.min(start + most, count)];
}

/** The last drawing of each array, since most steps leave most arrays alone. @type {WeakMap<Extent, [Change | null, HTMLElement]>} */
const arrayViews = new WeakMap();

/**
 * @param {Extent} extent
 * @param {Change | null} last
 */
function arrayView(extent, last) {
  const known = arrayViews.get(extent);
  if (known?.[0] === last) return known[1];
  const [{ indexes }, entries] = [extent, entriesAfter(last)];
  const [newest = ""] = entries.keys();
  const [start, end] = windowAround(indexes.length, indexes.indexOf(newest), ENTRIES_SHOWN);
  const cells = indexes.slice(start, end).map((index) => {
    const value = entries.get(index) ?? "0";
    const cell = make("span", "cell", make("span", "index", index), make("span", "entry", value));
    cell.classList.toggle("zero", value === "0");
    cell.classList.toggle("stored", index === last?.index);
    return cell;
  });
  const view = make("div", "cells", ...cells);
  const rest = indexes.length - cells.length;
  if (rest > 0) view.append(make("span", "hint", `and ${rest.toLocaleString("en")} more`));
  if (indexes.length === 0) view.append(make("span", "hint", "all 0"));
  arrayViews.set(extent, [last, view]);
  return view;
}

/**
 * @param {string} title
 * @param {{variable: number, change: Change | null, extent: Extent}[]} rows
 * @param {number} newest The time of the last change to any variable.
 * @param {number} time
 */
function scopeView(title, rows, newest, time) {
  const [start, end] = windowAround(rows.length, rows.findIndex(({ change }) => change?.time === newest), VARIABLES_SHOWN);
  const list = make("dl", "", ...rows.slice(start, end).map(({ variable, change, extent }) => {
    const { type } = data.variables[variable];
    const value = type === "a" ? arrayView(extent, change) : change?.value ?? FIRST_VALUES[type];
    const mark = change?.time === newest ? (newest === time ? "changed now" : "changed") : "";
    const row = make("div", mark, make("dt", "name", nameOf(variable)), make("dd", "", value));
    row.dataset.variable = `${variable}`;
    row.style.setProperty("--width", `${extent.width}`);
    return row;
  }));
  const rest = rows.length - (end - start);
  return rows.length === 0 ? [] : [make("h3", "", title), list, ...(rest > 0 ? [make("p", "hint", `and ${rest} more`)] : [])];
}

/**
 * @param {RunHistory} history
 * @param {number} time
 */
function showVariables(history, time) {
  const running = history.runningAt(time);
  const [globals, privates] = [globalVariables, running ? data.dynasts[running.scope.dynast].privates : []].map(
    (variables) => variables.map((variable) => ({ variable, change: history.lastChange(variable, time), extent: history.extents.of(variable) })),
  );
  const newest = [...globals, ...privates].reduce((most, { change }) => Math.max(most, change?.time ?? -1), -1);
  const views = [
    ...scopeView(`Dynast ${running?.label}`, privates, newest, time),
    ...scopeView("Global", globals, newest, time),
  ];
  const panel = byId("variables");
  panel.replaceChildren(...(views.length > 0 ? views : [make("p", "hint", "This dynast can see no variable.")]));
  for (const part of [".now", ".now .stored"]) nudge(panel, panel.querySelector(part));
}

/**
 * @param {HTMLElement} element
 * @param {Transcript} transcript
 * @param {number} time
 */
function showTranscript(element, transcript, time) {
  const [before, end] = [transcript.lengthAt(time - 1), transcript.lengthAt(time)];
  if (element.dataset.shown === `${before} ${end}`) return;
  element.dataset.shown = `${before} ${end}`;
  const start = Math.max(0, before - CHARACTERS_SHOWN);
  const fresh = make("mark", "", transcript.text.slice(before, end));
  element.replaceChildren(start > 0 ? "…" : "", transcript.text.slice(start, before), fresh);
  nudge(element.closest("pre") ?? element, fresh);
}

/**
 * Gives the output the room that it will need, up to a share of its column, and leaves the rest to the variables.
 * @param {RunHistory} history
 */
function makeRoomForOutput({ output }) {
  const pane = byId("output");
  pane.style.removeProperty("--height");
  pane.replaceChildren(output.text.slice(0, CHARACTERS_SHOWN), " ");
  pane.style.setProperty("--height", `${pane.scrollHeight}px`);
  delete pane.dataset.shown;
}

/**
 * @param {Run} run
 * @param {RunHistory} history
 * @param {number} time
 */
function showTexts(run, history, time) {
  const read = history.input.lengthAt(time);
  const ahead = history.input.text.slice(read, read + CHARACTERS_SHOWN);
  byId("unread").textContent = ahead + (ahead.length < CHARACTERS_SHOWN ? run.unread : "…");
  showTranscript(byId("read"), history.input, time);
  showTranscript(byId("output"), history.output, time);
}
