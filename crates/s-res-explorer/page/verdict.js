/** Whether the program is productive, and its call graph. Neither verdict is a fault of the program. */

import { call } from "./api.js";
import { button, code, element, make, strong } from "./dom.js";
import { explain, narrate, spoken } from "./speech.js";
import { work } from "./work.js";

/** @typedef {import("./dom.js").Part} Part */

/** @type {Record<string, [string, string]>} */
const WORDS = {
  productive: ["Productive", "every rewriting tree is finite"],
  "non-productive": ["Not productive", "some rewriting tree is infinite"],
  unknown: ["Productivity unknown", "no method decides it"],
};

/** @param {string} verdict @returns {Part[]} */
const summary = (verdict) => [strong("", WORDS[verdict][0]), `: ${WORDS[verdict][1]}.`];

/** @param {(goal: string) => void} explore */
export async function showVerdict(explore) {
  const box = element("verdict");
  try {
    const { checked } = await call("check", work.program, { isQuiet: true });
    const { goal, cause } = checked.evidence;
    const calm = make("p", "", "That is no error: many correct programs are so, and their goals still get answers.");
    const witness = goal ? [calm, make("p", "", code(goal), " has an infinite tree. ", button("Open the witness", () => explore(goal)))] : [];
    const recursion = Object.entries(checked.recursion ?? {}).slice(0, 200).map(([name, why]) => make("p", "", code(name), ": ", ...spoken(why)));
    box.replaceChildren(make("summary", "", ...summary(checked.verdict)), ...witness, cause ? make("p", "", "Why: ", ...spoken(cause), ".") : "", ...recursion);
    box.hidden = false;
  } catch (error) {
    box.hidden ||= explain(error, make("p", ""));
  }
}

/** @param {import("./stage.js").Stage} stage */
export async function showCalls(stage) {
  try {
    const { checked } = await call("check", work.program, { channel: "calls" });
    stage.headline.replaceChildren(...summary(checked.verdict));
    narrate([["An arrow leads from a predicate to one that it calls. Thick arrows lie on a loop that rewriting can follow for ever."]]);
    await stage.present({ subject: { calls: checked } });
  } catch (error) {
    if (explain(error, stage.headline)) stage.clear();
  }
}
