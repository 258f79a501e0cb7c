/** The program's text: a text area over a coloured copy, in which lines wrap and can be marked. */

import { call, messagesOf } from "./api.js";
import { element, input, make } from "./dom.js";

/** @typedef {import("./api.js").Message} Message @typedef {[string, string][]} Tokens text and kind */

/** A longer text is not coloured. */
const MAX_COLOURED = 200_000;

class Editor {
  constructor() {
    this.area = /** @type {HTMLTextAreaElement} */ (element("source"));
    this.rows = element("lines");
    /** Each row's tokens, as JSON. @type {string[]} */
    this.drawn = [];
    /** The tokens that each line had when the lexer last saw it. @type {Map<string, Tokens>} */
    this.known = new Map();
    /** The first and last line of each clause. @type {[number, number][]} */
    this.clauses = [];
    this.area.addEventListener("input", () => this.refresh());
    input("syntax").addEventListener("change", () => this.refresh());
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    void this.refresh();
  }

  /** Shows the text at once, and colours it when the lexer has answered. */
  async refresh() {
    const source = this.text;
    this.draw(source.split("\n").map((line) => this.known.get(line) ?? [[line, ""]]));
    if (source.length > MAX_COLOURED) return;
    try {
      const { kinds } = await call("colours", { syntax: input("syntax").value, source }, { isQuiet: true });
      const lines = tokensByLine(source, kinds);
      this.known = new Map(lines.map((tokens) => [tokens.map(([text]) => text).join(""), tokens]));
      this.draw(lines);
    } catch (error) {
      messagesOf(error);
    }
  }

  /** Replaces the rows between the first and the last that differ. @param {Tokens[]} lines */
  draw(lines) {
    const [before, after] = [this.drawn, lines.map((tokens) => JSON.stringify(tokens))];
    const most = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < most && before[head] === after[head]) head++;
    while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const [old, fresh] = [[...this.rows.children].slice(head, before.length - tail), new DocumentFragment()];
    lines.slice(head, after.length - tail).forEach((tokens, index) => {
      const marks = before.length === after.length ? old[index].className : "";
      fresh.append(make("div", marks, ...tokens.map(([text, kind]) => (kind ? make("span", kind, text) : text))));
    });
    this.rows.insertBefore(fresh, this.rows.children[before.length - tail] ?? null);
    for (const row of old) row.remove();
    this.drawn = after;
    element("sheet").style.setProperty("--digits", String(Math.max(2, String(lines.length).length)));
    this.area.scrollTop = 0;
  }

  /** The line on which each clause starts. */
  get lines() {
    return this.clauses.map(([first]) => first);
  }

  /** @param {number} clause @returns {string} */
  textOf(clause) {
    const [first, last] = this.clauses[clause] ?? [1, 0];
    const text = this.text.split("\n", last).slice(first - 1).join(" ").replace(/\s+/g, " ").trim().replace(/\.$/, "");
    return text.length > 90 ? `${text.slice(0, 90)}…` : text;
  }

  /** Gives a class to one clause's lines alone. @param {"used" | "next" | "pointed"} kind @param {number | null | undefined} clause */
  mark(kind, clause) {
    for (const row of this.rows.querySelectorAll(`:scope > .${kind}`)) row.classList.remove(kind);
    const [first, last] = this.clauses[clause ?? -1] ?? [1, 0];
    for (let line = first; line <= last; line++) this.rows.children[line - 1]?.classList.add(kind);
    if (last > 0 && document.activeElement !== this.area) for (const line of [last, first]) this.reveal(line);
  }

  /** Scrolls the editor alone, and as little as shows a line. @param {number} line */
  reveal(line) {
    const [row, frame] = [this.rows.children[line - 1]?.getBoundingClientRect(), element("editor").getBoundingClientRect()];
    if (row) element("editor").scrollTop += Math.min(row.top - frame.top - 4, Math.max(0, row.bottom - frame.bottom + 4));
  }

  /** Marks the places of problems. @param {Message[]} messages */
  underline(messages) {
    for (const row of this.rows.querySelectorAll(":scope > .error")) row.classList.remove("error");
    for (const severity of ["error", "warning"]) {
      const places = messages.flatMap((message) => (message.severity === severity && message.place ? [message.place] : []));
      if (severity === "error") for (const { line } of places) this.rows.children[line - 1]?.classList.add("error");
      const ranges = places.flatMap(({ line, column, length }) => rangeIn(this.rows.children[line - 1], column - 1, Math.max(1, length)));
      /** @type {Map<string, Highlight> | undefined} */ (/** @type {unknown} */ (CSS.highlights))?.set(severity, new Highlight(...ranges));
    }
  }

  /** Strikes out these parts of the text, and no others. @param {import("./api.js").Stretch[]} stretches */
  strike(stretches) {
    const ranges = stretches.flatMap(([[first, start], [last, end]]) =>
      [...this.rows.children].slice(first - 1, last).flatMap((row, index) => {
        const [from, to] = [index === 0 ? start - 1 : 0, first + index === last ? end - 1 : (row.textContent?.length ?? 0)];
        return rangeIn(row, from, to - from);
      }),
    );
    /** @type {Map<string, Highlight> | undefined} */ (/** @type {unknown} */ (CSS.highlights))?.set("struck", new Highlight(...ranges));
  }

  /** @param {number} line @param {number} [column] */
  jump(line, column = 1) {
    if (!input("show-program").checked) input("show-program").click();
    const offset = this.text.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    this.area.setSelectionRange(offset, offset);
    this.area.focus({ preventScroll: true });
    this.rows.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }
}

/** @param {string} source @param {[number, string][]} kinds the length and kind of each run @returns {Tokens[]} */
function tokensByLine(source, kinds) {
  /** @type {Tokens[]} */
  const lines = [[]];
  let at = 0;
  for (const [length, kind] of kinds) {
    source.slice(at, (at += length)).split("\n").forEach((text, index) => {
      if (index > 0) lines.push([]);
      if (text) lines[lines.length - 1].push([text, kind]);
    });
  }
  return lines;
}

/** @param {Element | undefined} row @param {number} start @param {number} length @returns {Range[]} */
function rangeIn(row, start, length) {
  if (!row) return [];
  const [range, texts] = [new Range(), document.createTreeWalker(row, NodeFilter.SHOW_TEXT)];
  range.selectNodeContents(row);
  for (let at = 0, text = texts.nextNode(); text; at += text.textContent?.length ?? 0, text = texts.nextNode()) {
    const end = at + (text.textContent?.length ?? 0);
    if (at <= start && start < end) range.setStart(text, start - at);
    if (at < start + length && start + length <= end) range.setEnd(text, start + length - at);
  }
  return [range];
}

export const editor = new Editor();
