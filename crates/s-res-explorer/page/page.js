/** Ties the page together: an action changes the work, and then the view that is open is shown again. */

import { activity, call, cancel, isBusy, isIdle, messagesOf, stop } from "./api.js";
import { counted, element, input, notify, strong } from "./dom.js";
import { editor } from "./editor.js";
import { connectFiles, linked, watchDisk } from "./files.js";
import { showModel } from "./model-view.js";
import { connectPanes, isProjector } from "./panes.js";
import { showProof } from "./proof-view.js";
import { search } from "./search.js";
import { isPrecious, keep, resume } from "./shelf.js";
import { explain, narrate, reportProgram, sentence } from "./speech.js";
import { Stage } from "./stage.js";
import { connectTermination, hideTermination, showTermination } from "./termination.js";
import { TraceView } from "./trace-view.js";
import { goTo, historyStage, layOut, moves, showHistory, showTree, treeStage } from "./tree-view.js";
import { showCalls, showVerdict } from "./verdict.js";
import { fresh, work } from "./work.js";

/** How long typing must pause before the program is read again, in milliseconds. */
const PAUSE = 350;

const start = await call("start", {});
const launch = JSON.stringify([start.opened?.program.name, start.goal]);
const stage = new Stage("picture", element("headline"));
const trace = new TraceView(stage);
let tab = "tree";
let typing = 0;

const isBeside = () => tab === "trace" && input("beside").checked;
/** Beside the tree, Back and Next step the S-derivation. */
const stepsTrace = () => tab === "trace" && !isBeside();
const front = () => (tab === "tree" ? treeStage : stage);
const remember = () => keep(work.kept, launch, tab);

/** @type {Record<string, () => Promise<unknown>>} */
const VIEWS = {
  tree: () => showTree(),
  proof: () => (search.isWanted ? showProof(stage) : Promise.all([search.start(), showProof(stage)])),
  trace: () => trace.show().then(() => isBeside() && showTree()),
  model: () => showModel(stage),
  calls: () => showCalls(stage),
};

/** Opens a view, or shows the open one again. @param {string} [name] */
async function show(name = tab) {
  cancel("tree", "trace", "model", "calls");
  if (name !== tab) stage.clear();
  tab = name;
  for (const view of Object.keys(VIEWS)) element(`tab-${view}`).ariaSelected = String(view === tab);
  for (const part of document.querySelectorAll("[data-in]")) part.toggleAttribute("hidden", !part.getAttribute("data-in")?.split(" ").includes(tab));
  [element("other-pane").hidden, element("tree-pane").hidden] = [tab === "tree", tab !== "tree" && !isBeside()];
  remember();
  const needsGoal = !work.exploration.goal.trim() && tab !== "model" && tab !== "calls";
  if (work.isSound && !needsGoal) await Promise.all([VIEWS[tab](), tab === "tree" || showHistory()]);
  else {
    front().headline.replaceChildren(...(work.isSound ? ["Write a program, and type a goal above."] : [strong("no", "The program has errors. "), "They are listed below it."]));
    front().frame.classList.add("stale");
    narrate([]);
  }
  updateSteps();
}

function updateSteps() {
  const { exploration } = work;
  element("back").toggleAttribute("disabled", stepsTrace() ? !trace.canMove(-1) : exploration.current === 0);
  element("forward").toggleAttribute("disabled", stepsTrace() ? !trace.canMove(1) : !exploration.next());
}

/** @param {1 | -1} direction */
async function step(direction) {
  const { exploration } = work;
  if (!work.isSound) return;
  if (stepsTrace()) await trace.move(direction);
  else if (tab === "tree" || isBeside()) await goTo(direction > 0 ? exploration.next()?.id : exploration.step.parent);
  updateSteps();
}

/** Takes the goal from its box. @param {string} [goal] */
function readGoal(goal = input("goal").value) {
  if (goal !== work.exploration.goal) search.forget();
  work.ask(goal);
}

/** @param {() => Promise<void>} find @param {string} view where the result shows */
async function answer(find, view) {
  readGoal();
  if (work.isSound && work.exploration.goal.trim()) await Promise.all([find(), show(view)]);
  else await show();
}

async function stepThrough() {
  try {
    if (search.answer) await layOut(search.answer);
    await show(isBeside() ? "trace" : "tree");
    element("forward").focus({ preventScroll: true });
    element("tools").scrollIntoView({ block: "nearest" });
  } catch (error) {
    explain(error, front().headline);
  }
}

/** Reads the program again, and keeps as much of the history as still applies. */
async function load() {
  clearTimeout(typing);
  typing = 0;
  const [wasAsked, observed] = [search.isWanted, search.observed];
  try {
    const reply = await call("program", work.program);
    if (reply.clauses.length !== editor.clauses.length && editor.clauses.length > 0) Object.assign(work.exploration, { opened: [], folded: new Set() });
    [work.isSound, editor.clauses, element("observe").hidden] = [true, reply.clauses, !reply.coinductive];
    element("goals").replaceChildren(...reply.goals.map((goal) => new Option(goal)));
    reportProgram(reply.warnings);
    if (!work.exploration.goal) work.ask(input("goal").value || (reply.goals[0] ?? ""));
    void showVerdict((goal) => (readGoal(goal), show("tree")));
    void showTermination();
    if (work.basis !== editor.text) await carry();
    search.forget();
    if (wasAsked) void search.start(observed);
  } catch (error) {
    if (messagesOf(error).length === 0) return;
    [work.isSound, element("verdict").hidden] = [false, true];
    cancel("check", "terminates", "mode", "derive");
    hideTermination();
    reportProgram(messagesOf(error));
  }
  await show();
}

/** Whether the notice is about steps that an edit has lost. */
let hasLostSteps = false;

async function carry() {
  const lost = await work.carry();
  if (lost > 0) notify(`${counted(lost, "step")} of the history no longer ${lost === 1 ? "applies" : "apply"}. Undo the edit to get ${lost === 1 ? "it" : "them"} back.`);
  else if (hasLostSteps) notify();
  hasLostSteps = lost > 0;
}

/** @param {import("./work.js").Kept} kept @param {string} [view] */
async function adopt(kept, view = "tree") {
  if (work.id) remember();
  cancel("carry", "tree", "trace", "model", "calls");
  work.adopt(kept);
  input("mode").value = "";
  search.forget();
  for (const shown of [stage, treeStage, historyStage]) shown.clear();
  notify();
  listEarlier();
  tab = view;
  await load();
}

function scaleForRoom() {
  for (const shown of [stage, treeStage]) {
    shown.largest = isProjector() ? 1.6 : 1.2;
    void shown.draw();
  }
}

function connectControls() {
  element("ask").onsubmit = (event) => {
    event.preventDefault();
    void answer(() => search.start(), tab === "trace" || tab === "model" ? tab : "proof");
  };
  element("observe").onclick = () => answer(() => search.observe(), "proof");
  element("cancel").onclick = stop;
  for (const view of Object.keys(VIEWS)) element(`tab-${view}`).onclick = () => (readGoal(), show(view));
  for (const id of ["depth", "full", "beside", "only-goal"]) input(id).onchange = () => show();
  input("outline").onchange = () => [stage, treeStage].map((shown) => shown.setOutline(input("outline").checked));
  element("zoom-in").onclick = () => front().viewer.zoom(1.25);
  element("zoom-out").onclick = () => front().viewer.zoom(0.8);
  element("fit").onclick = () => front().viewer.fit();
  element("back").onclick = () => step(-1);
  element("forward").onclick = () => step(1);
  input("syntax").onchange = load;
  editor.area.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(load, PAUSE);
    activity.dispatchEvent(new Event("change"));
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") stop();
    if (event.target instanceof Element && event.target.matches("textarea, select, input:not([type=checkbox])")) return;
    const direction = /** @type {Record<string, 1 | -1>} */ ({ PageDown: 1, PageUp: -1, Backspace: -1 })[event.key];
    if (!direction || (tab !== "tree" && tab !== "trace")) return;
    event.preventDefault();
    void step(direction);
  });
}

function connectEvents() {
  activity.addEventListener("change", () => {
    element("cancel").hidden = !document.body.classList.toggle("busy", isBusy());
    document.body.ariaBusy = String(!isIdle() || typing !== 0);
  });
  search.addEventListener("found", () => tab === "proof" && showProof(stage));
  search.addEventListener("chosen", () => show("proof"));
  search.addEventListener("step", stepThrough);
  moves.addEventListener("step", () => (remember(), updateSteps()));
  moves.addEventListener("visit", (event) => {
    const id = /** @type {CustomEvent<number>} */ (event).detail;
    if (tab === "tree" || isBeside()) return void goTo(id);
    work.exploration.go(id);
    void show("tree");
  });
  // Only work that the browser has no room for is worth a question.
  addEventListener("beforeunload", (event) => !remember() && isPrecious(work.kept) && event.preventDefault());
  addEventListener("pagehide", remember);
}

/** What the page starts with when the address and the browser hold nothing. */
function firstWork() {
  if (start.opened) return fresh(start.opened.saved ?? start.opened.program, start.goal ?? "", start.watched);
  const { name, syntax, source, goal } = start.examples.find((example) => example.syntax === start.syntax) ?? start.examples[0];
  return fresh({ name, syntax, source }, goal);
}

const listEarlier = connectFiles(start.examples, adopt, () => front().drawing.svg);
connectPanes(scaleForRoom);
scaleForRoom();
connectControls();
connectEvents();
connectTermination((goal) => (readGoal(goal), show("trace")));
const [fromLink, resumed] = [linked(), resume(launch)];
await adopt(fromLink ?? resumed?.kept ?? firstWork(), fromLink ? "tree" : resumed?.tab);
if (start.opened?.warning) notify(...sentence(start.opened.warning));
if (start.watched) watchDisk(load);
