/** The proof of the chosen answer, or why there is none. */

import { call } from "./api.js";
import { button, code, element, equations, strong } from "./dom.js";
import { canStep, search, verdict } from "./search.js";
import { explain, narrate, spoken } from "./speech.js";
import { ranAway, showClosedSet, showWhyNot } from "./why-not-view.js";
import { work } from "./work.js";

/** @typedef {import("./why-not-view.js").Explained} Explained */

/** The server draws no more of a proof than this. */
const MAX_NODES = 2001;
const MAX_NEGATIONS = 4;
const HOW = "Click a node to fold or open it, and its line to go to the clause. Point at it to see all of it.";

/** @param {import("./stage.js").Stage} stage */
export async function showProof(stage) {
  const { answer, reply } = search;
  const found = reply?.report;
  if (answer) {
    const words = { observation: strong("maybe", "Observed: "), coinductive: strong("yes", "✓ Proved coinductively: ") }[answer.kind];
    const cyclic = answer.kind === "coinductive" && Object.keys(answer.bindings).length > 0 ? [" with ", code(equations(answer.bindings, "="))] : [];
    stage.headline.replaceChildren(words ?? strong("yes", "✓ Proved: "), code(answer.goal), ...cyclic);
    const omitted = answer.proof_omitted ? ["Not all is here: ", ...spoken(answer.proof_omitted), "."] : [];
    narrate([omitted, [HOW], canStep(answer) && answer.transitions.length > 0 ? ["“Step through” shows the transitions that build it."] : [], found ? failures(stage, found) : []]);
    await stage.present({ subject: { proof: { ...answer, proof: answer.proof.slice(0, MAX_NODES), transitions: [] } } });
  } else if (found?.why_not || found?.evidence?.ended_search) {
    await showWhyNot(stage, found);
  } else {
    const waiting = search.isRunning ? "Searching…" : element("results").textContent;
    stage.headline.replaceChildren(...(reply ? verdict(reply.report, reply.advice) : [waiting ?? ""]));
    narrate(found?.runaway ? [ranAway(found.runaway)] : []);
    stage.clear();
  }
}

/** Buttons that lead from a proof to the failures that it rests on. @param {import("./stage.js").Stage} stage @param {Explained} found */
function failures(stage, found) {
  const back = [button("Back to the proof", () => showProof(stage))];
  /** @param {string} goal */
  const why = async (goal) => {
    try {
      const { report } = await call("derive", { ...work.program, goal, answers: 1 }, { channel: "negation" });
      if (report.status === "failed") await showWhyNot(stage, report, back);
    } catch (error) {
      explain(error, element("hint"));
    }
  };
  const leaves = /** @type {{atom: string, by: string}[]} */ (search.answer?.proof ?? []).filter(({ by }) => by === "builtin");
  const negated = new Set(leaves.flatMap(({ atom }) => /^(?:\\\+|not(?=\())\s*(.+)$/s.exec(atom)?.[1] ?? []));
  const buttons = [...negated].slice(0, MAX_NEGATIONS).map((goal) => button(`Why ${goal.slice(0, 40)} fails`, () => why(goal)));
  return found.evidence?.ended_search ? [button("Why there is no other", () => showClosedSet(stage, found, back)), ...buttons] : buttons;
}
