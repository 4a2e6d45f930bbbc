import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Spool } from "../../src/host/spool.ts";

Deno.test("a Spool gives back its records under any budget, also while writes are under way", async () => {
  const property = fc.asyncProperty(fc.array(fc.uint8Array()), fc.nat(40), async (records, budget) => {
    const spool = new Spool(budget);
    const appended = records.map((record) => spool.append(record));
    const backwards = await Promise.all(records.map((_, index) => spool.read(records.length - 1 - index)));
    assert.deepEqual(backwards.reverse(), records);
    assert.deepEqual(await Promise.all(appended), [...records.keys()]);
    assert.equal(spool.length, records.length);
    await spool.close();
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

Deno.test("a Spool shares no memory with its caller", async () => {
  for (const spool of [new Spool(), new Spool(0)]) {
    const bytes = Uint8Array.of(1, 2);
    await spool.append(bytes);
    bytes.fill(0);
    (await spool.read(0)).fill(0);
    assert.deepEqual(await spool.read(0), Uint8Array.of(1, 2));
    await spool.close();
  }
});

Deno.test("a Spool refuses a missing record, and any use after close()", async () => {
  const spool = new Spool();
  await assert.rejects(spool.read(0), { code: "invalid-range" });
  await spool.close();
  await spool.close();
  await assert.rejects(spool.append(new Uint8Array(1)), { code: "not-active" });
});
