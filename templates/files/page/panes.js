// The two panes of code.
"use strict";

/** The style sheet has this many colours for streams. */
const STREAM_COLOURS = 6;

/** Lines come in blocks of this many, and the browser lays out only the blocks in view. */
const BLOCK_LINES = 50;

const RUST_TOKEN = /"(?:[^"\\]|\\.)*"|#\[.*|'?\w+/g;
const RUST_KEYWORDS = new Set(
  "break continue else fn for if impl in let loop mut pub return self struct use while".split(" "),
);

const sourcePane = byId("source");
const rustPane = byId("rust");
const plainSwitch = control("plain", HTMLInputElement);

/** @param {number} variable */
function nameOf(variable) {
  return data.variables[variable][plainSwitch.checked ? "plain" : "name"];
}

/** @param {number | null} stream */
function streamClass(stream) {
  return stream === null || data.streamCount < 2 ? "" : `stream-${stream % STREAM_COLOURS}`;
}

/**
 * @param {number} number
 * @param {string} indent A line that is too long goes on below its own start.
 */
function makeLine(number, indent) {
  const text = make("span", "text");
  if (indent) text.style.setProperty("--indent", `${Math.min(indent.replaceAll("\t", "    ").length, 40)}ch`);
  const line = make("div", "line", make("span", "gutter"), text);
  /** @type {HTMLElement} */ (line.firstChild).dataset.line = `${number}`;
  return { line, text };
}

/** @param {HTMLElement[]} lines */
function inBlocks(lines) {
  const blocks = document.createDocumentFragment();
  for (let start = 0; start < lines.length; start += BLOCK_LINES) {
    const block = make("div", "", ...lines.slice(start, start + BLOCK_LINES));
    block.classList.toggle("block", lines.length > 4 * BLOCK_LINES);
    blocks.append(block);
  }
  return blocks;
}

/** Each piece has one element, and that has the space before it if the two are always lit as one. */
const pieceElements = pieces.map((piece, index) => {
  const element = make("span", `${piece.highlight} ${streamClass(piece.stream)}`);
  element.dataset.piece = `${index}`;
  return element;
});

/**
 * @param {number[]} indexes Of pieces, rising.
 * @param {boolean} isWhole Whether those are all of them.
 */
function sourceLines(indexes, isWhole) {
  const lines = [];
  let [number, previous] = [(pieces[indexes[0]]?.line ?? 1) - 1, -2];
  let text = make("span", "");
  /** @type {number | null} */
  let lineStream = null;
  for (const index of indexes) {
    const piece = pieces[index];
    let gap = previous === index - 1 ? piece.gap : " ";
    if (number < piece.line) {
      while (isWhole && ++number < piece.line) lines.push(makeLine(number, "").line);
      const fresh = makeLine(piece.line, pieces[index - 1]?.line === piece.line ? "" : piece.gap);
      lines.push(fresh.line);
      [number, text, gap, lineStream] = [piece.line, fresh.text, "", null];
    }
    // A line has its stream's colour at its side. If it has several, each piece has its own.
    if (piece.stream !== null && data.streamCount > 1) {
      lineStream ??= piece.stream;
      text.parentElement?.classList.add(piece.stream === lineStream ? streamClass(lineStream) : "tangled");
    }
    const joins = previous === index - 1 && pieces[previous].stream === piece.stream;
    const element = pieceElements[index];
    const isInside = joins && piece.highlight !== "name" && pieces[previous].text !== "do" && pieces[previous].link === piece.link;
    const plain = piece.variable === null ? piece.plain : data.variables[piece.variable].plain;
    element.textContent = (isInside ? gap : "") + ((plainSwitch.checked ? plain : null) ?? piece.text);
    if (gap && !isInside) text.append(joins ? gapBefore(index, gap) : gap);
    text.append(element);
    previous = index;
  }
  return inBlocks(lines);
}

/**
 * The spaces before the other pieces: the first of a statement or after a `do`, and a name, which is outlined.
 * @type {Map<number, HTMLElement>}
 */
const gapElements = new Map();

/**
 * @param {number} index
 * @param {string} gap
 */
function gapBefore(index, gap) {
  const element = gapElements.get(index) ?? make("span", streamClass(pieces[index].stream), gap);
  element.dataset.piece = `${index}`;
  gapElements.set(index, element);
  return element;
}

/**
 * The elements for a run of pieces, with the spaces within it.
 * @param {number[]} indexes
 */
function elementsOf(indexes) {
  return indexes.flatMap((index, place) => {
    const gap = indexes[place - 1] === index - 1 ? gapElements.get(index) : undefined;
    return gap ? [gap, pieceElements[index]] : [pieceElements[index]];
  });
}

/** The indexes of the pieces, as they stand in the pane. @type {number[]} */
let shownPieces = [];

/** @param {boolean} isUntangled */
function layOutSource(isUntangled) {
  if (!isUntangled) {
    shownPieces = [...pieces.keys()];
    sourcePane.replaceChildren(sourceLines(shownPieces, true));
    return;
  }
  const streams = [...indexesBy(pieces, (piece) => piece.stream)].sort(([one], [other]) => one - other);
  shownPieces = streams.flatMap(([, indexes]) => indexes);
  sourcePane.replaceChildren();
  for (const [stream, indexes] of streams) {
    const title = make("h3", "", make("span", streamClass(stream), `Stream ${stream + 1}`));
    sourcePane.append(title, sourceLines(indexes, false));
  }
}

/** For each word of the Rust that stands for variables, their indexes. @type {Map<string, number[]>} */
const variablesByWord = new Map();
data.variables.forEach(({ field, word }, index) => {
  for (const name of [field, word]) {
    if (!variablesByWord.get(name)?.push(index)) variablesByWord.set(name, [index]);
  }
});

const piecesByLink = indexesBy(pieces, (piece) => piece.link);
const linesByLink = indexesBy(data.rustLinks, (link) => link);

/** The words of the Rust that stand for each variable. @type {Map<number, HTMLElement[]>} */
const rustMentions = new Map();

/**
 * Several dynasts may have a field of one name, and a variable's word may be a local's or a method's too.
 * @param {string} word
 * @param {number | null} link
 */
function variableCalled(word, link) {
  const candidates = variablesByWord.get(word);
  if (!candidates || link === null) return undefined;
  const linked = (piecesByLink.get(link) ?? []).map((index) => pieces[index]);
  return candidates.find((index) => linked.some((piece) => piece.variable === index));
}

/**
 * @param {string} word
 * @param {string} after
 */
function rustHighlight(word, after) {
  if (word.startsWith("\"")) return "string";
  if (word.startsWith("#")) return "comment";
  if (RUST_KEYWORDS.has(word)) return "keyword";
  if (/^\d/.test(word)) return "number";
  if (/^([A-Z]|i64$|bool$)/.test(word)) return "type";
  return after === "(" ? "operator" : "";
}

/** The text of a lesson that the next line may go on with. @type {HTMLElement | null} */
let openLesson = null;

const rustLines = data.rust.trimEnd().split("\n").map((whole, index) => {
  const rest = whole.trimStart();
  // Half of the indentation is enough to follow, and leaves room in a narrow pane.
  const { line, text } = makeLine(index + 1, whole.slice(0, (whole.length - rest.length) / 2));
  line.dataset.rust = `${index}`;
  // A lesson is wrapped for a wide editor. Here its lines are joined, and wrapped to fit.
  const [lesson, isLesson] = [openLesson, /^\/\/ [^>]/.test(rest)];
  openLesson = isLesson ? text : null;
  if (lesson && isLesson && !rest.startsWith("// - ")) {
    openLesson = lesson;
    lesson.append(rest.replace(/^\/\/ +/, " "));
    line.hidden = true;
  }
  if (rest === "" || rest.startsWith("//")) {
    line.classList.add(rest === "" ? "blank" : "remark");
    text.classList.add(rest.startsWith("// >") ? "quote" : "prose");
    text.append(line.hidden ? "" : rest);
    return line;
  }
  let end = 0;
  for (const { 0: word, index: start } of rest.matchAll(RUST_TOKEN)) {
    const after = rest.charAt(start + word.length);
    const variable = after === "(" ? undefined : variableCalled(word, data.rustLinks[index]);
    const highlight = variable === undefined ? rustHighlight(word, after) : "name";
    if (!highlight) continue;
    const element = make("span", highlight, word);
    if (variable !== undefined) {
      element.dataset.variable = `${variable}`;
      if (!rustMentions.get(variable)?.push(element)) rustMentions.set(variable, [element]);
    }
    text.append(rest.slice(end, start), element);
    end = start + word.length;
  }
  text.append(rest.slice(end));
  return line;
});

/**
 * The lines of code, and not of comments or attributes, that have this link.
 * @param {number | null} link
 */
function rustOf(link) {
  const lines = (linesByLink.get(link ?? -1) ?? []).map((index) => rustLines[index]);
  return lines.filter((line) => !line.classList.contains("remark") && !line.textContent?.startsWith("#["));
}

/** The head of the file is all comments and declarations, so the first function is brought near the top. */
function skipHeadOfRust() {
  const first = rustLines.find((line) => line.textContent?.startsWith("fn "));
  const { top, height } = rustPane.getBoundingClientRect();
  if (first) rustPane.scrollTop += first.getBoundingClientRect().top - top - height / 5;
}

function setUpPanes() {
  document.title = `${data.name} · Oozlybub and Murphy`;
  byId("name").textContent = data.name;
  layOutSource(false);
  rustPane.append(inBlocks(rustLines));
  skipHeadOfRust();

  for (let stream = 0; stream < Math.min(data.streamCount, STREAM_COLOURS); stream++) {
    byId("legend").append(make("li", streamClass(stream), `${stream + 1}`));
  }
  if (data.streamCount > STREAM_COLOURS) byId("legend").append(make("li", "", `… ${data.streamCount}`));
  byId("legend").hidden = byId("untangle-label").hidden = data.streamCount < 2;

  /** @param {HTMLElement} pane */
  const keepLitInView = (pane) => reveal(pane, [...pane.querySelectorAll(".current, .linked")].slice(0, 1));
  const [untangle, lessons] = [control("untangle", HTMLInputElement), control("lessons", HTMLInputElement)];
  for (const box of [untangle, plainSwitch]) {
    box.addEventListener("change", () => {
      layOutSource(untangle.checked);
      keepLitInView(sourcePane);
    });
  }
  lessons.addEventListener("change", () => {
    rustPane.classList.toggle("terse", !lessons.checked);
    keepLitInView(rustPane);
  });
}

setUpPanes();
