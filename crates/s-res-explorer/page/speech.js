/** How the page speaks. The server words its messages for a terminal, with flags and clause numbers. */

import { messagesOf } from "./api.js";
import { button, code, element, make, strong } from "./dom.js";
import { editor } from "./editor.js";

/** @typedef {import("./api.js").Message} Message @typedef {import("./dom.js").Part} Part */

const ABOUT_THE_COMMAND = /(^|[\s`])(--[a-z]|-[fo] |s-res )|`(rewrite|derive|model|check)`|the shell|in quotes, such as/;
/** The names by which messages know the goal. */
const GOAL = "goal";

/** A text without its advice about flags, with code as code, and with clauses by their lines. @param {string} text @returns {Part[]} */
export function spoken(text) {
  const kept = text.split(/;\s/).filter((part) => !ABOUT_THE_COMMAND.test(part)).join("; ");
  /** @type {(all: string, clause: string) => string} */
  const byLine = (all, clause) => (editor.clauses[Number(clause)] ? `line ${editor.clauses[Number(clause)][0]}` : all);
  return kept.split("`").map((part, index) => (index % 2 ? code(part) : part.replace(/\bclause (\d+)/g, byLine)));
}

/** A link to a line of the program. @param {number} line @param {string} [word] */
export const lineLink = (line, word = "line") => button(`${word} ${line}`, () => editor.jump(line), "cite");

/** A clause by its line and its text. @param {number} clause @returns {Part[]} */
export function cited(clause) {
  return editor.clauses[clause] ? [lineLink(editor.clauses[clause][0]), ", ", code(editor.textOf(clause))] : ["a clause"];
}

/** A message as a sentence. @param {Message} message @returns {Part[]} */
export function sentence({ text, hint, place }) {
  const where = place && place.file !== GOAL ? [lineLink(place.line, "Line"), ": "] : [];
  const advice = spoken(hint ?? "");
  const words = spoken(where.length > 0 ? text : text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1)));
  return [...where, ...words, ...(advice.some(Boolean) ? ["; ", ...advice] : []), "."];
}

/** @param {Message[] | undefined} notes */
export const caveats = (notes) => (notes ?? []).map((note) => make("span", "caveat", ...sentence(note)));

/** Says in `where` why a call failed. @param {unknown} error @param {HTMLElement} where @returns {boolean} whether it did, and was not just replaced */
export function explain(error, where) {
  const [first] = messagesOf(error);
  const lead = first?.place?.file === GOAL ? "The goal cannot be read. " : "This cannot be shown. ";
  if (first?.severity === "stopped") where.replaceChildren(strong("maybe", "Stopped. "), "Nothing was decided.");
  else if (first) where.replaceChildren(strong("no", lead), ...sentence(first));
  return Boolean(first);
}

/** The problems of the program itself. @type {Message[]} */
let standing = [];

/** @param {Message[]} messages */
export function reportProgram(messages) {
  standing = messages;
  report([]);
}

/** Lists the program's problems, after those that the goal brings. @param {Message[]} messages */
export function report(messages) {
  const all = [...messages.filter(({ text }) => !standing.some((known) => known.text === text)), ...standing];
  editor.underline(all.filter(({ place }) => place?.file !== GOAL));
  element("problems").replaceChildren(...all.map(problem));
}

/** @param {Message} message */
function problem({ severity, text, hint, place }) {
  const isInProgram = place && place.file !== GOAL;
  const where = strong("", isInProgram ? `Line ${place.line}: ` : "");
  const words = make("span", "", where, ...spoken(text), make("span", "advice", ...spoken(hint ?? "")));
  return make("li", "", button(words, () => (isInProgram ? editor.jump(place.line, place.column) : element("goal").focus()), severity));
}

/** What the footer says while no node is pointed at. @type {HTMLElement[]} */
let narration = [];

/** @param {Part[][]} lines @param {{used?: number | null, next?: number | null}} [clauses] to mark in the program */
export function narrate(lines, { used, next } = {}) {
  narration = lines.filter((line) => line.length > 0).map((line) => make("p", "", ...line));
  editor.mark("used", used);
  editor.mark("next", next);
  describe(null);
}

/** Puts words about a node in place of the narration, or takes them away. @param {Part[] | null} words @param {number | null} [clause] */
export function describe(words, clause) {
  editor.mark("pointed", clause);
  element("hint").replaceChildren(...(words ? [make("p", "", ...words)] : narration));
}
