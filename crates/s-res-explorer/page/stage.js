/** A live tree, as a picture or an outline. The server draws it anew whenever it is folded or its room changes. */

import { Viewer } from "../../s-res-render/assets/viewer.js";
import { call, cancel } from "./api.js";
import { code, element, make } from "./dom.js";
import { editor } from "./editor.js";
import { Outline } from "./outline.js";
import { cited, describe, explain } from "./speech.js";

/**
 * @typedef {import("./dom.js").Part} Part
 * @typedef {object} Scene
 * @property {object} subject what the server draws
 * @property {string[]} [keys] a name for each node that outlasts a change of the subject
 * @property {Set<string>} [folded] by key
 * @property {number[]} [shown] nodes that must be in view; the first is kept on the screen
 * @property {number[]} [changed]
 * @property {number} [taken]
 * @property {boolean} [keepsDepth]
 * @property {boolean} [isSequence]
 * @property {(id: number) => boolean} [activate] true if it has dealt with a click, which would otherwise fold
 * @property {(id: number) => Part[]} [explain] what to say about a node
 */

/** How long a change of size must rest before the picture follows, in milliseconds. */
const SETTLING = 120;

export class Stage {
  /** @param {string} id @param {HTMLElement} headline where to say what went wrong */
  constructor(id, headline) {
    this.frame = element(id);
    this.headline = headline;
    this.channel = `draw ${id}`;
    this.viewer = new Viewer(this.frame.appendChild(make("div", "")));
    Object.assign(this.viewer.frame, { role: "application", ariaLabel: this.frame.ariaLabel });
    this.outline = new Outline((node) => this.activate(node), (node) => this.point(node));
    this.frame.append(Object.assign(this.outline.frame, { hidden: true }));
    /** @type {Scene | null} */
    this.scene = null;
    /** @type {import("./api.js").Drawing} */
    this.drawing = { svg: "", sources: [], outline: [] };
    this.wishes = { opened: new Set(), spread: new Set(), folded: new Set() };
    /** A small picture grows up to this scale. None shrinks below 1, at which its smallest type has 12 pixels. */
    this.largest = 1.2;
    this.size = "";
    this.viewer.onActivate = (drawn, target) => this.click(drawn, target);
    this.viewer.onPoint = (drawn) => this.pointAt(drawn);
    this.viewer.frame.addEventListener("keydown", ({ key }) => key === "j" && this.jump(this.drawing.sources[this.viewer.selected]?.id));
    new ResizeObserver(() => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.size !== this.measure() && this.draw(), SETTLING);
    }).observe(this.frame);
  }

  measure() {
    return `${this.frame.clientWidth} ${this.frame.clientHeight} ${this.largest}`;
  }

  /** @param {Scene} scene @param {boolean} [continues] whether what was unfolded stays so */
  async present(scene, continues = false) {
    this.scene = scene;
    if (!continues) this.wishes = { opened: new Set(), spread: new Set(), folded: new Set() };
    this.wishes.folded = scene.folded ?? this.wishes.folded;
    await this.draw();
  }

  clear() {
    cancel(this.channel);
    [this.scene, this.drawing] = [null, { svg: "", sources: [], outline: [] }];
    this.viewer.show(new Text());
    this.outline.frame.replaceChildren();
  }

  /** @param {boolean} isOutline */
  async setOutline(isOutline) {
    [this.outline.frame.hidden, this.viewer.frame.hidden] = [!isOutline, isOutline];
    await this.draw();
  }

  /** @param {number} id */
  keyOf(id) {
    return this.scene?.keys?.[id] ?? String(id);
  }

  /** @param {Set<string>} keys @returns {number[]} */
  idsOf(keys) {
    return this.scene?.keys?.flatMap((key, id) => (keys.has(key) ? [id] : [])) ?? [...keys].map(Number);
  }

  /** @param {number} [clicked] the node that stays in view */
  async draw(clicked) {
    const { scene, frame, wishes } = this;
    if (!scene || frame.clientWidth === 0) return;
    this.size = this.measure();
    const [opened, spread, folded] = [wishes.opened, wishes.spread, wishes.folded].map((keys) => this.idsOf(keys));
    const { subject, shown = [], changed = [], taken, keepsDepth = false, isSequence } = scene;
    const room = { width: frame.clientWidth, height: frame.clientHeight };
    const order = { subject, lines: editor.lines, ...room, keeps_depth: keepsDepth, shown, changed, taken, opened, spread, folded };
    try {
      this.drawing = await call("draw", order, { channel: this.channel });
    } catch (error) {
      frame.classList.toggle("stale", explain(error, this.headline));
      return;
    }
    frame.classList.remove("stale");
    if (this.viewer.frame.hidden) this.outline.show(this.drawing.outline, { folded, changed, taken, isSequence });
    else this.showPicture([...shown.slice(0, 1), taken, clicked]);
  }

  /** @param {(number | undefined)[]} wanted nodes to bring on the screen, the most important last */
  showPicture(wanted) {
    this.viewer.show(new DOMParser().parseFromString(this.drawing.svg, "image/svg+xml").documentElement);
    this.viewer.fit(1, this.largest);
    this.viewer.select(0);
    for (const drawn of wanted.map((id) => this.drawnOf(id)).filter((found) => found >= 0)) {
      this.viewer.select(drawn);
      this.viewer.reveal(drawn);
    }
  }

  /** Where a node is among those drawn, or -1. @param {number | undefined} id */
  drawnOf(id) {
    return this.drawing.sources.findIndex((source) => source.kind === "node" && source.id === id);
  }

  /** @param {number} drawn @param {EventTarget | null} target */
  click(drawn, target) {
    const { kind, id } = this.drawing.sources[drawn];
    const isCitation = target instanceof Element && target.matches(".note") && target.textContent?.startsWith("line ");
    if (kind === "node") return isCitation ? this.jump(id) : this.activate(id);
    this.wishes.folded.delete(this.keyOf(id));
    this.wishes[kind === "fold" ? "opened" : "spread"].add(this.keyOf(id));
    void this.draw(id);
  }

  /** @param {number | undefined} id */
  jump(id) {
    const line = editor.lines[this.drawing.outline[id ?? -1]?.clause ?? -1];
    if (line) editor.jump(line);
  }

  /** @param {number} id */
  activate(id) {
    if (this.scene?.activate?.(id) || !this.drawing.outline.some(({ parent }) => parent === id)) return;
    const [key, { opened, spread, folded }] = [this.keyOf(id), this.wishes];
    const isFoldedToFit = !this.viewer.frame.hidden && this.drawing.sources.some((source) => source.kind === "fold" && source.id === id);
    if (folded.delete(key) || isFoldedToFit) opened.add(key);
    else {
      folded.add(key);
      opened.delete(key);
      spread.delete(key);
    }
    void this.draw(id);
  }

  /** @param {number | null} drawn */
  pointAt(drawn) {
    const source = this.drawing.sources[drawn ?? -1];
    if (source && source.kind !== "node") describe(["Some of the tree is folded here. Click to open it."]);
    else this.point(source?.id ?? null);
  }

  /** @param {number | null} id */
  point(id) {
    const entry = this.drawing.outline[id ?? -1];
    if (id === null || !entry) return describe(null);
    const remarks = entry.remarks.map((remark) => remark.replace(/^line \d+(: )?/, "")).filter(Boolean);
    const usual = [code(entry.label), ...remarks.map((remark) => ` · ${remark}`), ...(entry.clause === null ? [] : [" · by ", ...cited(entry.clause)])];
    describe(this.scene?.explain?.(id) ?? usual, entry.clause);
  }
}
