/** The panes: their widths, which of them show, the theme, and the mode for a projector. */

import { element, input } from "./dom.js";
import { keepSettings, settings } from "./shelf.js";

const NARROWEST = 140;
const KEY_STEP = 24;

const state = {
  isProjector: false,
  theme: "",
  /** The hidden panes and the widths, with room for three columns and with room for two. @type {{hidden: string[], widths: Record<string, string>}[]} */
  layouts: [{ hidden: [], widths: {} }, { hidden: ["derivations"], widths: { left: "29%" } }],
  ...settings(),
};
const narrow = matchMedia("(width < 1100px)");
/** The answers stand below the program, which leaves the picture more room. */
const isCompact = () => state.isProjector || narrow.matches;
const layout = () => state.layouts[Number(isCompact())];

export const isProjector = () => state.isProjector;

function apply() {
  document.body.classList.toggle("projector", state.isProjector);
  document.documentElement.style.colorScheme = state.theme;
  element("projector").ariaPressed = String(state.isProjector);
  const home = element(isCompact() ? "left" : "right");
  if (element("answers").parentNode !== home) home[isCompact() ? "append" : "prepend"](element("answers"));
  for (const pane of ["program", "answers", "derivations"]) {
    element(pane).hidden = layout().hidden.includes(pane);
    input(`show-${pane}`).checked = !element(pane).hidden;
  }
  for (const side of ["left", "right"]) {
    element(side).hidden = element(`split-${side}`).hidden = !element(side).querySelector(":scope > :not([hidden])");
    element(side).style.setProperty(`--${side}`, layout().widths[side] ?? null);
  }
  keepSettings(state);
}

/** @param {string} side @param {number} outwards 1 if the pane grows as its edge moves right, else -1 */
function connectSplitter(side, outwards) {
  const handle = element(`split-${side}`);
  /** @type {(width: number) => void} */
  const resize = (width) => {
    layout().widths[side] = `${(100 * Math.max(NARROWEST, width)) / innerWidth}%`;
    apply();
  };
  handle.onpointerdown = (start) => {
    const width = element(side).offsetWidth;
    start.preventDefault();
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = (event) => resize(width + outwards * (event.clientX - start.clientX));
  };
  handle.onlostpointercapture = () => (handle.onpointermove = null);
  handle.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -KEY_STEP, ArrowRight: KEY_STEP }[key];
    if (step) resize(element(side).offsetWidth + outwards * step);
  };
}

/** @param {() => void} onMode called when the projector's mode is switched */
export function connectPanes(onMode) {
  connectSplitter("left", 1);
  connectSplitter("right", -1);
  for (const pane of ["program", "answers", "derivations"]) {
    input(`show-${pane}`).onchange = () => {
      layout().hidden = [...layout().hidden.filter((other) => other !== pane), ...(input(`show-${pane}`).checked ? [] : [pane])];
      apply();
    };
  }
  element("projector").onclick = () => {
    state.isProjector = !state.isProjector;
    apply();
    onMode();
  };
  element("theme").onclick = () => {
    const isDark = state.theme ? state.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    state.theme = isDark ? "light" : "dark";
    apply();
  };
  /** @type {(event: Event) => void} */
  const closeMenus = ({ target }) => {
    for (const menu of document.querySelectorAll(".menu")) {
      if (!(target instanceof Element && menu.contains(target)) || target.matches("button")) menu.removeAttribute("open");
    }
  };
  narrow.onchange = apply;
  addEventListener("click", closeMenus, { capture: true });
  apply();
}
