import assert from "node:assert/strict";
import * as fc from "fast-check";
import { crc32, digestOf } from "../../src/host/digest.ts";

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

Deno.test("digestOf() is the SHA-256 of just the bytes in view", () => {
  const digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
  assert.equal(digestOf(encode("-abc-").subarray(1, 4)), digest);
});

Deno.test("crc32() gives the check value, and the same in parts and by table", () => {
  assert.equal(crc32(encode("123456789")), 0xcbf43926);
  const property = fc.property(fc.uint8Array(), fc.uint8Array(), (first, second) => {
    const whole = crc32(Uint8Array.of(...first, ...second));
    assert.equal(crc32(second, crc32(first)), whole);
  });
  fc.assert(property, { seed: 1 });
});
