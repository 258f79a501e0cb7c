/** The rewriting tree, in which transitions are taken by hand or one by one, and the history of those. */

import { call } from "./api.js";
import { code, counted, element, equations, strong } from "./dom.js";
import { wayTo } from "./exploration.js";
import { caveats, cited, explain, narrate, report } from "./speech.js";
import { Stage } from "./stage.js";
import { work } from "./work.js";

/** @typedef {import("./api.js").TreeNode} TreeNode @typedef {import("./api.js").Rewrite} Rewrite @typedef {import("./dom.js").Part} Part */

export const treeStage = new Stage("tree", element("answer"));
export const historyStage = Object.assign(new Stage("history", element("answer")), { largest: 1 });
/** Fires "step" when the exploration has moved, and "visit" when a tree of the history is asked for. */
export const moves = new EventTarget();

/** @type {TreeNode[]} */
let nodes = [];

/** @param {TreeNode} node */
const keyOf = (node) => `${node.kind === "more" ? "more " : ""}${node.address}`;
/** @param {number[] | null | undefined} address */
const nodeAt = (address) => nodes.find((node) => address && keyOf(node) === String(address));
const isDead = () => nodes.some((node) => node.parent === 0 && node.state === "dead");

/**
 * @param {"step" | "same" | "new"} [how] one transition on from the tree in view, that tree again, or another
 * @returns {Promise<boolean>} false if the server refused
 */
export async function showTree(how = "new") {
  const { exploration } = work;
  const earlier = new Map(how === "step" ? nodes.map((node) => [keyOf(node), node.text]) : []);
  let tree;
  try {
    const reply = await call("tree", { ...work.question, ...work.view, opened: exploration.unfolded(), path: exploration.path(exploration.current) });
    report(reply.warnings);
    tree = reply.report;
  } catch (error) {
    const isRefused = explain(error, element("answer"));
    if (isRefused) treeStage.clear();
    return !isRefused;
  }
  nodes = tree.nodes;
  exploration.learn(tree);
  const changed = nodes.filter((node) => how === "step" && node.kind !== "more" && earlier.get(keyOf(node)) !== node.text);
  const [last, next] = [nodeAt(exploration.step.address), nodeAt(exploration.next()?.address)];
  element("answer").replaceChildren(...headline(tree), ...caveats(tree.notes));
  const story = [told(tree, changed, earlier), next ? ["Next: ", ...offer(next, 1)] : prospect(tree)];
  narrate(story, { used: tree.transitions.at(-1)?.clause, next: next?.clause });
  moves.dispatchEvent(new Event("step"));
  const marks = { shown: last ? [last.id] : [], changed: changed.map(({ id }) => id), taken: next?.id };
  const scene = { subject: { tree }, keys: nodes.map(keyOf), folded: exploration.folded, keepsDepth: work.view.depth !== null };
  await Promise.all([treeStage.present({ ...scene, ...marks, activate, explain: about }, how === "same"), showHistory()]);
  return true;
}

export async function showHistory() {
  const { history, current } = work.exploration;
  /** @type {(id: number) => boolean} */
  const visit = (id) => {
    if (history[id]) moves.dispatchEvent(new CustomEvent("visit", { detail: id }));
    return true;
  };
  await historyStage.present({ subject: { history }, taken: current, activate: visit });
}

/** @param {number | null | undefined} id a step of the history */
export async function goTo(id) {
  if (id === null || id === undefined) return true;
  const isStep = work.exploration.history[id].parent === work.exploration.current;
  work.exploration.go(id);
  work.beforeEdits = null;
  return showTree(isStep ? "step" : "new");
}

/** Puts an answer's S-derivation into the history, and stands at its start. @param {import("./api.js").Answer} answer */
export async function layOut(answer) {
  const { exploration } = work;
  const last = answer.transitions.reduce((step, { address = [] }) => exploration.child(step.id, address), exploration.history[0]);
  Object.assign(exploration, { current: 0, target: last.id });
  work.beforeEdits = null;
  await work.carry();
}

/** @param {number} id */
function activate(id) {
  const [node, { exploration }] = [nodes[id], work];
  if (node?.kind === "variable") void take(node.address);
  if (node?.kind === "more") {
    exploration.opened.push(...wayTo(node.address));
    treeStage.wishes.opened.add(String(node.address));
    void showTree("same");
  }
  return !node || node.kind === "variable" || node.kind === "more";
}

/** @param {number[]} address */
async function take(address) {
  const { exploration } = work;
  const [from, count] = [exploration.current, exploration.history.length];
  if (await goTo(exploration.child(from, address).id)) return;
  exploration.history.length = count;
  exploration.current = exploration.target = from;
}

/** @param {Rewrite} tree @returns {Part[]} */
function headline({ goal, nodes: all, success, excluded, coinductive, notes, equations: cyclic }) {
  const stated = [code(goal), ...(cyclic ? [" where ", code(equations(cyclic, "="))] : [])];
  if (all.length === 0) return [strong("no", "Empty tree: "), "that resolvent is null."];
  if (excluded) return [strong("maybe", "Prolog does not give this answer: "), ...stated, " comes only if cuts and order are ignored."];
  if (success) return [strong("yes", notes ? "✓ A success subtree: " : "✓ Proved: "), ...stated];
  if (coinductive) return [strong("yes", notes ? "✓ Its cycles close: " : "✓ Proved coinductively: "), ...stated];
  return [isDead() ? strong("no", "✗ A dead end: ") : strong("", "Current answer: "), ...stated];
}

/** What the last transition did. @param {Rewrite} tree @param {TreeNode[]} changed @param {Map<string, string>} earlier @returns {Part[]} */
function told({ transitions }, changed, earlier) {
  const last = transitions.at(-1);
  if (!last?.resolvent) return [];
  const atoms = changed.filter((node) => node.kind === "atom");
  const own = atoms.find((node) => String(node.address) === String(last.address.slice(0, -1)));
  const others = atoms.filter((node) => node !== own && earlier.has(keyOf(node))).length;
  const added = atoms.filter((node) => !earlier.has(keyOf(node))).length;
  const rest = [...(others ? [`${others} more changed`] : []), ...(added ? [counted(added, "new atom")] : [])];
  const effect = own ? [" The atom became ", code(own.text), rest.length > 0 ? `; ${rest.join(", ")}.` : "."] : [];
  const by = last.clause === null ? [] : [" by ", cited(last.clause)[0]];
  return [last.via === "cycle" ? "Closed the cycle" : `Took ${last.via}`, ...by, ": ", code(equations(last.resolvent, "↦")), ".", ...effect];
}

/** What taking a variable would do. @param {TreeNode} node @param {number} [detail] 1 cites the clause by its line alone @returns {Part[]} */
function offer({ text, parent, clause, resolvent, cycle }, detail) {
  const atom = code(nodes[parent ?? 0].text);
  const effect = resolvent ? [": ", code(equations(resolvent, "↦")), "."] : [". They do not unify, so the resolvent is null."];
  if (cycle !== undefined) return ["close a cycle by unifying ", atom, " with its ancestor ", code(nodes[cycle].text), ...effect];
  return [strong("", text), clause === undefined ? " solves " : " unifies ", atom, ...(clause === undefined ? [] : [" with ", ...cited(clause).slice(0, detail)]), ...effect];
}

/** @param {Rewrite} tree @returns {Part[]} */
function prospect({ success, coinductive, excluded, transitions }) {
  if (excluded) return ["The trace shows what Prolog does instead."];
  if (success || coinductive) return ["The green subtree is the proof. Go back to try another way."];
  if (isDead()) return ["No transition can prove the goal from here.", transitions.length > 0 ? " Go back to try another way." : ""];
  if (!nodes.some((node) => node.resolvent)) return ["No variable in view has a resolvent. Unfold the tree, or go back."];
  return ["Click a dashed variable to take its transition.", transitions.length > 0 ? "" : " An atom is ✓ proved, ✗ dead or ○ open."];
}

/** @type {Record<string, string>} */
const STATES = {
  proved: " is proved: it has a success subtree.",
  dead: " is dead: no transition can prove it.",
  open: " is open: it is not proved yet.",
  cut: " Prolog would commit here, and the tree keeps every alternative.",
  order: " Prolog runs it after the goals on its left, and the tree takes it as it stands.",
};

/** @param {number} id @returns {Part[]} */
function about(id) {
  const node = nodes[id];
  if (!node) return ["The tree is empty."];
  if (node.kind === "variable") return ["Click: ", ...offer(node)];
  if (node.kind === "more") return ["The tree goes on here. Click to unfold it."];
  if (node.kind === "atom") return [code(node.text), STATES[node.state ?? "open"], STATES[node.ignores ?? ""] ?? ""];
  return [code(node.text), ...(node.clause === undefined ? [] : [" rewrites by ", ...cited(node.clause)])];
}
