// The rewriting tree, the views and the exported page, in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { MARKUP, ROOT, S_RES, ask, explore, node, press, says, scratch, settled, visit, written } from "./browser.js";

test("clicking X6 gives Figure 3", async (t) => {
  const page = await explore(t, "conn.pl", "conn(a,c)");
  await node(page, "X6").hover();
  await says(page, "#hint", /line 5, edge\(a, b\).*Z1 ↦ b/);
  await node(page, "X6").click();
  await says(page, "#answer", "Proved");
  await node(page, "X6", "#history").waitFor();
  await settled(page);
  assert.equal(await page.locator("#tree .node.success").count(), 7);
  assert.ok(await node(page, "edge(a,b)").evaluate((found) => found.matches(".changed")));
});

test("the history goes back and branches", async (t) => {
  const page = await explore(t, "conn.pl", "conn(a,c)", { colorScheme: "dark" });
  await node(page, "X6").click();
  await node(page, "X6", "#history").waitFor();
  await page.locator("#history .node").first().click();
  await says(page, "#answer", "Current answer");
  await settled(page);
  await node(page, "X8").click();
  await node(page, "X8", "#history").waitFor();
  assert.equal(await page.locator("#history .node").count(), 3);
});

test("the keyboard alone takes a transition and undoes it", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await page.locator("#tree .viewer").focus();
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await says(page, "#answer", "Proved: nat(0)");
  await page.keyboard.press("Backspace");
  await says(page, "#answer", "nat(X)");
});

test("markup inside an atom stays text", async (t) => {
  const page = await explore(t, written("markup.pl", `p('${MARKUP}').`), "p(X)");
  await page.click("#find");
  await says(page, "#results", MARKUP);
  assert.equal(await page.locator("img").count(), 0);
});

test("stepping says what is taken, by which line, and what changed", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await ask(page, "nat(s(X))");
  await page.getByRole("button", { name: "X = s(0)", exact: true }).click();
  await press(page, "#step-through");
  await says(page, "#hint", /Next: X3 unifies nat\(X\) with line 4/);
  await says(page, "#lines > .next", "nat(s(X))");
  await says(page, "#tree .taken", "X3");
  await page.keyboard.press("PageDown");
  await says(page, "#hint", /Took X3 by line 4: X ↦ s\(X1\). The atom became nat\(s\(X1\)\)/);
  await says(page, "#lines > .used", "nat(s(X))");
  await page.click("#forward");
  await says(page, "#answer", "Proved: nat(s(s(0)))");
});

test("more answers come on request", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await ask(page, "nat(X)");
  await says(page, "#results", "10 answers so far");
  await page.click("#more");
  await says(page, "#results", "20 answers so far");
});

test("a proof folds, as a picture and as an outline, and leads to its clauses", async (t) => {
  const page = await explore(t, "conn.pl", "conn(a,c)");
  await press(page, "#find");
  await press(page, "#picture .node >> text=conn(a,c)");
  assert.deepEqual(await page.locator("#picture .node text").allTextContents(), ["conn(a,c)", "line 4", "+2"]);
  await press(page, "#outline");
  await press(page, "#picture [role=treeitem] code");
  await page.locator("#picture").getByRole("button", { name: "line 6" }).click();
  assert.match(await page.locator("#source").evaluate((area) => area.value.slice(area.selectionStart)), /^conn\(b, c\)/);
});

test("a group of variables opens", async (t) => {
  const page = await explore(t);
  await page.selectOption("#examples", "family.pl");
  await node(page, /\d+ more/).click();
  await node(page, "↦ eve").waitFor();
});

test("a no shows why not", async (t) => {
  const page = await explore(t, "family.pl", "cousin(dev,eli)");
  await page.click("#find");
  await says(page, "#headline", "parent(cora,eli) fails");
  await node(page, "clashes", "#picture").waitFor();
});

test("a search shows that it is busy, and can be stopped", async (t) => {
  const page = await explore(t, written("long.pl", "long(X) :- between(1, inf, X), X < 0."), "long(X)");
  await page.click("#find");
  await page.click("#cancel");
  await says(page, "#results", "Stopped");
});

test("an answer shows although the search for the next never ends", async (t) => {
  const page = await explore(t, written("one.pl", "one(X) :- between(1, inf, X), X < 2."), "one(X)");
  await page.click("#find");
  await says(page, "#results", "X = 1");
});

test("the trace steps through backtracking", async (t) => {
  const page = await explore(t, written("max.pl", "max(X,Y,X) :- X >= Y, !.\nmax(_,Y,Y).\n"), "max(1,3,M)");
  await press(page, "#tab-trace");
  await press(page, "#forward");
  await says(page, "#hint", "Fails");
  await page.click("#forward");
  await says(page, "#hint", /Prolog backtracks, and resolves max\(1,3,M\) with line 2/);
});

test("a model lists its atoms, and justifies one on a click", async (t) => {
  const page = await explore(t, "game.pl", "win(b)");
  await page.click("#tab-model");
  await says(page, "#atoms .undefined", "win(d)");
  await page.click("#atoms >> text=win(b)");
  await node(page, "move(b,c)", "#picture").waitFor();
});

test("an observation is extended", async (t) => {
  const page = await explore(t, "streams.pl", "from(0,X)");
  await press(page, "#observe");
  await says(page, "#results", "Observed, not proved");
  await says(page, "#results", "scons(s(s(0)),Y3)");
  await page.click("#extend");
  await says(page, "#results", "scons(s(s(s(0))),Y4)");
});

test("a cycle is closed by hand, but not one without a guard", async (t) => {
  const page = await explore(t, "streams.pl", "stream(S)");
  for (const variable of ["S ↦ scons", "↦ 0", "cycle"]) await press(page, `#tree .variable:has-text("${variable}")`);
  await says(page, "#answer", "Proved coinductively: stream(scons(0,Y1)) where Y1 = scons(0,Y1)");
  await page.fill("#goal", "bad(a)");
  await press(page, "#tab-tree");
  await says(page, "#answer", "Current answer: bad(a)");
  assert.equal(await node(page, "cycle").count(), 0);
});

test("not productive is information, and its witness opens as a tree that unfolds", async (t) => {
  const page = await explore(t, "streams.pl", "stream(X)");
  await page.click("#verdict summary");
  assert.equal(await page.locator("#verdict .no").count(), 0);
  await page.getByRole("button", { name: "Open the witness" }).click();
  await says(page, "#answer", "bad(");
  await settled(page);
  const before = await page.locator("#tree .node").count();
  await node(page, "⋮").click();
  await page.locator("#tree .node").nth(before).waitFor();
});

test("messages have no backticks and no flags", async (t) => {
  const page = await explore(t, "streams.pl", "bad(a)");
  for (const goal of ["bad(a)", "p(", "assertz(a)", "strem(X)"]) {
    await ask(page, goal);
    assert.doesNotMatch(await page.locator("#panes").innerText(), /`|--[a-z]/, goal);
  }
});

test("five thousand nodes are drawn and pan", async (t) => {
  const page = await explore(t, written("wide.pl", "t(0). t(s(N)) :- t(N), t(N)."), `t(${"s(".repeat(11)}0${")".repeat(11)})`);
  await page.fill("#depth", "12");
  await page.press("#depth", "Enter");
  await page.locator("#tree .node").nth(5000).waitFor({ state: "attached" });
  const camera = () => page.locator("#tree .viewer > div").evaluate((stage) => stage.style.transform);
  const before = await camera();
  await page.mouse.move(500, 500);
  await page.mouse.down();
  await page.mouse.move(700, 450, { steps: 10 });
  await page.mouse.up();
  assert.notEqual(await camera(), before);
});

test("the exported page steps and folds when opened from disk", async (t) => {
  const program = written("export.pl", `${readFileSync(join(ROOT, "fixtures/conn.pl"))}\nq('${MARKUP}').`);
  execFileSync(S_RES, ["derive", program, "conn(a,c), q(_)", "-o", join(scratch, "class.html")]);
  const page = await visit(t, String(pathToFileURL(join(scratch, "class.html"))));
  await says(page, "#count", "1 of 3");
  await page.click("#next");
  await says(page, "#caption", "Z1 ↦ b");
  await page.click("#next");
  await node(page, "edge(a,b)", "#picture").click();
  await page.locator("#picture .node.away").first().waitFor({ state: "attached" });
  assert.equal(await page.locator("img").count(), 0);
});
