// Holds the report of every command, in every syntax, and the stored ones, to the JSON Schema.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import Ajv from "ajv/dist/2020.js";

const TESTS = fileURLToPath(new URL("../s-res/tests", import.meta.url));
const S_RES = process.env.S_RES ?? join(TESTS, "../../../target/release/s-res");
const run = (args) => JSON.parse(spawnSync(S_RES, args, { cwd: join(TESTS, "../../../fixtures"), encoding: "utf8" }).stdout);
const validate = new Ajv({ validateFormats: false, strictTypes: false }).compile(run(["schema"]));
const holds = (report) => assert.ok(validate(report), JSON.stringify(validate.errors));

for (const args of JSON.parse(readFileSync(join(TESTS, "commands.json")))) {
  test(args.join(" "), () => holds(run([...args, "-f", "json"])));
}

for (const name of readdirSync(join(TESTS, "schema-1"))) {
  test(`stored ${name}`, () => holds(JSON.parse(readFileSync(join(TESTS, "schema-1", name)))));
}

test("the schema turns down a report with a field missing", () => {
  const { answers, ...rest } = run(["derive", "conn.pl", "conn(a,c)", "-f", "json"]);
  assert.ok(answers.length === 1 && !validate(rest));
});
