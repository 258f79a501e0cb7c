/**
 * The server's routes.
 *
 * @typedef {Record<string, string>} Bindings
 * @typedef {{file: string, line: number, column: number, length: number}} Place
 * @typedef {{severity: string, text: string, hint?: string, place?: Place}} Message
 * @typedef {{name: string, syntax: string, source: string}} Program
 * @typedef {{id: number, parent: number | null, kind: string, address: number[], text: string, clause?: number,
 *   resolvent?: Bindings, state?: string, ignores?: string, cycle?: number, success: boolean}} TreeNode
 * @typedef {{via: string, address: number[], clause: number | null, resolvent: Bindings | null}} Taken
 * @typedef {{goal: string, nodes: TreeNode[], success: boolean, finite: boolean | null, transitions: Taken[],
 *   excluded?: boolean, coinductive?: boolean, notes?: Message[], equations?: Bindings}} Rewrite
 * @typedef {{id: number, parent: number | null, via: string | null, address: number[] | null,
 *   resolvent: Bindings | null, goal: string | null, empty: boolean, success: boolean, more: boolean,
 *   excluded?: boolean, equations?: Bindings}} Step
 * @typedef {Program & {goal: string, history: Step[], current: number, depth: number | null, full: boolean,
 *   opened: number[][], folded: number[][]}} Saved
 * @typedef {{goal: string, kind: string, bindings: Bindings, proof: object[], proof_omitted?: string,
 *   constraints?: string[], lemmas?: {definitions: Bindings}[], transitions_omitted?: boolean,
 *   transitions: {variable?: string, address?: number[], resolvent: Bindings}[]}} Answer
 * @typedef {{goal: string, status: string, complete: boolean, stop: string, answers: Answer[], notes?: Message[],
 *   error?: Message} & import("./why-not-view.js").Explained} Derive
 * @typedef {{parent: number | null, goals: string[], by: string, clause: number | null, resolvent: Bindings,
 *   outcome?: string, answer?: {bindings: Bindings}, reason?: string, backtracked?: boolean}} TraceNode
 * @typedef {{nodes: TraceNode[], answers: {bindings: Bindings}[], end: string, complete: boolean, error?: Message, notes?: Message[]}} Trace
 * @typedef {{verdict: string, recursion?: Bindings, evidence: {goal?: string, cause?: string}}} Checked
 * @typedef {[[number, number], [number, number]]} Stretch the line and column of its start and of its end
 * @typedef {{reasons: string[], result: {mode: string, verdict: string, predicate?: string, assumptions?: string[],
 *   evidence: {query?: string, slice?: {struck: Stretch | null}[]}}}} Ending
 * @typedef {{parent: number | null, role: string, label: string, remarks: string[], state: string | null,
 *   success: boolean, clause: number | null}} Entry
 * @typedef {{svg: string, sources: {kind: string, id: number}[], outline: Entry[]}} Drawing
 * @typedef {{program: Program, saved?: Saved, warning?: Message}} Opened
 * @typedef {Program & {title: string, goal: string}} Example
 * @typedef {object} Replies
 * @property {{opened: Opened | null, goal: string | null, syntax: string, watched: boolean, examples: Example[]}} start
 * @property {{stamp: string, source: string} | null} disk
 * @property {Opened} open
 * @property {{kinds: [number, string][]}} colours
 * @property {{warnings: Message[], clauses: [number, number][], goals: string[], coinductive: boolean}} program
 * @property {{checked: Checked}} check
 * @property {{endings: Ending[]}} terminates
 * @property {{report: Rewrite, warnings: Message[]}} tree
 * @property {{history: Step[], places: number[], lost: number}} carry
 * @property {{report: Derive, printed: string, advice: string | null, warnings: Message[]}} derive
 * @property {{report: Trace, ending: string}} trace
 * @property {{atoms: string[], undefined: string[], counts: [number, number], complete: boolean}} model
 * @property {{justification: object[], grounds: {remark: string}[]}} why
 * @property {Drawing} draw
 */

/** Work that ends sooner than this many milliseconds does not show as busy. */
const PATIENCE = 250;

/** The server's reasons for turning a request down. */
export class Refusal extends Error {
  /** @param {Message[]} messages */
  constructor(messages) {
    super(messages[0].text);
    this.messages = messages;
  }
}

/** @type {Map<string, {controller: AbortController, isSlow: boolean, isQuiet: boolean}>} */
const running = new Map();

/** Fires "change" whenever `isBusy` may have changed. */
export const activity = new EventTarget();
export const isBusy = () => [...running.values()].some((call) => call.isSlow && !call.isQuiet);
export const isIdle = () => [...running.values()].every((call) => call.isQuiet);

/** @param {...string} channels */
export function cancel(...channels) {
  for (const channel of channels) running.get(channel)?.controller.abort();
}

/** Stops all that the user waits for. */
export function stop() {
  for (const { controller, isQuiet } of running.values()) if (!isQuiet) controller.abort(new Refusal([{ severity: "stopped", text: "stopped" }]));
}

/**
 * A new call on a channel cancels the one before, which then throws an AbortError.
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {object | Blob} body
 * @param {{channel?: string, isQuiet?: boolean, tail?: string}} [how] a quiet call never shows as busy
 * @returns {Promise<Replies[Route]>}
 */
export async function call(route, body, { channel = route, isQuiet = false, tail = "" } = {}) {
  cancel(channel);
  const own = { controller: new AbortController(), isSlow: false, isQuiet };
  const announce = () => activity.dispatchEvent(new Event("change"));
  const timer = setTimeout(() => {
    own.isSlow = true;
    announce();
  }, PATIENCE);
  running.set(channel, own);
  announce();
  try {
    const reply = await post(route + tail, body, own.controller.signal);
    own.controller.signal.throwIfAborted();
    return reply;
  } finally {
    clearTimeout(timer);
    if (running.get(channel) === own) running.delete(channel);
    // A call that follows at once should not look like a pause.
    setTimeout(announce);
  }
}

/** @param {string} path @param {object | Blob} body @param {AbortSignal} signal */
async function post(path, body, signal) {
  const headers = { "content-type": "application/json" };
  const response = await fetch(`api/${path}`, { method: "POST", headers, body: body instanceof Blob ? body : JSON.stringify(body), signal });
  if (response.ok) return response.json();
  const text = response.status === 413 ? "this is too large for the explorer" : `the server said ${response.status}`;
  const isWorded = response.headers.get("content-type") === "application/json";
  throw new Refusal(isWorded ? (await response.json()).messages : [{ severity: "error", text }]);
}

/** What to tell the user about a failed call; nothing if another took its place. @param {unknown} error @returns {Message[]} */
export function messagesOf(error) {
  if (error instanceof Refusal) return error.messages;
  if (error instanceof DOMException && error.name === "AbortError") return [];
  if (!(error instanceof TypeError)) throw error;
  return [{ severity: "error", text: "the server does not answer; your work is kept in this browser" }];
}
