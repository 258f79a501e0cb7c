/** The work in hand: a program, and an exploration of it. */

import { call } from "./api.js";
import { element, input } from "./dom.js";
import { editor } from "./editor.js";
import { Exploration } from "./exploration.js";

/**
 * @typedef {import("./api.js").Saved} Saved
 * @typedef {object} Kept all that a reload must bring back
 * @property {string} id
 * @property {Saved} saved
 * @property {string} basis the last text that could be read, which the history belongs to
 * @property {string} original the text as it was opened
 * @property {boolean} followsDisk it is the file that the server was started on
 */

class Work {
  constructor() {
    this.id = "";
    this.name = "";
    this.basis = "";
    this.original = "";
    this.followsDisk = false;
    this.exploration = new Exploration("");
    /** The text has no errors. */
    this.isSound = false;
    /**
     * The history before the present run of edits. A step that half an edit breaks comes back with the other half.
     * @type {{source: string, history: import("./api.js").Step[], current: number, target: number} | null}
     */
    this.beforeEdits = null;
  }

  get program() {
    return { name: this.name, syntax: input("syntax").value, source: editor.text };
  }

  get question() {
    return { ...this.program, goal: this.exploration.goal };
  }

  get view() {
    const depth = Math.floor(Number(input("depth").value));
    return { depth: depth > 0 ? depth : null, full: input("full").checked };
  }

  get saved() {
    return { format: "s-res exploration", version: 1, ...this.program, ...this.exploration.fields(), ...this.view };
  }

  /** @returns {Kept} */
  get kept() {
    return { id: this.id, saved: this.saved, basis: this.basis, original: this.original, followsDisk: this.followsDisk };
  }

  /** @param {Kept} kept */
  adopt({ id, saved, basis, original, followsDisk }) {
    Object.assign(this, { id, name: saved.name, basis, original, followsDisk, exploration: Exploration.from(saved), beforeEdits: null });
    [input("syntax").value, input("goal").value] = [saved.syntax, saved.goal];
    [input("depth").value, input("full").checked] = [String(saved.depth ?? ""), saved.full];
    [editor.clauses, editor.text] = [[], saved.source];
    element("editor").scrollTop = 0;
    element("name").textContent = element("name").title = saved.name;
    document.title = `${saved.name} · s-res`;
  }

  /** @param {string} goal */
  ask(goal) {
    input("goal").value = goal;
    if (goal !== this.exploration.goal) [this.exploration, this.beforeEdits] = [new Exploration(goal), null];
  }

  /** Takes the history's steps again in the text as it is now. @returns {Promise<number>} how many no longer apply */
  async carry() {
    const { exploration, question } = this;
    const { history, current, target } = exploration;
    const from = (this.beforeEdits ??= { source: this.basis, history: structuredClone(history), current, target });
    let lost = 0;
    if (from.history.length > 1) {
      const reply = await call("carry", { ...question, before: from.source, history: from.history });
      Object.assign(exploration, { history: reply.history, current: reply.places[from.current], target: reply.places[from.target] });
      lost = reply.lost;
    }
    this.basis = question.source;
    return lost;
  }
}

export const work = new Work();

/** New work on a program. @param {import("./api.js").Program | Saved} opened @param {string} goal @param {boolean} [followsDisk] @returns {Kept} */
export function fresh(opened, goal, followsDisk = false) {
  // A text area has no other line ends.
  const source = opened.source.replace(/\r\n?/g, "\n");
  const saved = { ...new Exploration(goal).fields(), depth: null, full: false, ...opened, source };
  return { id: crypto.randomUUID(), saved, basis: source, original: source, followsDisk };
}
