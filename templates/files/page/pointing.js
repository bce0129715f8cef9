// Pointing at either pane, with a mouse, a finger or the keys, lights up what goes with it.
"use strict";

/**
 * @typedef {object} Target
 * @property {HTMLElement} element
 * @property {number | null} link
 * @property {number | null} variable
 */

const linkLight = new Light("linked");
const nameLight = new Light("named");
const cursorLight = new Light("cursor");
const variablesByClass = indexesBy(data.variables, (variable) => variable.automaton);

/** What stays lit when the pointer leaves. @type {Target | null} */
let kept = null;

/**
 * @param {EventTarget | null} pointed
 * @returns {Target | null}
 */
function targetAt(pointed) {
  const element = pointed instanceof Element ? pointed.closest("[data-piece], [data-rust], [data-variable]") : null;
  if (!(element instanceof HTMLElement)) return null;
  const { piece, variable } = element.dataset;
  if (piece !== undefined) return { element, link: pieces[+piece].link, variable: pieces[+piece].variable };
  const line = /** @type {HTMLElement | null} */ (element.closest("[data-rust]"))?.dataset.rust;
  return {
    element,
    link: line === undefined ? null : data.rustLinks[+line],
    variable: variable === undefined ? null : +variable,
  };
}

/**
 * Every spelling of a variable's class, in whichever scope, and its field wherever that is used.
 * @param {number} variable
 */
function mentionsOf(variable) {
  return (variablesByClass.get(data.variables[variable].automaton) ?? []).flatMap((namesake) => [
    ...(piecesByVariable.get(namesake) ?? []).map((index) => pieceElements[index]),
    ...(rustMentions.get(namesake) ?? []),
  ]);
}

/** @param {Target | null} target */
function lightUp(target) {
  const { link = null, variable = null } = target ?? {};
  const [source, rust] = [elementsOf(piecesByLink.get(link ?? -1) ?? []), rustOf(link)];
  linkLight.moveTo([...source, ...rust]);
  nameLight.moveTo(variable === null ? [] : mentionsOf(variable));
  if (target && variable !== null) showCard(variable, target.element);
  // Only the other pane moves, so that nothing slides from under the pointer.
  if (target && sourcePane.contains(target.element)) reveal(rustPane, rust);
  if (target && rustPane.contains(target.element)) reveal(sourcePane, source);
}

/** @param {Target | null} target */
function keep(target) {
  kept = target;
  cursorLight.moveTo(target ? [target.element] : []);
  lightUp(target);
}

/**
 * The stop that `key` leads to. Left and right take the next one, and up and down the next line.
 * @param {HTMLElement} pane
 * @param {HTMLElement[]} stops
 * @param {string} key
 */
function stopAfter(pane, stops, key) {
  const place = stops.findIndex((stop) => stop === kept?.element);
  if (key === "Home" || key === "End") return stops.at(key === "Home" ? 0 : -1);
  if (place < 0) {
    const start = pane.querySelector(".linked, .current");
    return stops.find((stop) => start?.contains(stop)) ?? stops[0];
  }
  const direction = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
  /** @param {number} index */
  const lineOf = (index) => stops[index]?.closest(".line");
  let next = place + direction;
  if (key === "ArrowUp" || key === "ArrowDown") {
    while (lineOf(next) === lineOf(place)) next += direction;
    while (next > 0 && next < stops.length && lineOf(next - 1) === lineOf(next)) next -= 1;
  }
  return stops[next] ?? stops[place];
}

/**
 * @param {HTMLElement} pane
 * @param {() => HTMLElement[]} stops Where the keys can point.
 */
function pointWithKeys(pane, stops) {
  pane.addEventListener("keydown", (event) => {
    if (event.key === "Escape") keep(null);
    if (!/^(Arrow|Home$|End$)/.test(event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const stop = stopAfter(pane, stops(), event.key);
    reveal(pane, stop ? [stop] : []);
    keep(targetAt(stop ?? null));
  });
}

function setUpPointing() {
  for (const pane of [sourcePane, rustPane, byId("variables")]) {
    // A pane that scrolls under a resting pointer sends `pointerover`, but no move.
    /** @type {HTMLElement | undefined} */
    let pointed;
    pane.addEventListener("pointermove", (event) => {
      const target = targetAt(event.target);
      if (target?.element !== pointed) lightUp(target ?? kept);
      pointed = target?.element;
    });
    pane.addEventListener("pointerleave", () => {
      pointed = undefined;
      lightUp(kept);
    });
    pane.addEventListener("click", (event) => {
      const target = targetAt(event.target);
      keep(target?.element === kept?.element ? null : target);
    });
  }
  pointWithKeys(sourcePane, () => shownPieces.map((index) => pieceElements[index]));
  pointWithKeys(rustPane, () => /** @type {HTMLElement[]} */ (
    [...rustPane.querySelectorAll(".line:not(.remark, .blank), [data-variable]")]
  ));
}

setUpPointing();
