/** The least or well-founded model, and the justification of an atom in it. */

import { call } from "./api.js";
import { button, code, counted, element, input, make, strong } from "./dom.js";
import { explain, narrate } from "./speech.js";
import { work } from "./work.js";

/** @typedef {import("./stage.js").Stage} Stage */

/** @param {Stage} stage @param {boolean} [isHasty] whether to stop soon, since a model may be infinite */
export async function showModel(stage, isHasty = true) {
  element("atoms").replaceChildren();
  stage.headline.replaceChildren("Computing the model…");
  stage.clear();
  try {
    const goal = input("only-goal").checked ? work.exploration.goal : "";
    const { atoms, undefined: undecided, counts, complete } = await call("model", { ...work.program, goal, is_hasty: isHasty });
    const sizes = `${counted(counts[0], "true atom")}${counts[1] > 0 ? ` and ${counts[1]} undefined` : ""}`;
    const rest = complete ? `. ${goal ? "Its other instances are" : "Every other atom is"} false.` : "; there may be more.";
    const title = complete ? strong("yes", counts[1] > 0 ? "The well-founded model: " : "The model: ") : strong("maybe", "Part of the model: ");
    stage.headline.replaceChildren(title, sizes, rest, !complete && isHasty ? button("Go on", () => showModel(stage, false)) : "");
    element("atoms").replaceChildren(group("True", atoms, counts[0], stage), group("Undefined", undecided, counts[1], stage));
    const asked = work.exploration.goal;
    const why = button("Explain the goal", () => pick(why, asked, stage));
    narrate([["Click an atom to see why it holds. An atom with variables stands for all its instances. ", asked ? why : ""]]);
  } catch (error) {
    explain(error, stage.headline);
  }
}

/** @param {string} title @param {string[]} atoms @param {number} count how many there are in all @param {Stage} stage */
function group(title, atoms, count, stage) {
  /** @type {(atom: string) => HTMLElement} */
  const chip = (atom) => {
    const made = button(code(atom.length > 120 ? `${atom.slice(0, 120)}…` : atom), () => pick(made, atom, stage), title.toLowerCase());
    return made;
  };
  const more = count > atoms.length ? `and ${count - atoms.length} more` : "";
  return count > 0 ? make("div", "", strong("", `${title}: `), ...atoms.map(chip), more) : "";
}

/** @param {HTMLElement} chip @param {string} atom @param {Stage} stage */
async function pick(chip, atom, stage) {
  element("atoms").querySelector("[aria-current]")?.removeAttribute("aria-current");
  chip.ariaCurrent = "true";
  stage.clear();
  try {
    const { justification, grounds } = await call("why", { ...work.program, goal: atom }, { channel: "model" });
    if (grounds.length > 0) {
      const truth = grounds[0].remark.startsWith("undefined") ? "is neither true nor false: it rests on a loop through negation that nothing decides" : "is false";
      narrate([[code(atom), ` ${truth}. Below each atom is what decides its clauses.`]]);
      return await stage.present({ subject: { grounds } });
    }
    if (justification.length === 0) return narrate([["No justification of ", code(atom), " was found within the limits."]]);
    narrate([[code(atom), " holds by the clause cited under it, from the atoms below. Click a node to fold it."]]);
    await stage.present({ subject: { justification } });
  } catch (error) {
    explain(error, element("hint"));
  }
}
