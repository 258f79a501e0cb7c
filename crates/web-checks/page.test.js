// Drives the page in Chromium. S_RES is the command, CHROMIUM the browser if it is not on the path,
// and SHOTS a folder for screenshots.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const S_RES = process.env.S_RES ?? join(ROOT, "target/release/s-res");
const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
const scratch = mkdtempSync(join(tmpdir(), "s-res-"));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

function written(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

async function visit(t, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 680 }, ...options });
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(address) || /^(data|blob):/.test(request.url()) || faults.push(request.url()));
  t.after(async () => {
    if (process.env.SHOTS) await page.screenshot({ path: join(process.env.SHOTS, `${t.name.replace(/\W+/g, "-")}.png`) });
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

async function explore(t, file, goal, options) {
  const server = spawn(S_RES, ["explore", file, goal, "--no-open", "--quiet"], { cwd: join(ROOT, "fixtures") });
  const [address] = await once(server.stdout, "data");
  const page = await visit(t, String(address).trim(), options);
  t.after(() => server.kill());
  await page.locator("#history .node").first().waitFor();
  return page;
}

const node = (page, text, within = "#tree") => page.locator(`${within} .node`).filter({ hasText: text }).first();
const says = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

test("clicking X6 gives Figure 3", async (t) => {
  const page = await explore(t, "conn.pl", "conn(a,c)");
  await node(page, "X6").hover();
  await says(page, "#hint", /clause 2, edge\(a, b\).*Z1 ↦ b/);
  await node(page, "X6").click();
  await says(page, "#answer", "Proved");
  await node(page, "X6", "#history").waitFor();
  assert.equal(await page.locator("#tree .node.success").count(), 7);
  assert.ok(await node(page, "edge(a,b)").evaluate((found) => found.matches(".changed")));
});

test("the history goes back and branches", async (t) => {
  const page = await explore(t, "conn.pl", "conn(a,c)", { colorScheme: "dark" });
  await node(page, "X6").click();
  await node(page, "X6", "#history").waitFor();
  await page.locator("#history .node").first().click();
  await says(page, "#answer", "Current answer");
  await node(page, "X8").click();
  await node(page, "X8", "#history").waitFor();
  assert.equal(await page.locator("#history .node").count(), 3);
});

test("the keyboard alone takes a transition and undoes it", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await page.locator("#tree").focus();
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await says(page, "#answer", "Proved: nat(0)");
  await page.keyboard.press("Backspace");
  await says(page, "#answer", "nat(X)");
});

test("an edit with a syntax error is marked and leaves the file alone", async (t) => {
  const file = written("edit.pl", "p(a).\n");
  const page = await explore(t, file, "p(b)");
  await page.fill("#source", "p(a).\np(b.\n");
  await says(page, "#problems", "Line 2");
  assert.equal(await page.locator("#marks .error").count(), 1);
  await page.fill("#source", "p(a).\np(b).\n");
  await says(page, "#answer", "Proved");
  assert.equal(readFileSync(file, "utf8"), "p(a).\n");
});

test("a saved exploration opens again over another program", async (t) => {
  const first = await explore(t, "conn.pl", "conn(a,c)");
  await node(first, "X6").click();
  await node(first, "X6", "#history").waitFor();
  const [saved] = await Promise.all([first.waitForEvent("download"), first.click("#save")]);
  const second = await explore(t, "nat.pl", "nat(X)");
  await second.setInputFiles("#file", await saved.path());
  await says(second, "#answer", "Proved: conn(a,c)");
  await node(second, "X6", "#history").waitFor();
  const [picture] = await Promise.all([second.waitForEvent("download"), second.click("#export")]);
  assert.match(readFileSync(await picture.path(), "utf8"), /<svg[^]*edge\(a,b\)/);
});

test("an exploration in format 1 opens", async (t) => {
  const page = await explore(t, "nat.pl", "nat(X)");
  await page.setInputFiles("#file", fileURLToPath(new URL("../s-res-explorer/tests/version-1.json", import.meta.url)));
  await says(page, "#answer", "conn(a,c)");
});

const MARKUP = "</script></template><img src=x onerror=alert(1)>";

test("markup inside an atom stays text", async (t) => {
  const page = await explore(t, written("markup.pl", `p('${MARKUP}').`), "p(X)");
  await page.click("#find");
  await says(page, "#results", MARKUP);
  assert.equal(await page.locator("img").count(), 0);
});

test("a search steps through its derivation", async (t) => {
  const page = await explore(t, "observatory.scm", "(senior ?x)");
  await page.click("#find");
  await says(page, "#hint", "2 transition");
  await page.click("#forward");
  await says(page, "#answer", "Vega");
  await page.click("#forward");
  await says(page, "#answer", "Proved");
});

test("a no shows why not", async (t) => {
  const page = await explore(t, "family.pl", "cousin(dev,eli)");
  await page.click("#find");
  await says(page, "#results", "parent(cora,eli) fails");
  await node(page, "clashes").waitFor();
});

test("a search can be cancelled", async (t) => {
  const page = await explore(t, written("long.pl", "long(X) :- between(1, inf, X), X < 0."), "long(X)");
  await page.click("#find");
  await page.click("#cancel");
  await says(page, "#results", "cancelled");
});

test("cycles and observations are drawn", async (t) => {
  const page = await explore(t, "streams.logic", "stream(X)");
  await page.click("#observe");
  await says(page, "#results", "Observed, not proved");
  await page.click("#find");
  await node(page, "cycle").waitFor();
});

test("the witness of non-productivity opens as a tree that unfolds", async (t) => {
  const page = await explore(t, "streams.pl", "stream(X)");
  await page.getByRole("button", { name: "Open the witness" }).click();
  await says(page, "#answer", "bad(");
  const before = await page.locator("#tree .node").count();
  await node(page, "⋮").click();
  await page.locator("#tree .node").nth(before).waitFor();
});

test("five thousand nodes are drawn and pan", async (t) => {
  const page = await explore(t, written("wide.pl", "t(0). t(s(N)) :- t(N), t(N)."), `t(${"s(".repeat(11)}0${")".repeat(11)})`);
  await page.fill("#depth", "12");
  await page.press("#depth", "Enter");
  await page.locator("#tree .node").nth(5000).waitFor({ state: "attached" });
  const camera = () => page.locator("#tree > div").evaluate((stage) => stage.style.transform);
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
