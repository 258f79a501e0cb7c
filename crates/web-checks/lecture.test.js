// A lecture on a projector of 1280 by 720: at each step, all is on the screen and can be read.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { explore, press, says, settled } from "./browser.js";

/** What is too small, or lies outside its pane. It runs in the page. */
function faults() {
  const isInside = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((found) => found.checkVisibility());
  const hasText = (found) => [...found.childNodes].some((child) => child instanceof Text && child.data.trim());
  const size = (found) => parseFloat(getComputedStyle(found).fontSize) * (found.getScreenCTM?.().a ?? 1);
  return [
    ...shown("body *").filter((found) => hasText(found) && size(found) < 11.99).map((found) => `small: ${found.textContent}`),
    ...shown(".stage .node").filter((found) => !isInside(found.getBoundingClientRect(), found.closest(".stage").getBoundingClientRect())).map((found) => `outside: ${found.textContent}`),
    ...shown("html, #hint, .headline").filter((found) => found.scrollHeight > found.clientHeight + 1).map((found) => `clipped: ${found.id}`),
  ];
}

/** For each example: what is clicked, and what the page must then say. */
const LECTURE = {
  "family.pl": [["#tab-tree", "↦ ada"], ["#find", "X = ben"], ["#tab-trace", "Prolog finds 1 answer"]],
  "append.pl": [["#find", "3 answers"], ["#tab-trace", "3 answers"], ["#beside", "Current answer"]],
  "reverse.pl": [["#find", "X = [c,b,a]"], ["#step-through", "Next:"], ...Array(6).fill(["#forward", "Took"]), ["#forward", "Proved"], ["#tab-trace", "1 answer"]],
  "max.pl": [["#tree .variable >> text=X2", "Prolog does not give"], ["#find", "M = 3"], ["#tab-trace", "pruned by the cut"]],
  "queens.pl": [["#tab-tree", "queens(4,Qs)"], ["#find", "2 answers"], ["#step-through", "Next:"], ...Array(11).fill(["#forward", "Took"]), ["#forward", "Proved"], ["#tab-trace", "2 answers"]],
  "path.pl": [["#tab-trace", "runs on for ever"], ["#find", "2 answers"], ["#beside", "Current answer"], ["#step-through", "Next:"], ["#forward", "Proved"]],
  "stream.pl": [
    ...["S ↦ [", "↦ 0"].map((resolvent) => [`#tree .variable:has-text("${resolvent}")`, "Took"]),
    ["#tree .variable >> text=cycle", "Closed the cycle"], ["#find", "Proved coinductively"], ["#observe", "Observed"], ["#extend", "Observed"],
  ],
  "win.pl": [["#tab-model", "well-founded"], ["#atoms >> text=win(a)", "move(a,b)"], ["#tab-trace", "1 answer"]],
  "staff.scm": [["#tab-tree", "colleague"], ["#find", "Rigel"], ["#tab-trace", "1 answer"]],
};

for (const [example, steps] of Object.entries(LECTURE)) {
  test(`a lecture on ${example}`, async (t) => {
    const page = await explore(t);
    await page.click("#projector");
    await page.selectOption("#examples", example);
    await settled(page);
    const found = [];
    for (const [number, [selector, words]] of steps.entries()) {
      await press(page, selector);
      await page.mouse.move(0, 0);
      await says(page, "#panes", words);
      if (process.env.SHOTS) await page.screenshot({ path: join(process.env.SHOTS, `lecture-${example}-${number}.png`) });
      found.push(...(await page.evaluate(faults)).map((fault) => `step ${number}, ${fault}`));
    }
    assert.deepEqual(found, []);
  });
}
