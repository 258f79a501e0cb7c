/** Words the result of a search, and the productivity verdict. */

import { element } from "../../s-res-render/assets/viewer.js";
import { button, code, equations, make } from "./api.js";

/**
 * @typedef {import("./api.js").Replies} Replies
 * @typedef {object} Actions
 * @property {(svg: string, title: string) => void} picture shows a picture in place of the tree
 * @property {(answer: import("./api.js").Answer) => void} stepThrough
 * @property {(goal: string) => void} explore
 */

/** @param {string} className @param {string} word @param {string} rest */
function headline(className, word, rest) {
  return make("p", "", make("strong", className, word), rest);
}

/** @param {Replies["derive"]} reply @param {Actions} actions */
export function showSearch({ report, pictures, printed, advice }, actions) {
  const count = `${report.answers.length} ${report.answers.length === 1 ? "answer" : "answers"}`;
  /** @type {Record<string, HTMLElement>} */
  const headlines = {
    proved: headline("yes", "Yes: ", `${count}${report.complete ? ", and no other." : "; there may be more."}`),
    observed: headline("maybe", "Observed, not proved: ", "goals are still open."),
    failed: headline("no", "No: ", "the goal does not hold."),
    unknown: headline("maybe", "Unknown: ", report.error ? "an error ended the search." : `${advice ?? "no answer was found"}.`),
  };
  const parts = [headlines[report.status]];
  for (const { text, hint, place } of [...(report.error ? [report.error] : []), ...(report.notes ?? [])]) {
    parts.push(make("p", "", `${place ? `Line ${place.line}: ` : ""}${text}${hint ? ` (${hint})` : ""}.`));
  }
  if (printed) parts.push(make("pre", "", printed));
  if (report.why_not) {
    const show = () => actions.picture(pictures[0], "Why not");
    parts.push(make("p", "", code(report.why_not.literal), ` fails: ${report.why_not.reason}.`), button("Show why not", show));
    show();
  }
  const shows = report.answers.map((answer, index) => {
    const drawn = answer.kind === "observation" ? "observation" : "proof";
    const show = () => actions.picture(pictures[index], `The ${drawn} of ${answer.goal}`);
    const canStep = answer.kind !== "coinductive" && !answer.transitions_omitted && answer.transitions.every((step) => step.address);
    const entry = make("div", "answer", make("p", "", code(equations(answer.bindings, "=") || answer.goal)));
    if (canStep) entry.append(button("Step through", () => actions.stepThrough(answer)));
    entry.append(button(`Show the ${drawn}`, show));
    parts.push(entry);
    return canStep && answer.kind === "inductive" ? () => actions.stepThrough(answer) : show;
  });
  element("results").replaceChildren(...parts);
  shows[0]?.();
}

/** @param {Replies["check"]} reply @param {Actions} actions */
export function showVerdict({ checked, svg }, actions) {
  const { goal, cause } = checked.evidence;
  /** @type {Record<string, HTMLElement>} */
  const headlines = {
    productive: headline("yes", "Productive: ", "every rewriting tree is finite."),
    "non-productive": headline("no", "Not productive: ", `${cause}.`),
    unknown: headline("maybe", "Productivity unknown: ", `${cause}.`),
  };
  const parts = [headlines[checked.verdict]];
  if (goal) parts.push(make("p", "", code(goal), " has an infinite tree."), button("Open the witness", () => actions.explore(goal)));
  if (svg) parts.push(button("Call graph", () => actions.picture(svg, "The call graph")));
  for (const [name, why] of Object.entries(checked.recursion ?? {}).slice(0, 200)) parts.push(make("p", "", code(name), `: ${why}`));
  element("verdict").replaceChildren(...parts);
}
