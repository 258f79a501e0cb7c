/** Small helpers that build the page. Strings always become text, never markup. */

import { element } from "../../s-res-render/assets/viewer.js";

export { element };

/** @typedef {Node | string} Part */

/** @param {string} id */
export const input = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @param {string} tag @param {string} className @param {...Part} children */
export function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** @param {string} text */
export const code = (text) => make("code", "", text);

/** @param {string} className @param {string} text */
export const strong = (className, text) => make("strong", className, text);

/** @param {Part} label @param {() => unknown} action @param {string} [className] */
export function button(label, action, className = "") {
  const made = make("button", className, label);
  made.onclick = (event) => {
    event.stopPropagation();
    action();
  };
  return made;
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Record<string, string>} bindings @param {string} sign */
export function equations(bindings, sign) {
  return Object.entries(bindings).map(([name, term]) => `${name} ${sign} ${term}`).join(", ");
}

/** @param {string} name @param {BlobPart} content @param {string} type */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { download: name, href }).click();
  URL.revokeObjectURL(href);
}

/** Shows a line below the header, until it is dismissed or replaced. @param {...Part} parts */
export function notify(...parts) {
  element("notice").replaceChildren(...parts, make("span", "gap"), button("Dismiss", () => notify()));
  element("notice").hidden = parts.length === 0;
}
