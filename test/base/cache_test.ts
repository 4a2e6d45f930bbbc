import assert from "node:assert/strict";
import { BoundedCache } from "../../src/base/cache.ts";

Deno.test("a full cache drops its oldest entries, tells of each, and keeps those that were set again", () => {
  const evicted: string[] = [];
  const cache = new BoundedCache<string, string>(45_000, (value) => evicted.push(value));
  for (const key of "abcdae") cache.set(key, key, 10_000);
  assert.deepEqual(evicted, ["b", "c", "d"]);
  assert.deepEqual([..."abcde"].filter((key) => cache.get(key)), ["a", "e"]);
});

Deno.test("a deleted entry gives its room back", () => {
  const cache = new BoundedCache<number, boolean>(25_000, () => assert.fail("nothing needs to go"));
  for (let key = 0; key < 10; key++) {
    cache.set(key, true, 10_000);
    cache.delete(key - 1);
  }
  assert.deepEqual([cache.get(8), cache.get(9)], [undefined, true]);
});
