/** The proof of the chosen answer, or why there is none. */

import { code, element, equations, strong } from "./dom.js";
import { canStep, search, verdict } from "./search.js";
import { narrate, spoken } from "./speech.js";

/** The server draws no more of a proof than this. */
const MAX_NODES = 2001;
const HOW = "Click a node to fold or open it, and its line to go to the clause. Point at it to see all of it.";

/** @param {import("./stage.js").Stage} stage */
export async function showProof(stage) {
  const { answer, reply } = search;
  const whyNot = reply?.report.why_not;
  if (answer) {
    const words = { observation: strong("maybe", "Observed: "), coinductive: strong("yes", "✓ Proved coinductively: ") }[answer.kind];
    const cyclic = answer.kind === "coinductive" && Object.keys(answer.bindings).length > 0 ? [" with ", code(equations(answer.bindings, "="))] : [];
    stage.headline.replaceChildren(words ?? strong("yes", "✓ Proved: "), code(answer.goal), ...cyclic);
    const omitted = answer.proof_omitted ? ["Not all is here: ", ...spoken(answer.proof_omitted), "."] : [];
    narrate([omitted, [HOW], canStep(answer) && answer.transitions.length > 0 ? ["“Step through” shows the transitions that build it."] : []]);
    await stage.present({ subject: { proof: { ...answer, proof: answer.proof.slice(0, MAX_NODES), transitions: [] } } });
  } else if (whyNot) {
    stage.headline.replaceChildren(strong("no", "Why not: "), code(whyNot.literal), " fails: ", ...spoken(whyNot.reason), ".");
    narrate([["This is the attempt that got furthest. Below the literal that fails are the clauses that come closest."], [HOW]]);
    const failed = whyNot.attempt.slice(0, MAX_NODES - 1).findIndex(({ by }) => by === "failed");
    // The nearest clause is numbered after the attempt.
    await stage.present({ subject: { why_not: whyNot }, shown: failed < 0 ? [] : [failed, whyNot.attempt.length] });
  } else {
    const waiting = search.isRunning ? "Searching…" : element("results").textContent;
    stage.headline.replaceChildren(...(reply ? verdict(reply.report, reply.advice) : [waiting ?? ""]));
    narrate([]);
    stage.clear();
  }
}
