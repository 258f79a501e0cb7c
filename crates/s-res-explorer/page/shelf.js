/** What the browser keeps: this tab's work, earlier work, and how the page is set up. */

/** @typedef {import("./work.js").Kept} Kept */

const MAX_EARLIER = 12;

/** @param {() => Storage} storage it may be turned off @param {string} key */
function read(storage, key) {
  try {
    return JSON.parse(storage().getItem(`s-res ${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** @param {() => Storage} storage @param {string} key @param {unknown} value @returns {boolean} false if there is no room */
function write(storage, key, value) {
  try {
    storage().setItem(`s-res ${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** The work that has edits or steps in it, the latest first. @returns {Kept[]} */
export const earlier = () => read(() => localStorage, "earlier") ?? [];

/** @param {Kept} kept */
export const isPrecious = ({ saved, original }) => saved.source !== original || saved.history.length > 1;

/**
 * @param {Kept} kept @param {string} launch what the server was started on @param {string} tab
 * @returns {boolean} whether a reload will bring it back
 */
export function keep(kept, launch, tab) {
  const all = [...(isPrecious(kept) ? [kept] : []), ...earlier().filter(({ id }) => id !== kept.id)].slice(0, MAX_EARLIER);
  write(() => localStorage, "earlier", all);
  return write(() => sessionStorage, "work", { kept, launch, tab });
}

/** This tab's work, unless the server has since been started on something else. @param {string} launch @returns {{kept: Kept, tab: string} | null} */
export function resume(launch) {
  const found = read(() => sessionStorage, "work");
  return found?.launch === launch ? found : null;
}

/** @returns {object} */
export const settings = () => read(() => localStorage, "settings") ?? {};

/** @param {object} value */
export const keepSettings = (value) => write(() => localStorage, "settings", value);
