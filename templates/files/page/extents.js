// The most room that each variable takes in a run. It is given that room from the start, so that no step moves another.
"use strict";

/**
 * @typedef {object} Extent
 * @property {number} width In characters: that of its widest value, or of an array's widest entry or index.
 * @property {string[]} indexes Those of an array that are ever stored into, rising.
 */

/** An index is in smaller type than its entry. */
const INDEX_SCALE = 0.8;

class Extents {
  /** The steps that give each variable a value. @type {Map<number, number[]>} */
  stepsByVariable;
  /** @type {Map<number, number[]>} */
  sitesByVariable;
  /** @type {Map<number, Extent>} */
  known = new Map();

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.stepsByVariable = indexesBy(run.steps, ({ site = -1, value }) => (value === undefined ? null : run.sites[site].variable));
    this.sitesByVariable = indexesBy(run.sites, ({ variable }) => variable);
  }

  /** @param {number} variable */
  of(variable) {
    const extent = this.known.get(variable) ?? this.measure(variable);
    this.known.set(variable, extent);
    return extent;
  }

  /**
   * @param {number} variable
   * @returns {Extent}
   */
  measure(variable) {
    const [sources, indexes] = [new Set([variable]), /** @type {Set<string>} */ (new Set())];
    let width = 0;
    // An array also needs room for each one that is copied to it, and the loop comes to those in turn.
    for (const source of sources) {
      for (const site of this.sitesByVariable.get(source) ?? []) sources.add(this.run.sites[site].copies ?? source);
      for (const time of this.stepsByVariable.get(source) ?? []) {
        const { index = "", value = "" } = this.run.steps[time];
        width = Math.max(width, value.length, index.length * INDEX_SCALE);
        if (index) indexes.add(index);
      }
    }
    return { width, indexes: [...indexes].sort(compareNumerals) };
  }
}

/**
 * @param {string} one
 * @param {string} other
 */
function compareNumerals(one, other) {
  // Numbers that are too close for a float have the same sign, and nearly always the same length.
  return Number(one) - Number(other) || one.localeCompare(other) * (one.startsWith("-") ? -1 : 1);
}
