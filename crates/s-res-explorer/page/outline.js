/** A tree as indented lines, with whole labels. */

import { code, make } from "./dom.js";
import { lineLink } from "./speech.js";

/** @typedef {import("./api.js").Entry} Entry */

/** @type {Record<string, string>} */
const SIGNS = { proved: "✓ ", dead: "✗ ", open: "○ " };
const MAX_INDENT = 24;

export class Outline {
  /** @param {(id: number) => void} onActivate @param {(id: number | null) => void} onPoint */
  constructor(onActivate, onPoint) {
    this.frame = make("div", "outline");
    this.frame.role = "tree";
    /** @type {(event: Event) => number | null} */
    const idOf = ({ target }) => {
      const row = target instanceof Element ? target.closest("[data-id]") : null;
      return row instanceof HTMLElement ? Number(row.dataset.id) : null;
    };
    /** @type {(event: Event) => void} */
    const activate = (event) => {
      const id = idOf(event);
      if (id !== null) onActivate(id);
    };
    this.frame.onclick = activate;
    this.frame.onpointerover = (event) => onPoint(idOf(event));
    this.frame.onpointerleave = () => onPoint(null);
    this.frame.onkeydown = (event) => {
      if (!(event.target instanceof HTMLDivElement)) return;
      const next = { ArrowDown: event.target.nextElementSibling, ArrowUp: event.target.previousElementSibling }[event.key];
      if (next instanceof HTMLElement) {
        next.focus();
        onPoint(Number(next.dataset.id));
      } else if (event.key === "Enter" || event.key === " ") activate(event);
      else return;
      event.preventDefault();
    };
  }

  /**
   * @param {Entry[]} entries
   * @param {{folded: number[], changed: number[], taken?: number, isSequence?: boolean}} how in a sequence, only choices indent
   */
  show(entries, { folded, changed, taken, isSequence }) {
    const focused = this.frame.contains(document.activeElement) ? document.activeElement?.getAttribute("data-id") : null;
    /** @type {number[][]} */
    const children = [...entries, null].map(() => []);
    entries.forEach(({ parent }, id) => children[parent ?? entries.length].push(id));
    const [rows, closed, bold] = [new DocumentFragment(), new Set(folded), new Set(changed)];
    const stack = children[entries.length].toReversed().map((id) => ({ id, level: 0 }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { id, level } = top;
      const row = rows.appendChild(line(entries[id], level, children[id].length > 0 ? !closed.has(id) : null));
      row.dataset.id = String(id);
      row.tabIndex = id === 0 ? 0 : -1;
      row.classList.toggle("changed", bold.has(id));
      row.classList.toggle("taken", id === taken);
      const isChoice = children[id].length > 1 || children[entries[id].parent ?? entries.length].length > 1;
      const below = isSequence && !isChoice ? level : level + 1;
      if (!closed.has(id)) for (const child of children[id].toReversed()) stack.push({ id: child, level: below });
    }
    this.frame.replaceChildren(rows);
    /** @type {HTMLElement | null} */ (this.frame.querySelector(`[data-id="${focused}"]`))?.focus();
    this.frame.querySelector(".taken")?.scrollIntoView({ block: "nearest" });
  }
}

/** @param {Entry} entry @param {number} level @param {boolean | null} isOpen null for a leaf */
function line({ role, label, remarks, state, success }, level, isOpen) {
  /** @type {(remark: string) => HTMLElement} */
  const note = (remark) => {
    const [, cited, rest] = remark.match(/^(?:line (\d+))?([^]*)$/) ?? [];
    return make("span", "remark", cited ? lineLink(Number(cited)) : "", rest);
  };
  const handle = make("span", "handle", isOpen === null ? "" : isOpen ? "▾" : "▸");
  const row = make("div", `${role}${success ? " success" : ""}`, handle, code((SIGNS[state ?? ""] ?? "") + label), ...remarks.map(note));
  row.style.setProperty("--level", String(Math.min(level, MAX_INDENT)));
  return Object.assign(row, { role: "treeitem", ariaLevel: String(level + 1), ariaExpanded: isOpen === null ? null : String(isOpen) });
}
