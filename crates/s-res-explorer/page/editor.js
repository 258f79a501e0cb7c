/** The program's text, with its problems and one highlighted clause marked in place. */

import { element } from "../../s-res-render/assets/viewer.js";
import { make } from "./api.js";

/** @typedef {import("./api.js").Message} Message */

const LINE_HEIGHT = 20;
const TEXT_LEFT = 50;
/** How long typing must pause before the program is read again, in milliseconds. */
const PAUSE = 350;

export class Editor {
  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.area = /** @type {HTMLTextAreaElement} */ (element("source"));
    this.highlight = make("div", "clause");
    /** The first and last line of each clause. @type {[number, number][]} */
    this.clauses = [];
    this.area.onscroll = () => this.follow();
    this.area.oninput = () => {
      this.number();
      clearTimeout(this.timer);
      this.timer = setTimeout(onEdit, PAUSE);
    };
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.number();
  }

  number() {
    element("numbers").textContent = this.text.split("\n").map((_, line) => line + 1).join("\n");
  }

  follow() {
    element("numbers").style.transform = element("marks").style.transform = `translateY(${-this.area.scrollTop}px)`;
    element("marks").style.setProperty("--left", `${TEXT_LEFT - this.area.scrollLeft}px`);
  }

  /** @param {number} clause @returns {string} */
  textOf(clause) {
    const [first, last] = this.clauses[clause] ?? [1, 0];
    return this.text.split("\n", last).slice(first - 1).join(" ").replace(/\s+/g, " ").trim();
  }

  /** @param {number | undefined} clause */
  point(clause) {
    const [first, last] = this.clauses[clause ?? -1] ?? [1, 0];
    const top = (first - 1) * LINE_HEIGHT;
    Object.assign(this.highlight.style, { top: `${top}px`, height: `${(last - first + 1) * LINE_HEIGHT}px` });
    const isHidden = top < this.area.scrollTop || top > this.area.scrollTop + this.area.clientHeight - 2 * LINE_HEIGHT;
    if (last > 0 && isHidden) this.area.scrollTop = top - this.area.clientHeight / 3;
  }

  /** @param {Message[]} messages @param {string} file the name by which they know the program */
  report(messages, file) {
    const placed = messages.filter((message) => message.place?.file === file);
    element("marks").replaceChildren(this.highlight, ...placed.flatMap((message) => this.marks(message)));
    element("problems").replaceChildren(...messages.map((message) => this.entry(message, placed.includes(message))));
    this.follow();
  }

  /** @param {Message} message @returns {HTMLElement[]} */
  marks({ severity, place }) {
    if (!place) return [];
    const row = { top: `${(place.line - 1) * LINE_HEIGHT}px`, height: `${LINE_HEIGHT}px` };
    const before = this.text.split("\n", place.line)[place.line - 1]?.slice(0, place.column - 1) ?? "";
    const column = [...before].reduce((at, character) => (character === "\t" ? at + 4 - (at % 4) : at + 1), 0);
    const [line, underline] = [make("div", "line"), make("div", severity)];
    Object.assign(line.style, row);
    Object.assign(underline.style, row, { left: `calc(var(--left) + ${column}ch)`, width: `${Math.max(1, place.length)}ch` });
    return severity === "error" ? [line, underline] : [underline];
  }

  /** @param {Message} message @param {boolean} isInProgram */
  entry({ severity, text, hint, place }, isInProgram) {
    const where = place ? (isInProgram ? `Line ${place.line}: ` : "In the goal: ") : "";
    const entry = make("button", severity, make("strong", "", where), text, make("small", "", hint ?? ""));
    entry.onclick = () => (place && isInProgram ? this.jump(place.line, place.column) : element("goal").focus());
    return make("li", "", entry);
  }

  /** @param {number} line @param {number} column */
  jump(line, column) {
    const offset = this.text.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    this.area.focus();
    this.area.setSelectionRange(offset, offset);
    this.area.scrollTop = (line - 3) * LINE_HEIGHT;
  }
}
