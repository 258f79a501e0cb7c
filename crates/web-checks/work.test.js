// The page keeps work, takes files and links, and fits its window.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, downloaded, explore, node, press, says, settled, visit, written } from "./browser.js";

const STORED = join(ROOT, "crates/s-res-explorer/tests/version-1.json");

test("an edit with a syntax error is marked and leaves the file alone", async (t) => {
  const file = written("edit.pl", "p(a).\n");
  const page = await explore(t, file, "p(b)");
  await page.fill("#source", "p(a).\np(b.\n");
  await says(page, "#problems", "Line 2");
  assert.equal(await page.locator("#lines > .error").count(), 1);
  await page.fill("#source", "p(a).\np(b).\n");
  await says(page, "#answer", "Proved");
  assert.equal(readFileSync(file, "utf8"), "p(a).\n");
});

test("a saved exploration opens again over another program", async (t) => {
  const first = await explore(t, "conn.pl", "conn(a,c)");
  await node(first, "X6").click();
  await node(first, "X6", "#history").waitFor();
  const saved = await downloaded(first, "#save");
  const second = await explore(t, "nat.pl", "nat(X)");
  await second.setInputFiles("#file", saved);
  await says(second, "#answer", "Proved: conn(a,c)");
  await node(second, "X6", "#history").waitFor();
  await settled(second);
  assert.match(readFileSync(await downloaded(second, "#export"), "utf8"), /<svg[^]*edge\(a,b\)/);
  assert.equal(readFileSync(await downloaded(second, "#export-png")).toString("latin1", 1, 4), "PNG");
});

test("an exploration in format 1 opens", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await page.setInputFiles("#file", STORED);
  await says(page, "#answer", "Proved: conn(a,c)");
  await settled(page);
  assert.deepEqual(JSON.parse(readFileSync(await downloaded(page, "#save"))), JSON.parse(readFileSync(STORED)));
  await says(await explore(t, STORED), "#answer", "Proved: conn(a,c)");
});

test("a program opens in its syntax and encoding", async (t) => {
  const page = await explore(t);
  await page.setInputFiles("#file", written("old.scm", Buffer.from("(assert! (drink caf\xe9))", "latin1")));
  await says(page, "#answer", "Proved: (drink café)");
  await says(page, "#lines .operator", "assert!");
});

test("an edit keeps the history, and both survive a reload and another example", async (t) => {
  const page = await explore(t);
  await press(page, "#tree .variable >> text=X6");
  await page.fill("#source", `edge(q, r).\n${await page.inputValue("#source")}`);
  await settled(page);
  await page.reload();
  await says(page, "#answer", "Proved: conn(a,c)");
  await says(page, "#hint", "by line 6");
  await page.selectOption("#examples", "max.pl");
  await says(page, "#answer", "max(3,1,M)");
  await page.selectOption("#examples", { label: "conn.pl: conn(a,c)" });
  await says(page, "#answer", "Proved: conn(a,c)");
  assert.match(await page.inputValue("#source"), /^edge\(q, r\)/);
});

test("a step that an edit breaks comes back when the edit is undone", async (t) => {
  const page = await explore(t);
  await press(page, "#tree .variable >> text=X6");
  const text = await page.inputValue("#source");
  await page.fill("#source", text.replace("edge(a, b).", ""));
  await says(page, "#notice", "1 step of the history no longer applies");
  await page.fill("#source", text);
  await says(page, "#answer", "Proved: conn(a,c)");
});

test("a change on disk is taken, but never over an edit", async (t) => {
  const page = await explore(t, written("disk.pl", "p(a).\r\n"), "p(b)");
  written("disk.pl", "p(a).\r\np(b).\r\n");
  await says(page, "#answer", "Proved");
  await page.fill("#source", "p(mine).\n");
  written("disk.pl", "p(theirs).\n");
  await says(page, "#notice", "changed on disk");
  assert.equal(await page.inputValue("#source"), "p(mine).\n");
  await page.getByRole("button", { name: "Load it from disk" }).click();
  await says(page, "#lines", "p(theirs)");
});

test("a link carries its program and goal", async (t) => {
  const page = await explore(t, written("link.pl", "p('a&b#ü+%')."), "p('a&b#ü+%')");
  await page.click("#file-menu summary");
  await page.click("#link");
  const { hash } = new URL(await page.getAttribute("#notice a", "href"));
  const other = await explore(t, "nat.pl");
  await says(await visit(t, other.url() + hash), "#answer", "Proved: p('a&b#ü+%')");
});

test("panes resize and hide, and long lines wrap under their colours", async (t) => {
  const page = await explore(t, written("long.pl", `p(X) :- ${"q(X, 'é'), ".repeat(30)}true. % end\n`), "p(a)");
  const width = (id) => page.locator(id).evaluate((found) => found.offsetWidth);
  const [before, edge] = [await width("#left"), await page.locator("#split-left").boundingBox()];
  await page.mouse.move(edge.x + 2, 300);
  await page.mouse.down();
  await page.mouse.move(edge.x + 102, 300);
  await page.mouse.up();
  assert.ok(Math.abs((await width("#left")) - before - 100) < 2);
  await says(page, "#lines .comment", "% end");
  assert.ok(await page.locator("#source").evaluate((area) => area.scrollWidth <= area.clientWidth && area.scrollHeight <= area.clientHeight));
  await page.click("#view-menu summary");
  for (const pane of ["program", "answers", "derivations"]) await page.uncheck(`#show-${pane}`);
  assert.equal(await width("main"), 1280);
});

for (const [name, viewport] of [["at 150% zoom", { width: 853, height: 480 }], ["in a narrow window", { width: 400, height: 800 }]]) {
  test(`it works ${name}`, async (t) => {
    const page = await explore(t, "conn.pl", "conn(a,c)", { viewport });
    await press(page, "#find");
    await press(page, "#step-through");
    await press(page, "#forward");
    await says(page, "#answer", "Proved");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  });
}
