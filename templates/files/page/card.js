// What there is to know about one variable.
"use strict";

const TYPE_NAMES = {
  i: "an integer",
  p: "a prime",
  a: "an array",
  b: "a boolean",
  c: "a condition",
  t: "a truth-value",
  z: "a bit",
};

/** More spellings than this are only counted. */
const SPELLINGS_SHOWN = 6;

/** What most cards need, in pixels. */
const CARD_HEIGHT = 240;

const piecesByVariable = indexesBy(pieces, (piece) => piece.variable);
const owners = new Map(data.dynasts.flatMap(({ label, privates }) => privates.map((variable) => [variable, label])));

/** @param {string[]} texts */
function codeList(texts) {
  return texts.flatMap((text) => [code(text), " "]);
}

/**
 * Opens the card where it cannot cover the `name` that is pointed at.
 * @param {HTMLElement} name
 */
function openCard(name) {
  const panel = byId("card-panel");
  // On a wide screen it takes the foot of another column. Its height is fixed, so once it is open it can stay.
  if (panel.hidden) byId(rustPane.contains(name) ? "left" : "middle").append(panel);
  panel.hidden = false;

  // On a narrow one it lies over the page, below the name if there is room, and clear of the buttons.
  const { top, bottom } = name.getBoundingClientRect();
  const floor = byId("run").hidden ? window.innerHeight : byId("transport").getBoundingClientRect().top;
  const isAbove = floor - bottom < Math.min(top, CARD_HEIGHT);
  panel.classList.toggle("above", isAbove);
  panel.style.setProperty("--room", `${isAbove ? top : floor - bottom}px`);
  panel.style.setProperty("--floor", `${window.innerHeight - floor}px`);
}

/**
 * @param {number} index
 * @param {HTMLElement} pointed One of its mentions.
 */
function showCard(index, pointed) {
  const card = byId("card");
  openCard(pointed);
  if (card.dataset.shown === `${index}`) return;
  card.dataset.shown = `${index}`;

  const { name, type, isGlobal, isFromRust, field, strings, automaton } = data.variables[index];
  const scope = isGlobal ? "global" : `private to dynast ${owners.get(index)}`;
  const heading = [make("h3", "name", name), ` is ${TYPE_NAMES[type]} (`, code(type), `), ${scope}.`];
  if (isFromRust) {
    card.replaceChildren(make("div", "", ...heading, " It stands for the Rust variable ", code(name.slice(1)), "."));
    return;
  }
  const spellings = [...new Set(piecesByVariable.get(index)?.map((mention) => pieces[mention].text))];
  const more = spellings.length > SPELLINGS_SHOWN ? `and ${spellings.length - SPELLINGS_SHOWN} more` : "";
  /** @type {[string, (Node | string)[]][]} */
  const facts = [
    ["Field", [code(field)]],
    ["Matches", [...codeList(strings.map((string) => `"${string}"`)), "…"]],
    ["Spelled", [...codeList(spellings.slice(0, SPELLINGS_SHOWN)), more]],
  ];
  const list = make("dl", "", ...facts.flatMap(([term, value]) => [make("dt", "", term), make("dd", "", ...value)]));

  const { stateCount, acceptingCount, edgeCount, drawing } = data.automata[automaton];
  const summary = `Its minimal DFA has ${counted(stateCount, "state")} and ${counted(edgeCount, "transition")}`
    + `; ${acceptingCount.toLocaleString("en")} ${acceptingCount === 1 ? "state accepts" : "states accept"}.`;
  const figure = make("figure", "");
  card.replaceChildren(make("div", "", ...heading, list), figure);
  if (drawing) drawAutomaton(figure, drawing, summary);
  figure.append(make("figcaption", "hint", drawing ? summary : `${summary} That is too many to draw.`));
}

byId("close-card").addEventListener("click", () => {
  byId("card-panel").hidden = true;
});
