import assert from "node:assert/strict";
import { test } from "node:test";
import { explore, says, settled } from "./browser.js";

const struck = (page) => page.evaluate(() => [...(globalThis.CSS.highlights.get("struck") ?? [])].map(String));

test("a looping mode strikes out its slice, and a mend is seen at once", async (t) => {
  const page = await explore(t, "reverse.pl", "rev([a,b],X)");
  await says(page, "#termination summary", "Prolog can loop");
  await page.click("#termination summary");
  await page.getByRole("button", { name: "rev(o,i)" }).click();
  await says(page, "#ending", "runs for ever");
  assert.ok((await struck(page)).includes("app(S, [H], R)."));
  assert.ok(!(await struck(page)).some((text) => text.includes("rev(T, S)")));
  const text = await page.inputValue("#source");
  await page.fill("#source", text.replace("rev(T, S), app(S, [H], R)", "app(S, [H], R), rev(T, S)"));
  await says(page, "#ending .yes", "terminates");
  assert.deepEqual(await struck(page), []);
});

test("the witness opens as a trace, and a bad mode is explained", async (t) => {
  const page = await explore(t, "reverse.pl", "rev([a,b],X)");
  await page.click("#termination summary");
  await page.fill("#mode", "rev(X)");
  await page.press("#mode", "Enter");
  await says(page, "#ending", "is not a mode");
  await page.fill("#mode", "rev(-,+)");
  await page.press("#mode", "Enter");
  await page.getByRole("button", { name: "Trace it" }).click();
  await settled(page);
  assert.equal(await page.getAttribute("#tab-trace", "aria-selected"), "true");
  assert.equal(await page.inputValue("#goal"), "rev(A,[])");
});
