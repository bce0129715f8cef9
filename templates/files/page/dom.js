// Small tools for the document. Text only ever enters it as text.
"use strict";

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
function control(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/** @param {string} id */
function byId(id) {
  return control(id, HTMLElement);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} text */
function code(text) {
  return make("code", "", text);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A class that is on one set of elements at a time. */
class Light {
  /** @param {string} className */
  constructor(className) {
    this.className = className;
    /** @type {HTMLElement[]} */
    this.elements = [];
  }

  /** @param {HTMLElement[]} elements */
  moveTo(elements) {
    for (const element of this.elements) element.classList.remove(this.className);
    for (const element of elements) element.classList.add(this.className);
    this.elements = elements;
  }
}

/**
 * The least box round all that `elements` cover.
 * @param {Element[]} elements
 */
function boxAround(elements) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const { left, top, right, bottom, height } of elements.map((element) => element.getBoundingClientRect())) {
    if (height === 0) continue;
    [box.left, box.top] = [Math.min(box.left, left), Math.min(box.top, top)];
    [box.right, box.bottom] = [Math.max(box.right, right), Math.max(box.bottom, bottom)];
  }
  return box;
}

/**
 * How far a view has to move to hold a stretch, or else its start.
 * @param {[number, number]} stretch
 * @param {[number, number]} view
 */
function leastShift([start, end], [viewStart, viewEnd]) {
  return Math.min(start - viewStart, Math.max(end - viewEnd, 0));
}

/**
 * Scrolls `pane`, and nothing around it, until `elements` are well within it, or as many of them as fit.
 * @param {HTMLElement} pane
 * @param {Element[]} elements
 */
function reveal(pane, elements) {
  // Lines that have been out of view have only a guessed height, so the first try may miss.
  for (let tries = 0; elements.length > 0 && tries < 3; tries++) {
    const [inner, outer] = [boxAround(elements), pane.getBoundingClientRect()];
    if (!elements[0].matches(".line")) {
      pane.scrollLeft += leastShift([inner.left, inner.right], [outer.left + 8, outer.left + pane.clientWidth - 8]);
    }
    const margin = Math.min(24, outer.height / 8);
    const [top, bottom] = [outer.top + margin, outer.top + pane.clientHeight - margin];
    if (Math.abs(leastShift([inner.top, inner.bottom], [top, bottom])) < 1) return;
    // A pane that has to move at all makes room for what comes next, so that it seldom does.
    const spare = Math.max(bottom - top - (inner.bottom - inner.top), 0);
    pane.scrollTop += inner.top - top - spare / 3;
  }
}

/**
 * Scrolls `pane` no further than it takes to show `element`, so that the rest stays in view too.
 * @param {HTMLElement} pane
 * @param {Element | null} element
 */
function nudge(pane, element) {
  if (!element) return;
  const [inner, { top }] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  pane.scrollTop += leastShift([inner.top - 2, inner.bottom + 2], [top, top + pane.clientHeight]);
}
