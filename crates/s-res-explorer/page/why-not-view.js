/** Why a goal fails: its attempts, its closed set, and the part of the program that is to blame. */

import { button, code, make, strong } from "./dom.js";
import { narrate, sentence, spoken } from "./speech.js";

/**
 * @typedef {import("./dom.js").Part} Part @typedef {import("./stage.js").Stage} Stage
 * @typedef {{place: {line: number}, head: string, body: {text: string, struck?: boolean}[], more: number}} Sliced
 * @typedef {{literal: string, reason: string, attempt: {by: string}[], negated?: {atom: string}[], generalization?: string,
 *   causes?: import("./api.js").Message[], slice?: Sliced[], others?: WhyNot[]}} WhyNot
 * @typedef {{ended_search?: boolean, models?: {text: string[]}[], sizes?: {text: string[]}[]}} Evidence
 * @typedef {{predicate: string, place: {line: number}, calls: string[]}} Runaway
 * @typedef {{goal: string, why_not?: WhyNot, evidence?: Evidence, runaway?: Runaway}} Explained
 */

/** The server draws no more of an attempt than this. */
const MAX_NODES = 2000;

/** @param {Sliced} clause */
function sliced({ place, head, body, more }) {
  const literals = body.flatMap(({ text, struck }, at) => [at === 0 ? " :- " : ", ", struck ? make("s", "", text) : text]);
  return make("div", "", make("code", "", head, ...literals, "."), ` line ${place.line}${more > 0 ? `, and ${more} more like it` : ""}`);
}

/** @param {Explained} found @returns {Part[][]} */
function diagnosis({ goal, why_not }) {
  const { causes = [], generalization = goal, slice = [] } = why_not ?? {};
  const isWider = generalization.replaceAll(" ", "") !== goal.replaceAll(" ", "");
  const part = make("details", "", make("summary", "", "The part of the program that still fails"), ...slice.map(sliced));
  return [...causes.map(sentence), isWider ? ["A more general goal fails too: ", code(generalization), "."] : [], slice.length > 0 ? [part] : []];
}

/** @param {Stage} stage @param {Explained} found @param {Part[]} [back] leads to where the user came from */
export async function showClosedSet(stage, found, back = []) {
  const { models = [], sizes = [] } = found.evidence ?? {};
  stage.headline.replaceChildren(strong("no", found.why_not ? "Why not: " : "Why no other: "), "the search had not ended, but these goals form a closed set.");
  const reasons = [...models, ...sizes].slice(0, 2).map(({ text }) => [text.map((line) => line.trim()).join(" ")]);
  narrate([["A proof of one would hold a smaller proof of another, so none has a proof. ", ...back], ...reasons, ...diagnosis(found)]);
  await stage.present({ subject: { closed_set: found.evidence } });
}

/** @param {Stage} stage @param {Explained} found @param {Part[]} [back] @param {number} [number] of the attempt, from 0 */
export async function showWhyNot(stage, found, back = [], number = 0) {
  const attempts = found.why_not ? [found.why_not, ...(found.why_not.others ?? [])] : [];
  const whyNot = attempts[number];
  if (!whyNot || whyNot.attempt.length === 0) return showClosedSet(stage, found, back);
  stage.headline.replaceChildren(strong("no", "Why not: "), code(whyNot.literal), " fails: ", ...spoken(whyNot.reason), ".");
  const which = number === 0 ? "This is the attempt that got furthest." : `This is attempt ${number + 1} of ${attempts.length}.`;
  const below = whyNot.negated ? "Below the negation is the proof of its goal." : "Below the literal that fails are the clauses that come closest.";
  const next = attempts.length > 1 ? [button("Next attempt", () => showWhyNot(stage, found, back, (number + 1) % attempts.length))] : [];
  narrate([[`${which} ${below} `, ...next, ...back], ...diagnosis(found)]);
  const failed = whyNot.attempt.slice(0, MAX_NODES).findIndex(({ by }) => by === "failed");
  // What stands below the failure is numbered after the attempt.
  await stage.present({ subject: { why_not: { ...whyNot, others: [] } }, shown: failed < 0 ? [] : [failed, whyNot.attempt.length] });
}

/** @param {Runaway} runaway @returns {Part[]} */
export function ranAway({ predicate, place, calls }) {
  return [code(predicate), ` keeps calling itself, by the clause in line ${place.line}: `, ...calls.flatMap((it) => [code(it), ", "]), "…"];
}
