import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as platen from "../src/mod.ts";
import { apiListing, LISTING } from "../tools/api-listing.ts";

const listed = readFileSync(LISTING, "utf8");

Deno.test("the API and the flags are as listed; after a change, run `deno task api`", async () => {
  assert.deepEqual((await apiListing()).split("\n"), listed.split("\n"));
});

Deno.test("the listing has every exported value, and the manual every error class", () => {
  const manual = readFileSync(new URL("../docs/printer.md", import.meta.url), "utf8");
  for (const name of Object.keys(platen)) {
    assert.match(listed, new RegExp(`^(abstract class|class|function\\*?|const) ${name}\\b`, "m"));
    if (name.endsWith("Error")) assert.ok(manual.includes(`\`${name}\``), name);
  }
});
