/** The search for answers, and their list. */

import { call, cancel, messagesOf } from "./api.js";
import { button, code, counted, element, equations, make, strong } from "./dom.js";
import { explain, report, sentence, spoken } from "./speech.js";
import { work } from "./work.js";

/** @typedef {import("./api.js").Answer} Answer @typedef {import("./dom.js").Part} Part */

/** After an answer, so many more are looked for, for a moment. */
const BATCH = 10;
const FIRST_OBSERVATION = 3;

/** @param {Answer} answer */
export const canStep = ({ kind, transitions, transitions_omitted, proof }) =>
  kind !== "coinductive" && proof.length > 0 && !transitions_omitted && transitions.every((step) => step.address);

/** Fires "found" when the chosen answer has changed, "chosen" when the user has picked one, and "step" to step through it. */
class Search extends EventTarget {
  constructor() {
    super();
    /** @type {import("./api.js").Replies["derive"] | null} */
    this.reply = null;
    this.chosen = 0;
    /** The steps of an observation. @type {number | undefined} */
    this.observed = undefined;
    this.isRunning = false;
    /** The user has asked, so an edit asks again. */
    this.isWanted = false;
  }

  /** @returns {Answer | undefined} */
  get answer() {
    return this.reply?.report.answers[this.chosen];
  }

  forget() {
    cancel("derive");
    Object.assign(this, { reply: null, chosen: 0, observed: undefined, isRunning: false, isWanted: false });
    element("results").replaceChildren(make("p", "", "Press Enter in the goal box for answers."));
  }

  /** @param {number} [observed] */
  async start(observed) {
    Object.assign(this, { reply: null, chosen: 0, observed, isWanted: true });
    element("results").replaceChildren(make("p", "", "Searching…"));
    await this.more();
  }

  async observe() {
    await this.start(FIRST_OBSERVATION);
  }

  /** Waits for one more answer, and then takes those that come quickly, so that an endless search hides none. */
  async more() {
    const count = this.reply?.report.answers.length ?? 0;
    /** @type {(answers: number, isHasty: boolean) => ReturnType<typeof call<"derive">>} */
    const ask = (answers, isHasty) => call("derive", { ...work.question, observe: this.observed, answers, is_hasty: isHasty }, { isQuiet: isHasty });
    try {
      this.isRunning = true;
      const first = await ask(count + 1, false);
      // A search that ran into a limit may have found less than the one before.
      if (first.report.answers.length >= count) this.reply = first;
      this.isRunning = false;
      report(first.warnings);
      this.list();
      this.dispatchEvent(new Event("found"));
      if (first.report.stop !== "answers") return;
      const batch = await ask(count + BATCH, true);
      if (batch.report.answers.length > count) this.reply = { ...batch, advice: null };
      this.list();
    } catch (error) {
      if (messagesOf(error).length === 0) return;
      this.isRunning = false;
      if (this.reply) return;
      explain(error, element("results").appendChild(make("p", "")));
      element("results").firstChild?.remove();
      this.dispatchEvent(new Event("found"));
    }
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    element("results").querySelectorAll(".answer").forEach((row, at) => (row.ariaCurrent = String(at === index)));
    element("step-through").toggleAttribute("disabled", !this.answer || !canStep(this.answer));
  }

  list() {
    if (!this.reply) return;
    const { report: found, printed, advice } = this.reply;
    /** @type {(answer: Answer, index: number) => HTMLElement} */
    const row = (answer, index) => {
      const pick = () => {
        this.choose(index);
        this.dispatchEvent(new Event("chosen"));
      };
      return make("li", "", button(code(stated(answer)), pick, "answer"));
    };
    const notes = [...(found.error ? [found.error] : []), ...(found.notes ?? [])].map((note) => make("p", "", ...sentence(note)));
    const [scrolled, focused] = [element("results").querySelector("ol")?.scrollTop ?? 0, document.activeElement?.id];
    const rows = make("ol", "", ...found.answers.map(row));
    const remarks = make("div", "remarks", ...notes, printed ? make("pre", "", printed) : "");
    element("results").replaceChildren(make("p", "", ...verdict(found, advice)), found.answers.length > 0 ? rows : "", remarks, this.buttons(found));
    rows.scrollTop = found.answers.length > BATCH ? rows.scrollHeight : scrolled;
    if (found.answers.length > 0) this.choose(this.chosen);
    if (focused === "more" || focused === "extend") document.getElementById(focused)?.focus();
  }

  /** @param {import("./api.js").Derive} found */
  buttons({ answers, stop, status }) {
    /** @type {(id: string, label: string, action: () => unknown) => HTMLElement} */
    const named = (id, label, action) => Object.assign(button(label, action), { id });
    const extend = () => {
      [this.reply, this.observed] = [null, (this.observed ?? 0) + 1];
      this.chosen = 0;
      return this.more();
    };
    const hasMore = answers.length > 0 && !["exhausted", "error", "cycles", "negation"].includes(stop);
    return make(
      "div",
      "together",
      answers.length > 0 ? named("step-through", "Step through", () => this.dispatchEvent(new Event("step"))) : "",
      status === "observed" ? named("extend", "Extend", extend) : "",
      hasMore ? named("more", "More answers", () => this.more()) : "",
    );
  }
}

/** @param {Answer} answer */
export function stated({ goal, bindings, constraints = [], lemmas = [] }) {
  const definitions = lemmas.map((lemma) => equations(lemma.definitions, "="));
  const text = [equations(bindings, "=") || goal, ...definitions, ...constraints].filter(Boolean).join(", ");
  return text.length > 400 ? `${text.slice(0, 400)}…` : text;
}

/** @param {import("./api.js").Derive} found @param {string | null} advice @returns {Part[]} */
export function verdict({ status, answers, complete, error }, advice) {
  const limit = spoken(advice ?? "");
  if (status === "failed") return [strong("no", "No: "), "the goal does not hold."];
  if (status === "observed") return [strong("maybe", "Observed, not proved: "), "goals are still open."];
  if (status === "unknown") return [strong("maybe", "Unknown: "), ...(error ? ["an error ended the search"] : advice ? limit : ["no answer was found"]), "."];
  return [strong("yes", "Yes: "), counted(answers.length, "answer"), ...(complete ? [", and no other."] : advice ? ["; then ", ...limit, "."] : [" so far."])];
}

export const search = new Search();
