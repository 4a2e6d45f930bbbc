import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const [union] = /type WarningCode =[^;]*;/.exec(read("src/base/errors.ts"));
const CODES = Array.from(union.matchAll(/"(.*?)"/g), ([, code]) => code).sort();

Deno.test("the manual's table has each code of warning once, and no other", () => {
  assert.deepEqual(Array.from(read("docs/warnings.md").matchAll(/^\| `(.*?)`/gm), ([, code]) => code).sort(), CODES);
});

Deno.test("each code of warning is given somewhere", () => {
  const files = readdirSync(new URL("../src", import.meta.url), { recursive: true });
  const source = files.filter((file) => file.endsWith(".ts") && file !== "errors.ts").map((file) =>
    read(`src/${file}`)
  );
  assert.deepEqual(CODES.filter((code) => !source.some((text) => text.includes(`"${code}"`))), []);
});
