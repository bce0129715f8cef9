// The state of a run after any step, from the list of what each step did.
//
// Nothing is ever copied or undone. Each change is kept with its time, which is its step's index. A
// store points at the change before it, and a copy of a dynast at its source and the time it was made.
"use strict";

/**
 * A variable gets a `value`, or one of its entries does. An array is all the stores in its chain.
 * @typedef {object} Change
 * @property {number} time
 * @property {string} [value]
 * @property {string} [index]
 * @property {Change | null} [earlier]
 */

/**
 * The last of the rising `items` whose time is not after `time`.
 * @template {{time: number}} Item
 * @param {Item[]} items
 * @param {number} time
 * @returns {Item | undefined}
 */
function latest(items, time) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

/** The globals, or the private variables of one dynast. */
class Scope {
  /**
   * @param {number} dynast The index of the dynast in the source that it runs; -1 for the globals.
   * @param {Scope | null} source
   * @param {number} time When it was copied from that.
   */
  constructor(dynast, source, time) {
    this.dynast = dynast;
    this.source = source;
    this.time = time;
    /** @type {Map<number, Change[]>} */
    this.changes = new Map();
    /** What has been looked up in its sources. @type {Map<number, Change | null>} */
    this.inherited = new Map();
  }

  /**
   * @param {number} variable
   * @param {number} time
   * @returns {Change | null} Null if it still has its first value.
   */
  lastChange(variable, time) {
    /** @type {Scope | null} */
    let scope = this;
    let found;
    while (scope && found === undefined) {
      found = latest(scope.changes.get(variable) ?? [], time) ?? scope.inherited.get(variable);
      [time, scope] = [scope.time, scope.source];
    }
    found ??= null;
    if (!found || found.time <= this.time) this.inherited.set(variable, found);
    return found;
  }
}

/**
 * A dynast that has a label of its own, and is not just one of the countably many.
 * @typedef {object} Dynast
 * @property {bigint} label
 * @property {number} time When it came to be; -1 if the source has it.
 * @property {Scope} scope
 * @property {[string, string]} [primes]
 * @property {number} [start] When it started.
 */

/** A text that grows with time. */
class Transcript {
  text = "";
  /** @type {{time: number, length: number}[]} */
  marks = [];

  /**
   * @param {number} time
   * @param {string | undefined} more
   */
  add(time, more) {
    if (!more) return;
    this.text += more;
    this.marks.push({ time, length: this.text.length });
  }

  /** @param {number} time */
  lengthAt(time) {
    return latest(this.marks, time)?.length ?? 0;
  }
}

class RunHistory {
  globals = new Scope(-1, null, -1);
  /** @type {Map<bigint, Dynast>} */
  dynasts = new Map();
  /** @type {{time: number, dynast: Dynast}[]} */
  starts = [];
  /** @type {{time: number, first: bigint, sourceLabel: string, source: Scope} | null} */
  odd = null;
  input = new Transcript();
  output = new Transcript();

  /** @param {Run} run */
  constructor(run) {
    this.extents = new Extents(run);
    data.dynasts.forEach(({ label }, index) => {
      this.dynasts.set(BigInt(label), { label: BigInt(label), time: -1, scope: new Scope(index, null, -1) });
    });
    run.steps.forEach((step, time) => {
      this.input.add(time, step.read);
      this.output.add(time, step.wrote);
      this.noteDynasts(step, time);
      if (step.site !== undefined) this.noteChange(step, run.sites[step.site], time);
    });
  }

  /**
   * The dynast with a label that exists.
   * @param {string} text
   */
  dynast(text) {
    const label = BigInt(text);
    const known = this.dynasts.get(label);
    if (known) return known;
    if (!this.odd) throw new Error(`the recording has no dynast ${text}`);
    const { source, time } = this.odd;
    /** @type {Dynast} */
    const dynast = { label, time, scope: new Scope(source.dynast, source, time) };
    this.dynasts.set(label, dynast);
    return dynast;
  }

  /**
   * @param {Step} step
   * @param {number} time
   */
  noteDynasts({ start, copy, odd }, time) {
    if (start !== undefined) {
      const dynast = this.dynast(start);
      dynast.start = time;
      this.starts.push({ time, dynast });
    } else if (copy) {
      const [label, source] = [BigInt(copy.primes[0]) + BigInt(copy.primes[1]), this.dynast(copy.source).scope];
      this.dynasts.set(label, { label, time, scope: new Scope(source.dynast, source, time), primes: copy.primes });
    } else if (odd) {
      this.odd = { time, first: BigInt(odd.first), sourceLabel: odd.source, source: this.dynast(odd.source).scope };
    }
  }

  /**
   * @param {Step} step
   * @param {Site} site
   * @param {number} time
   */
  noteChange({ index, value, go }, { variable, copies }, time) {
    // An assignment that is a condition too has a second step, which changes nothing.
    if (variable === null || go !== undefined) return;
    const base = index === undefined ? copies ?? null : variable;
    if (base === null && value === undefined) return;
    const change = { time, index, value, earlier: base === null ? null : this.lastChange(base, time) };
    const { changes } = this.scopeOf(variable, time);
    if (!changes.get(variable)?.push(change)) changes.set(variable, [change]);
  }

  /** @param {number} time */
  runningAt(time) {
    return latest(this.starts, time)?.dynast;
  }

  /**
   * @param {number} variable
   * @param {number} time
   */
  scopeOf(variable, time) {
    return (data.variables[variable].isGlobal ? undefined : this.runningAt(time)?.scope) ?? this.globals;
  }

  /**
   * @param {number} variable A global, or one of the running dynast's.
   * @param {number} time
   */
  lastChange(variable, time) {
    return this.scopeOf(variable, time).lastChange(variable, time);
  }
}

/**
 * The entries that have been stored into an array, by their indexes. The latest comes first.
 * @param {Change | null} last
 */
function entriesAfter(last) {
  /** @type {Map<string, string>} */
  const values = new Map();
  for (let change = last; change; change = change.earlier ?? null) {
    const { index, value = "0" } = change;
    if (index !== undefined && !values.has(index)) values.set(index, value);
  }
  return values;
}
