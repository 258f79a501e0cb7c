/** Ties the page together: each action changes the exploration, and then the trees are drawn again. */

import { Viewer, connectZoomButtons, element } from "../../s-res-render/assets/viewer.js";
import { call, cancel, code, download, equations, make, messagesOf, parsed } from "./api.js";
import { Editor } from "./editor.js";
import { Exploration } from "./exploration.js";
import { showSearch, showVerdict } from "./results.js";

/** @typedef {import("./api.js").Message} Message @typedef {import("./api.js").TreeNode} TreeNode */

/** A new tree is not shrunk below this scale to fit. */
const READABLE = 0.55;
const OBSERVED_STEPS = 5;

/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (element(id));
const [tree, history, editor] = [new Viewer(element("tree")), new Viewer(element("history")), new Editor(() => void load(true))];

let file = { name: "", syntax: "prolog" };
let exploration = new Exploration("");
/** The nodes of the rewriting tree in the centre; none while a picture is there. @type {TreeNode[]} */
let nodes = [];
let centreSvg = "";
/** @type {Message[]} */
let programProblems = [];

const program = () => ({ ...file, source: editor.text });
const view = () => ({ depth: Math.floor(Number(input("depth").value)) > 0 ? Math.floor(Number(input("depth").value)) : null, full: input("full").checked });
/** @param {TreeNode} node */
const keyOf = (node) => `${node.kind === "more"} ${node.address}`;

/** @param {Message[]} messages about the goal or the last action */
function report(messages) {
  const isNew = (/** @type {Message} */ message) => !programProblems.some((known) => known.text === message.text);
  editor.report([...messages.filter(isNew), ...programProblems], file.name);
}

/** @param {unknown} error @returns {boolean} whether it was more than a cancellation */
function fail(error) {
  const messages = messagesOf(error);
  if (messages.length > 0) {
    report(messages);
    element("hint").replaceChildren(make("strong", "no", messages[0].text));
  }
  return messages.length > 0;
}

/** @param {string} svg @param {TreeNode[]} treeNodes */
function fillCentre(svg, treeNodes) {
  [centreSvg, nodes] = [svg, treeNodes];
  tree.show(parsed(svg));
  tree.frame.classList.remove("stale");
}

/**
 * Draws the current tree and the history.
 * @param {{anchor?: TreeNode, isStep?: boolean}} [how] the node to keep in place, and whether to mark what changed
 * @returns {Promise<boolean>} false if the server refused
 */
async function draw({ anchor, isStep } = {}) {
  const { goal, opened, folded, current } = exploration;
  if (!goal.trim()) return true;
  try {
    const reply = await call("tree", { ...program(), ...view(), goal, opened, folded, path: exploration.path(current) });
    const [before, position] = [new Map(nodes.map((node) => [keyOf(node), node.text])), anchor && tree.position(anchor.id)];
    exploration.learn(reply.report);
    fillCentre(reply.svg, reply.report.nodes);
    const kept = anchor && nodes.find((node) => String(node.address) === String(anchor.address));
    if (kept) tree.select(kept.id);
    if (kept && position && !(isStep && nodes.length < 60)) tree.pin(kept.id, position);
    else tree.fit(READABLE);
    for (const node of nodes) tree.nodes[node.id].classList.toggle("changed", Boolean(isStep) && before.size > 0 && before.get(keyOf(node)) !== node.text);
    element("to-tree").hidden = true;
    showAnswer(reply.report);
    report(reply.warnings);
    describe(null);
    await drawHistory();
    return true;
  } catch (error) {
    const isRefused = fail(error);
    tree.frame.classList.toggle("stale", isRefused);
    return !isRefused;
  }
}

async function drawHistory() {
  const { current, history: steps } = exploration;
  element("back").toggleAttribute("disabled", current === 0);
  element("forward").toggleAttribute("disabled", exploration.next() === undefined);
  history.show(parsed((await call("history", { nodes: steps })).svg));
  history.nodes[current]?.classList.add("current");
  history.select(current);
  history.fit(0.7);
  history.reveal(current);
}

/** @param {import("./api.js").Rewrite} shown */
function showAnswer({ goal, nodes: all, success }) {
  const [className, word] = success ? ["yes", "✓ Proved: "] : all.length > 0 ? ["", "Current answer: "] : ["no", "Empty tree: "];
  element("answer").replaceChildren(make("strong", className, word), all.length > 0 ? code(goal) : "that resolvent is null.");
}

/** Says what a node is and what a click does, and points at its clause. @param {number | null} id */
function describe(id) {
  const node = nodes[id ?? -1];
  const clause = node?.kind === "atom" ? nodes[node.parent ?? -1]?.clause : node?.clause;
  editor.point(clause);
  const source = clause === undefined ? ["a built-in"] : [`clause ${clause}, `, code(editor.textOf(clause))];
  const effect = node?.resolvent ? [" Taking it applies ", code(equations(node.resolvent, "↦")), "."] : [" Its resolvent is null."];
  /** @type {Record<string, (Node | string)[]>} */
  const words = {
    variable: [make("strong", "", node?.text ?? ""), " stands for ", ...source, ...effect],
    clause: [...(clause === undefined ? ["An or-node."] : ["Rewriting by ", ...source]), " Click to fold or unfold it."],
    atom: ["An and-node: one of its children must succeed. Click to fold or unfold it."],
    more: ["The tree goes on here. Click to unfold it."],
  };
  const state = exploration.history[exploration.current];
  const idle = state.success
    ? "The green subtree is a proof. Click a tree on the right to go back and try another way."
    : nodes.some((other) => other.resolvent)
      ? "Click a dashed variable to take its transition. Drag to pan, scroll to zoom. Keys: arrows, Enter, Backspace."
      : "No variable in view has a resolvent. Unfold the tree, or go back.";
  element("hint").replaceChildren(...(node ? words[node.kind] : [element("to-tree").hidden ? idle : "Drag to pan, scroll to zoom."]));
}

/** @param {number} id */
async function activate(id) {
  const node = nodes[id];
  if (!node) return;
  if (node.kind === "variable") {
    const [from, count] = [exploration.current, exploration.history.length];
    exploration.go(exploration.child(from, node.address).id);
    exploration.openTowards(node.address);
    if (!(await draw({ anchor: node, isStep: true }))) {
      exploration.history.length = count;
      exploration.current = exploration.target = from;
    }
    return;
  }
  const owner = node.kind === "more" ? nodes[node.parent ?? 0] : node;
  const children = nodes.filter((other) => other.parent === owner.id);
  if (children.length === 1 && children[0].kind === "more") exploration.openTowards(owner.address);
  else if (children.length > 0) exploration.folded.push(owner.address);
  await draw({ anchor: owner });
}

/** @param {number | null | undefined} id */
async function go(id) {
  if (id === null || id === undefined) return;
  const isStep = exploration.history[id].parent === exploration.current;
  exploration.go(id);
  await draw({ isStep });
}

/** @param {string} goal */
function restart(goal) {
  cancel("derive");
  input("goal").value = goal;
  exploration = new Exploration(goal);
  tree.select(0);
  element("results").replaceChildren();
}

/** @type {import("./results.js").Actions} */
const actions = {
  picture(svg, title) {
    cancel("tree");
    fillCentre(svg, []);
    tree.fit(READABLE);
    element("to-tree").hidden = false;
    element("answer").replaceChildren(make("strong", "", title));
    describe(null);
  },
  async stepThrough(answer) {
    let step = exploration.history[0];
    for (const { address = [], variable = null, resolvent } of answer.transitions) {
      step = Object.assign(exploration.child(step.id, address), { via: variable, resolvent });
      exploration.openTowards(address);
    }
    Object.assign(step, { goal: answer.goal, success: answer.kind === "inductive" });
    Object.assign(exploration, { current: 0, target: step.id });
    if ((await draw()) && step.id > 0) {
      const steps = answer.transitions.length === 1 ? "one transition. Press “Next →” to take it" : `${answer.transitions.length} transitions. Press “Next →” to take them one by one`;
      element("hint").replaceChildren(`This S-derivation has ${steps}.`);
      element("forward").focus();
    }
  },
  explore(goal) {
    restart(goal);
    void draw();
  },
};

/** @param {number} [observe] */
async function search(observe) {
  if (input("goal").value !== exploration.goal) restart(input("goal").value);
  if (!(await draw())) return;
  element("results").replaceChildren(make("p", "", "Searching…"));
  [element("cancel").hidden, element("find").hidden] = [false, true];
  element("cancel").focus();
  try {
    showSearch(await call("derive", { ...program(), goal: exploration.goal, observe }), actions);
  } catch (error) {
    element("results").replaceChildren(make("p", "", fail(error) ? "The search could not run." : "The search was cancelled."));
  }
  const hadFocus = document.activeElement === element("cancel");
  [element("cancel").hidden, element("find").hidden] = [true, false];
  if (hadFocus) element("find").focus();
}

/** Reads the program again. @param {boolean} isEdit whether the history may no longer fit it */
async function load(isEdit) {
  try {
    const reply = await call("check", program());
    [programProblems, editor.clauses, element("observe").hidden] = [reply.warnings, reply.clauses, !reply.coinductive];
    element("goals").replaceChildren(...reply.goals.map((goal) => new Option(goal)));
    showVerdict(reply, actions);
    report([]);
    if (isEdit || !exploration.goal) restart(exploration.goal || (reply.goals[0] ?? ""));
    await draw();
  } catch (error) {
    if (messagesOf(error).length === 0) return;
    programProblems = messagesOf(error);
    fail(error);
    element("verdict").replaceChildren();
    tree.frame.classList.add("stale");
  }
}

/** @param {import("./api.js").Program} loaded @param {Exploration} explored */
async function adopt({ name, syntax, source }, explored) {
  restart(explored.goal);
  [file, editor.text, exploration] = [{ name, syntax }, source, explored];
  element("name").textContent = name;
  document.title = `${name} · s-res`;
  await load(false);
}

async function open() {
  const chosen = input("file").files?.[0];
  if (!chosen) return;
  try {
    const saved = await call("open", await chosen.text());
    [input("depth").value, input("full").checked] = [String(saved.depth ?? ""), saved.full];
    await adopt(saved, Exploration.from(saved));
  } catch (error) {
    fail(error);
  }
  input("file").value = "";
}

const baseName = () => file.name.split(/[\\/]/).pop() ?? "program";
const stem = () => baseName().replace(/\.\w+$/, "");

function save() {
  const { goal, history: steps, current, opened, folded } = exploration;
  const saved = { format: "s-res exploration", version: 1, ...program(), goal, history: steps, current, ...view(), opened, folded };
  download(`${stem()}.exploration.json`, JSON.stringify(saved), "application/json");
}

function switchTheme() {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

Object.assign(tree, { onActivate: activate, onPoint: describe });
history.onActivate = go;
connectZoomButtons(tree);
tree.frame.addEventListener("keydown", (event) => event.key === "Backspace" && go(exploration.history[exploration.current].parent));
element("ask").onsubmit = (event) => {
  event.preventDefault();
  actions.explore(input("goal").value);
};
element("find").onclick = () => search();
element("observe").onclick = () => search(OBSERVED_STEPS);
element("cancel").onclick = () => cancel("derive");
element("back").onclick = () => go(exploration.history[exploration.current].parent);
element("forward").onclick = () => go(exploration.next());
element("to-tree").onclick = element("depth").onchange = element("full").onchange = () => draw();
element("save").onclick = save;
element("open").onclick = () => input("file").click();
element("file").onchange = open;
element("export").onclick = () => download(`${stem()}.svg`, centreSvg, "image/svg+xml");
element("download").onclick = () => download(baseName(), editor.text, "text/plain");
element("theme").onclick = switchTheme;

const start = await (await fetch("api/start")).json();
await adopt(start, new Exploration(start.goal ?? ""));
