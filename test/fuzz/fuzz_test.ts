import assert from "node:assert/strict";
import { PageRange } from "../../src/options/page-range.ts";
import { runCase, TARGETS } from "./targets.ts";

const RUNS: Record<string, number> = {
  csv: 40,
  font: 25,
  image: 40,
  pdf: 80,
  pdfContent: 80,
  pdfFax: 60,
  pdfFlate: 100,
  pdfFont: 60,
  pdfJbig2: 80,
  pdfJpx: 80,
  pdfMesh: 40,
  pdfProfile: 30,
  picture: 50,
  xlsx: 40,
  kernel: 80,
  vector: 50,
};

for (const target of Object.keys(TARGETS)) {
  Deno.test(`fuzzing ${target} gives a result or a PlatenError`, async () => {
    const runs = RUNS[target] ?? 200;
    let results = 0;
    for (let seed = 1; seed <= runs; seed++) {
      const outcome = await runCase(target, seed).catch((cause) => {
        throw new Error(`deno task fuzz --seconds 0 --target ${target} --seed ${seed}`, { cause });
      });
      if (outcome === "result") results++;
    }
    // A target that is always refused at the door tests nothing behind it.
    assert.ok(results >= runs / 10, `Only ${results} of ${runs} cases gave a result.`);
  });
}

Deno.test("a range of a million digits is refused, where backtracking would take an hour", () => {
  assert.throws(() => new PageRange(`${"9".repeat(1e6)}!`), { code: "invalid-range" });
});
