// A condition in words: first as a question, and then what is true of the values that it was given.
"use strict";

/** How tightly each operator holds its operands. Anything else is tighter still. */
const TIGHTNESS = new Map([["||", 1], ["&&", 2], ...["<", "<=", ">", ">=", "==", "!="].map((sign) => /** @type {const} */ ([sign, 3])), ["+", 4], ["-", 4], ["*", 5]]);

/** @type {Partial<Record<string, (left: bigint, right: bigint) => bigint>>} */
const ARITHMETIC = { "+": (left, right) => left + right, "-": (left, right) => left - right, "*": (left, right) => left * right };

/** @type {Partial<Record<string, string>>} */
const OPPOSITES = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "&&": "||", "||": "&&" };

/**
 * The test that holds just when `test` does not.
 * @param {Term} test
 * @returns {Term}
 */
function opposite(test) {
  const { kind, operands = [] } = test;
  if (kind === "not") return operands[0];
  const other = OPPOSITES[kind];
  if (!other) return { kind: "not", operands: [test] };
  return { kind: other, operands: kind === "&&" || kind === "||" ? operands.map(opposite) : operands };
}

/**
 * @param {Term} term
 * @param {(term: Term) => string | undefined} replacement What to show in place of a part, if anything.
 * @param {number} least The tightness below which it needs parens.
 * @returns {string}
 */
function termText(term, replacement, least = 0) {
  const { kind, operands: [first, second] = [], variable = 0, text = kind } = term;
  const part = (/** @type {Term} */ operand, tightness = 0) => termText(operand, replacement, tightness);
  const [replaced, tightness] = [replacement(term), TIGHTNESS.get(kind)];
  if (replaced !== undefined) return replaced;
  if (first?.kind === "exists" && tightness === 3) {
    const isWanted = (second.text === "one") === (kind === "==");
    return `there is ${isWanted ? "a" : "no"} dynast ${part(first.operands?.[0] ?? first)}`;
  }
  if (first?.kind === "query" && tightness === 3) {
    const [array, index] = first.operands ?? [];
    const sign = (second.text === "go") === (kind === "==") ? "==" : "!=";
    return part({ kind: sign, operands: [{ kind: "load", operands: [array, index] }, index] }, least);
  }
  if (tightness !== undefined) {
    const whole = `${part(first, tightness)} ${kind} ${part(second, tightness + 1)}`;
    return tightness < least ? `(${whole})` : whole;
  }
  if (kind === "variable") return data.variables[variable].plain;
  if (kind === "load") return `${part(first)}[${part(second)}]`;
  return first ? `${kind === "not" ? "!" : "-"}${part(first, 9)}` : text;
}

/**
 * The values of the numbers and variables in the condition at `time`.
 * @param {Term} condition
 * @param {Run} run
 * @param {RunHistory} history
 * @param {number} time
 */
function valuesIn(condition, run, history, time) {
  /** @type {(term: Term) => Term[]} */
  const readsIn = (term) => (term.kind === "#read#" ? [term] : (term.operands ?? []).flatMap(readsIn));
  const reads = readsIn(condition);
  /** Of a very large value, the page has only the size. @param {string | undefined} value */
  const number = (value) => (value !== undefined && /^-?\d+$/.test(value) ? BigInt(value) : undefined);

  /** @type {(term: Term) => string | undefined} */
  const valueOf = (term) => {
    const { kind, operands: [first, second] = [], variable = 0 } = term;
    if (kind === "literal") return term.text;
    if (kind === "#myself#") return history.runningAt(time)?.label.toString();
    // Its reads are the steps just before it.
    if (kind === "#read#") return run.steps[time - reads.length + reads.indexOf(term)]?.code;
    if (kind === "variable") {
      const { type } = data.variables[variable];
      return type === "a" ? undefined : history.lastChange(variable, time)?.value ?? FIRST_VALUES[type];
    }
    if (kind === "load") {
      const index = number(valueOf(second));
      if (index === undefined || first.variable === undefined) return undefined;
      return entriesAfter(history.lastChange(first.variable, time)).get(`${index}`) ?? "0";
    }
    const [left, right] = kind === "minus" ? [0n, number(valueOf(first))] : [first, second].map((side) => side && number(valueOf(side)));
    const operation = ARITHMETIC[kind === "minus" ? "-" : kind];
    return operation && left !== undefined && right !== undefined ? `${operation(left, right)}` : undefined;
  };
  return valueOf;
}

/**
 * @param {Site} site
 * @param {Run} run
 * @param {RunHistory} history
 * @param {number} time
 * @returns {(Node | string)[]}
 */
function conditionStory({ meaning, isConstant, givesRandom }, run, history, time) {
  const { go } = run.steps[time];
  const verdict = make("b", "", go ? "go" : "nogo");
  const effect = go ? "what follows it runs" : `what follows it is skipped${givesRandom ? ", and a random number stands in for that" : ""}`;
  if (!meaning) return [`The condition is ${isConstant ? "always " : ""}`, verdict, `, so ${effect}.`];
  const question = termText(meaning, () => undefined).replace(/^there is /, "is there ");
  const answer = termText(go ? meaning : opposite(meaning), valuesIn(meaning, run, history, time));
  return [code(question), "? ", code(answer), ", so ", verdict, `: ${effect}.`];
}
