/**
 * The server's routes, and small helpers for the page.
 *
 * @typedef {Record<string, string>} Bindings
 * @typedef {{file: string, line: number, column: number, length: number}} Place
 * @typedef {{severity: string, text: string, hint?: string, place?: Place}} Message
 * @typedef {{name: string, syntax: string, source: string}} Program
 * @typedef {{id: number, parent: number | null, kind: string, address: number[], text: string, clause?: number,
 *   resolvent?: Bindings}} TreeNode
 * @typedef {{via: string, address: number[], resolvent: Bindings | null}} Taken
 * @typedef {{goal: string, nodes: TreeNode[], success: boolean, finite: boolean | null, transitions: Taken[]}} Rewrite
 * @typedef {{goal: string, kind: string, bindings: Bindings, transitions_omitted?: boolean,
 *   transitions: {variable?: string, address?: number[], resolvent: Bindings}[]}} Answer
 * @typedef {{status: string, complete: boolean, answers: Answer[], notes?: Message[], error?: Message,
 *   why_not?: {literal: string, reason: string}}} Derive
 * @typedef {{verdict: string, recursion?: Bindings, evidence: {goal?: string, cause?: string}}} Checked
 * @typedef {object} Replies
 * @property {{report: Rewrite, svg: string, warnings: Message[]}} tree
 * @property {{svg: string}} history
 * @property {{report: Derive, pictures: string[], printed: string, advice: string | null}} derive
 * @property {{checked: Checked, svg: string | null, warnings: Message[], clauses: [number, number][],
 *   goals: string[], coinductive: boolean}} check
 * @property {import("./exploration.js").Saved} open
 */

/** The server's reasons for turning a request down. */
export class Refusal extends Error {
  /** @param {Message[]} messages */
  constructor(messages) {
    super(messages[0].text);
    this.messages = messages;
  }
}

/** @type {Map<string, AbortController>} */
const running = new Map();

/** @param {keyof Replies} route */
export function cancel(route) {
  running.get(route)?.abort();
}

/**
 * A new call of a route cancels the one before, which then throws an AbortError.
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {object | string} body
 * @returns {Promise<Replies[Route]>}
 */
export async function call(route, body) {
  cancel(route);
  const controller = new AbortController();
  running.set(route, controller);
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: typeof body === "string" ? body : JSON.stringify(body),
    signal: controller.signal,
  });
  if (response.ok) return response.json();
  const text = response.status === 413 ? "this is too large for the explorer" : `the server said ${response.status}`;
  const isWorded = response.headers.get("content-type") === "application/json";
  throw new Refusal(isWorded ? (await response.json()).messages : [{ severity: "error", text }]);
}

/** What to tell the user about a failed call; nothing if it was cancelled. @param {unknown} error @returns {Message[]} */
export function messagesOf(error) {
  if (error instanceof Refusal) return error.messages;
  if (error instanceof DOMException && error.name === "AbortError") return [];
  if (!(error instanceof TypeError)) throw error;
  return [{ severity: "error", text: "the server does not answer", hint: "is s-res explore still running?" }];
}

/**
 * An element. Strings become text, never markup.
 * @param {string} tag @param {string} className @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {string} text */
export function code(text) {
  return make("code", "", text);
}

/** @param {string} label @param {() => void} action */
export function button(label, action) {
  return Object.assign(make("button", "", label), { onclick: action });
}

/** @param {Bindings} bindings @param {string} sign */
export function equations(bindings, sign) {
  return Object.entries(bindings).map(([name, term]) => `${name} ${sign} ${term}`).join(", ");
}

/** @param {string} svg */
export function parsed(svg) {
  return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
}

/** @param {string} name @param {string} text @param {string} type */
export function download(name, text, type) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(new Blob([text], { type })) });
  link.click();
  URL.revokeObjectURL(link.href);
}
