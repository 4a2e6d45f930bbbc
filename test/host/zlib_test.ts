// zlib in WebAssembly and the runtime's own must be one to their callers. So must the checksums.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import * as native from "node:zlib";
import * as fc from "fast-check";
import { crc32, digestOf } from "../../src/host/digest.ts";
import { checkVersion } from "../../src/host/runtime.ts";
import { deflate, deflateSync, inflate } from "../../src/host/zlib.ts";

/** On both sides of each size at which another implementation takes over. */
const LENGTHS = [0, 1, 5000, 2 ** 16 - 1, 2 ** 16, 2 ** 17, 2 ** 21, 2 ** 21 + 1, 3e6];
const sample = (length, period) => new Uint8Array(length).map((_, at) => Math.imul(at % period, at % period) >> 3);
const same = (actual, expected) =>
  assert.ok(actual.length === expected.length && actual.every((byte, at) => byte === expected[at]));

Deno.test("data of any size goes there and back, and through Node's zlib", async () => {
  for (const length of LENGTHS) {
    const plain = sample(length, 70_001);
    same(native.inflateSync(await deflate(plain)), plain);
    same(native.inflateRawSync(deflateSync(plain, { isRaw: true, level: 1 })), plain);
    const { bytes, end } = inflate(native.deflateSync(plain), { isRaw: false, max: Math.max(1, length) });
    assert.equal(end, "whole");
    same(bytes, plain);
    if (length > 1) {
      assert.equal(inflate(native.deflateSync(plain), { isRaw: false, max: length - 1 }).end, "too-large");
    }
  }
});

Deno.test("blocks that stay open can be joined", () => {
  const parts = [3000, 2 ** 17, 10].map((length) => sample(length, 251));
  const blocks = parts.map((part, index) => deflateSync(part, { isRaw: true, staysOpen: index < 2 }));
  same(
    native.inflateRawSync(new Uint8Array(blocks.flatMap((block) => [...block]))),
    parts.flatMap((part) => [...part]),
  );
});

Deno.test("data that is cut short or damaged gives its start", () => {
  const property = fc.property(
    fc.constantFrom(20_000, 8e6),
    fc.double({ min: 0.3, max: 0.9, noNaN: true }),
    (length, share) => {
      const plain = sample(length, 1e6);
      const half = Math.floor(length * share);
      const start = native.deflateRawSync(plain.subarray(0, half), { finishFlush: native.constants.Z_SYNC_FLUSH });
      for (const [tail, end] of [[[], "cut"], [[255, 255], "damaged"]]) {
        const outcome = inflate(new Uint8Array([...start, ...tail]), { isRaw: true, max: length });
        assert.equal(outcome.end, end);
        same(outcome.bytes, plain.subarray(0, half));
      }
    },
  );
  fc.assert(property, { seed: 27, numRuns: 6 });
});

Deno.test("checksums are Node's, before and after the runtime's own take over", () => {
  for (const length of [...LENGTHS, 100]) {
    const bytes = sample(length, 997);
    assert.equal(digestOf(bytes), createHash("sha256").update(bytes).digest("hex"));
    assert.equal(crc32(bytes.subarray(7), crc32(bytes.subarray(0, 7))), native.crc32(bytes));
  }
});

Deno.test("a runtime's version is compared by its numbers", () => {
  for (const version of ["2.3.6", "2.10.0", "3.0.0", "2.4.0-rc.1"]) checkVersion("Deno", version);
  for (const version of ["2.3.5", "2.0.10", "1.46.3"]) {
    assert.throws(() => checkVersion("Deno", version), { code: "unsupported-runtime", message: /needs Deno 2\.3\.6/ });
  }
  assert.throws(() => checkVersion("Node", "20.9.0"), /Upgrade Node/);
});
