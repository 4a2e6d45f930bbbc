// Tests over the outside corpora, which lie beside the checkout.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";

/** The names that end so. A folder with none fails, since a test of nothing would pass. */
export function namesIn(folder: string, suffix: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith(suffix)).sort();
  assert.ok(names.length > 0, `${folder} has no ${suffix} file.`);
  return names;
}

/** A new miss fails, and so does a known one that is gone, so that the list stays true. */
export function assertKnown(found: Record<string, string[]>, known: Record<string, string[]>): void {
  const changes = Object.entries(found).flatMap(([kind, names]) => [
    ...names.filter((name) => !known[kind].includes(name)).map((name) => `new in ${kind}: ${name}`),
    ...known[kind].filter((name) => !names.includes(name)).map((name) => `no longer in ${kind}: ${name}`),
  ]);
  assert.ok(changes.length === 0, changes.join("\n"));
}
