/**
 * The derivation tree explored so far, and how the current rewriting tree is shown.
 *
 * @typedef {{id: number, parent: number | null, via: string | null, address: number[] | null,
 *   resolvent: import("./api.js").Bindings | null, goal: string | null, empty: boolean, success: boolean,
 *   more: boolean}} Step
 * @typedef {import("./api.js").Program & {goal: string, history: Step[], current: number, depth: number | null,
 *   full: boolean, opened: number[][], folded: number[][]}} Saved
 */

export class Exploration {
  /** @param {string} goal */
  constructor(goal) {
    this.goal = goal;
    /** @type {Step[]} */
    this.history = [{ id: 0, parent: null, via: null, address: null, resolvent: null, goal, empty: false, success: false, more: false }];
    this.current = 0;
    /** The end of the branch that "next" follows. */
    this.target = 0;
    /** @type {number[][]} */
    this.opened = [];
    /** @type {number[][]} */
    this.folded = [];
  }

  /** @param {Saved} saved */
  static from({ goal, history, current, opened, folded }) {
    return Object.assign(new Exploration(goal), { history, current, target: current, opened, folded });
  }

  /** The steps from the root to one. @param {number} id @returns {Step[]} */
  branch(id) {
    const steps = [];
    for (let at = /** @type {number | null} */ (id); at !== null; at = this.history[at].parent) steps.push(this.history[at]);
    return steps.reverse();
  }

  /** The addresses of the variables taken to get to a step. @param {number} id */
  path(id) {
    return this.branch(id).flatMap((step) => (step.address ? [step.address] : []));
  }

  /** The step that takes a variable from another; it is added if it is new. @param {number} parent @param {number[]} address */
  child(parent, address) {
    const known = this.history.find((step) => step.parent === parent && String(step.address) === String(address));
    if (known) return known;
    this.history.push({ ...this.history[0], id: this.history.length, parent, address, goal: "…", success: false });
    return this.history[this.history.length - 1];
  }

  /** @param {number} id */
  go(id) {
    this.current = id;
    if (!this.branch(this.target).includes(this.history[id])) this.target = id;
  }

  /** @returns {number | undefined} */
  next() {
    const follows = (/** @type {Step} */ step) => step.parent === this.current;
    return (this.branch(this.target).find(follows) ?? this.history.findLast(follows))?.id;
  }

  /** Keeps what the server says about the current tree. @param {import("./api.js").Rewrite} tree */
  learn({ goal, nodes, success, transitions }) {
    const [last, empty] = [transitions.at(-1), nodes.length === 0];
    Object.assign(this.history[this.current], { via: last?.via ?? null, resolvent: last?.resolvent ?? null, goal: empty ? null : goal, empty, success });
  }

  /** Shows the bodies of the clauses on the way to an address. @param {number[]} address */
  openTowards(address) {
    for (let length = 2; length <= address.length; length += 2) {
      if (!this.opened.some((open) => String(open) === String(address.slice(0, length)))) this.opened.push(address.slice(0, length));
    }
    this.folded = this.folded.filter((folded) => String(folded) !== String(address.slice(0, folded.length)));
  }
}
