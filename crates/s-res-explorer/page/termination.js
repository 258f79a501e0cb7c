/** Whether Prolog's search ends, mode by mode. The slice of a loop is struck out in the editor. */

import { call } from "./api.js";
import { button, code, counted, element, input, make, strong } from "./dom.js";
import { editor } from "./editor.js";
import { explain, spoken } from "./speech.js";
import { work } from "./work.js";

/** @typedef {import("./api.js").Ending} Ending @typedef {import("./dom.js").Part} Part */

/** @type {Record<string, {label: string, sentence: string, tone: string}>} */
const WORDS = {
  terminating: { label: "ends for", sentence: "terminates", tone: "yes" },
  "non-terminating": { label: "loops for", sentence: "does not terminate", tone: "no" },
  unknown: { label: "unknown for", sentence: "is not decided", tone: "maybe" },
};
const MAX_PREDICATES = 100;

const box = /** @type {HTMLDetailsElement} */ (element("termination"));
/** @type {(goal: string) => void} */
let trace = () => {};

/** @param {(goal: string) => void} showTrace */
export function connectTermination(showTrace) {
  trace = showTrace;
  box.ontoggle = showMode;
  element("ask-mode").onsubmit = (event) => {
    event.preventDefault();
    void showMode();
  };
  editor.area.addEventListener("input", () => editor.strike([]));
}

export function hideTermination() {
  box.hidden = true;
  editor.strike([]);
}

/** Lists the modes of each predicate, and decides the chosen mode again. */
export async function showTermination() {
  if (work.program.syntax === "sicp") return hideTermination();
  void showMode();
  try {
    const { endings } = await call("terminates", { ...work.program, is_hasty: true }, { isQuiet: true });
    element("termination-summary").replaceChildren(...summary(endings));
    element("modes").replaceChildren(...byPredicate(endings).slice(0, MAX_PREDICATES).map(row));
    box.hidden = endings.length === 0;
  } catch (error) {
    box.hidden ||= explain(error, make("p", ""));
  }
}

/** @param {Ending[]} endings @returns {Ending[][]} */
function byPredicate(endings) {
  const predicates = [...new Set(endings.map(({ result }) => result.predicate))];
  return predicates.map((predicate) => endings.filter(({ result }) => result.predicate === predicate));
}

/** @param {Ending[]} endings @returns {Part[]} */
function summary(endings) {
  const those = (/** @type {string} */ verdict) => byPredicate(endings.filter(({ result }) => result.verdict === verdict)).length;
  const [first, looping] = [endings[0]?.result, those("non-terminating")];
  if (first && !first.predicate) return [strong("", "Termination"), ": ", code(first.mode), ` ${WORDS[first.verdict].sentence}.`];
  if (looping > 0) return [strong("", "Prolog can loop"), `: in some modes of ${counted(looping, "predicate")}.`];
  if (those("unknown") > 0) return [strong("", "Termination unknown"), ": some modes are not decided."];
  return [strong("", "Terminating"), ": Prolog ends on every query."];
}

/** @param {Ending[]} endings those of one predicate */
function row(endings) {
  const choose = (/** @type {string} */ mode) => {
    input("mode").value = mode;
    void showMode();
  };
  const group = (/** @type {string} */ verdict) => {
    const modes = endings.filter(({ result }) => result.verdict === verdict).map(({ result }) => result.mode);
    return modes.length > 0 ? [` ${WORDS[verdict].label} `, ...modes.map((mode) => button(code(mode), () => choose(mode)))] : [];
  };
  return make("p", "", strong("", endings[0].result.predicate ?? "The query"), ...Object.keys(WORDS).flatMap(group));
}

async function showMode() {
  const [mode, where] = [input("mode").value.trim(), element("ending")];
  editor.strike([]);
  if (!mode || !box.open) return where.replaceChildren();
  try {
    const [ending] = (await call("terminates", { ...work.program, goal: mode }, { channel: "mode" })).endings;
    where.replaceChildren(...details(ending));
    if (box.open) editor.strike((ending.result.evidence.slice ?? []).flatMap(({ struck }) => (struck ? [struck] : [])));
  } catch (error) {
    explain(error, where);
  }
}

/** @param {Ending} ending */
function details({ result, reasons }) {
  const { sentence, tone } = WORDS[result.verdict];
  const provisos = (result.assumptions ?? []).map((assumption) => `, if ${assumption}`);
  const { query } = result.evidence;
  const loop = query ? [code(query), " runs for ever. What is struck out above plays no part: only a change to the rest, or a new cut, can help. ", button("Trace it", () => trace(query))] : [];
  const lines = [[code(result.mode), " ", strong(tone, sentence), ...provisos, "."], loop, ...reasons.map(spoken)];
  return lines.filter((parts) => parts.length > 0).map((parts) => make("p", "", ...parts));
}
