/** The derivation tree explored so far, and how the current rewriting tree is shown. */

/** @typedef {import("./api.js").Step} Step */

/** @param {number[]} address @returns {number[][]} the or-nodes on the way to it */
export function wayTo(address) {
  return Array.from({ length: Math.floor(address.length / 2) }, (_, level) => address.slice(0, 2 * level + 2));
}

export class Exploration {
  /** @param {string} goal */
  constructor(goal) {
    this.goal = goal;
    /** @type {Step[]} */
    this.history = [{ id: 0, parent: null, via: null, address: null, resolvent: null, goal, empty: false, success: false, more: false }];
    this.current = 0;
    /** The end of the branch that "next" follows. */
    this.target = 0;
    /** The or-nodes that were unfolded past the depth. @type {number[][]} */
    this.opened = [];
    /** Addresses, as text. @type {Set<string>} */
    this.folded = new Set();
  }

  /** @param {import("./api.js").Saved} saved */
  static from({ goal, history, current, opened, folded }) {
    return Object.assign(new Exploration(goal), { history, current, target: current, opened, folded: new Set(folded.map(String)) });
  }

  /** Its part of a saved exploration. */
  fields() {
    const { goal, history, current, opened } = this;
    return { goal, history, current, opened, folded: [...this.folded].map((key) => (key ? key.split(",").map(Number) : [])) };
  }

  get step() {
    return this.history[this.current];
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
    this.history.push({ id: this.history.length, parent, via: null, address, resolvent: null, goal: "…", empty: false, success: false, more: false });
    return this.history[this.history.length - 1];
  }

  /** @param {number} id */
  go(id) {
    this.current = id;
    if (!this.branch(this.target).includes(this.history[id])) this.target = id;
    const address = String(this.history[id].address);
    for (const key of this.folded) if (key === "" || address.startsWith(`${key},`)) this.folded.delete(key);
  }

  /** @returns {Step | undefined} */
  next() {
    const follows = (/** @type {Step} */ step) => step.parent === this.current;
    return this.branch(this.target).find(follows) ?? this.history.findLast(follows);
  }

  /** Keeps what the server says about the current tree. @param {import("./api.js").Rewrite} tree */
  learn({ goal, nodes, success, coinductive, excluded, equations, transitions }) {
    const [last, empty] = [transitions.at(-1), nodes.length === 0];
    const taken = { via: last?.via ?? null, resolvent: last?.resolvent ?? null };
    Object.assign(this.step, taken, { goal: empty ? null : goal, empty, success: success || Boolean(coinductive), excluded, equations });
  }

  /** The or-nodes whose bodies must be in the current tree, whatever its depth. @returns {number[][]} */
  unfolded() {
    const ways = this.path(this.next()?.id ?? this.current).flatMap(wayTo);
    return [...new Map([...this.opened, ...ways].map((address) => [String(address), address])).values()];
  }
}
