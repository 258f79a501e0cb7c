// What the tests of the page share. S_RES is the command, CHROMIUM the browser if it is not on the path,
// SHOTS a folder for screenshots, and PATIENCE how many milliseconds a test waits.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const S_RES = process.env.S_RES ?? join(ROOT, "target/release/s-res");
const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath("chromium") });
export const scratch = mkdtempSync(join(tmpdir(), "s-res-"));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export function written(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export async function visit(t, address, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  const faults = [];
  page.setDefaultTimeout(Number(process.env.PATIENCE ?? 20_000));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith(address.split("#")[0]) || /^(data|blob):/.test(request.url()) || faults.push(request.url()));
  t.after(async () => {
    if (process.env.SHOTS) await page.screenshot({ path: join(process.env.SHOTS, `${t.name.replace(/\W+/g, "-")}.png`) });
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

export async function explore(t, file, goal, options) {
  const server = spawn(S_RES, ["explore", ...[file, goal].filter(Boolean), "--no-open", "--quiet"], { cwd: join(ROOT, "fixtures") });
  const [address] = await once(server.stdout, "data");
  const page = await visit(t, String(address).trim(), options);
  t.after(() => server.kill());
  await settled(page);
  return page;
}

export const node = (page, text, within = "#tree") => page.locator(`${within} .node`).filter({ hasText: text }).first();
export const says = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();

/** Waits until the page has no work left, and no picture is about to follow a change of size. */
export async function settled(page) {
  for (let calm = 0; calm < 4; ) {
    await page.waitForTimeout(50);
    calm = (await page.evaluate(() => document.body.ariaBusy)) === "false" ? calm + 1 : 0;
  }
}

export async function press(page, selector) {
  await page.click(selector);
  await settled(page);
}

export async function ask(page, goal) {
  await page.fill("#goal", goal);
  await page.press("#goal", "Enter");
  await settled(page);
}

/** Clicks an entry of the file menu, and gives the path of what is downloaded. */
export async function downloaded(page, selector) {
  await page.click("#file-menu summary");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return download.path();
}

export const MARKUP = "</script></template><img src=x onerror=alert(1)>";
