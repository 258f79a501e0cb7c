/** Prolog's own search as an SLD tree, whole or step by step. */

import { call } from "./api.js";
import { button, code, equations, strong } from "./dom.js";
import { caveats, cited, explain, narrate, spoken } from "./speech.js";
import { work } from "./work.js";

/** @typedef {import("./api.js").TraceNode} TraceNode @typedef {import("./dom.js").Part} Part */

const DEPTH = 200;
/** Without a depth, a loop is shown for a few rounds. @type {{answers: number, nodes: number, depth?: number}} */
const FIRST = { answers: 10, nodes: 1000 };
const MAX_NODES = 8000;

export class TraceView {
  /** @param {import("./stage.js").Stage} stage */
  constructor(stage) {
    this.stage = stage;
    /** @type {import("./api.js").Trace | null} */
    this.trace = null;
    /** The node that stepping has come to. @type {number | undefined} */
    this.cursor = undefined;
  }

  /** @param {typeof FIRST} [extent] */
  async show(extent = FIRST) {
    [this.trace, this.cursor] = [null, undefined];
    try {
      const { report, ending } = await call("trace", { ...work.question, ...extent });
      const further = () => this.show({ answers: 2 * extent.answers, depth: report.end === "depth" ? 2 * (extent.depth ?? DEPTH) : extent.depth, nodes: 2 * extent.nodes });
      const canGoOn = ["answers", "depth", "size"].includes(report.end) && extent.nodes < MAX_NODES;
      const notes = caveats([...(report.error ? [report.error] : []), ...(report.notes ?? [])]);
      const answers = report.answers.slice(0, 3).map(({ bindings }) => equations(bindings, "=")).filter((text) => text && text.length < 40);
      const first = answers.length > 0 ? code(` ${answers.join("; ")}${report.answers.length > answers.length ? "; …" : ""}`) : "";
      this.stage.headline.replaceChildren(strong(report.end === "loop" ? "maybe" : "", ending), first, canGoOn ? button("Go on", further) : "", ...notes);
      this.trace = report;
      await this.go(undefined);
    } catch (error) {
      if (explain(error, this.stage.headline)) this.stage.clear();
    }
  }

  /** @param {number} step 1 or -1 */
  canMove(step) {
    return this.trace?.nodes[(this.cursor ?? 0) + step] !== undefined;
  }

  /** @param {number} step */
  async move(step) {
    if (this.canMove(step)) await this.go((this.cursor ?? 0) + step);
  }

  /** @param {number | undefined} cursor */
  async go(cursor) {
    const { trace } = this;
    if (!trace) return;
    this.cursor = cursor;
    const legend = [
      ["Prolog goes down first, and backtracks to the right. “Next” follows it step by step."],
      ["Shaded steps bind a variable: in structural resolution they are the transitions, and the others only rewrite."],
    ];
    narrate(cursor === undefined ? legend : [told(trace.nodes, cursor), outcome(trace.nodes[cursor])], { used: trace.nodes[cursor ?? -1]?.clause });
    /** @type {(id: number) => Part[]} */
    const about = (id) => [...told(trace.nodes, id), " ", ...outcome(trace.nodes[id])];
    await this.stage.present({ subject: { trace }, taken: cursor, isSequence: true, explain: about });
  }
}

/** How the search comes to a node. @param {TraceNode[]} nodes @param {number} id @returns {Part[]} */
function told(nodes, id) {
  const { parent, by, clause, resolvent, backtracked, outcome: end } = nodes[id];
  if (parent === null) return ["Prolog starts from the goal."];
  const selected = code(nodes[parent].goals[0] ?? "");
  const with_ = clause === null ? [] : [" with ", ...cited(clause)];
  if (end === "pruned") return ["Prolog never tries this alternative for ", selected, ...with_, "."];
  const binds = Object.keys(resolvent).length > 0 ? [", which gives ", code(equations(resolvent, "↦"))] : [];
  /** @type {Record<string, Part[]>} */
  const deeds = {
    clause: ["resolves ", selected, ...with_],
    builtin: ["solves ", selected],
    branch: ["takes a branch of ", selected],
    cut: ["passes a cut, and commits to its choices"],
    inner: ["starts a search inside ", selected],
  };
  return [backtracked ? "Prolog backtracks, and " : "Prolog ", ...deeds[by], ...binds, "."];
}

/** @param {TraceNode} node @returns {Part[]} */
function outcome({ goals, outcome: end, answer, reason }) {
  if (answer) return [strong("yes", "An answer: "), code(equations(answer.bindings, "=") || "true"), "."];
  const left = goals.length > 0 ? ["Left to prove: ", code(goals.join(", ")), ". "] : [];
  const word = { failed: strong("no", "Fails: "), pruned: strong("maybe", "Pruned: "), open: strong("maybe", "Open: ") }[end ?? ""];
  return [...(reason ? [word ?? "", ...spoken(reason), ". "] : []), ...left];
}
