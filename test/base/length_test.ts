import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseLength, toPixels, toPoints } from "../../src/base/geometry/length.ts";

Deno.test("toPoints() reads each unit", () => {
  for (const length of [72, "72", "72pt", "1in", " 25.4 MM ", "2.54cm", "6pc", "96px", "+1.in"]) {
    assert.ok(Math.abs(toPoints(length) - 72) < 1e-9, String(length));
  }
  assert.equal(toPoints("-.5in"), -36);
  assert.ok(Math.abs(toPoints("1cc") - toPoints("4.5mm")) + Math.abs(toPoints("12dd") - toPoints("1cc")) < 1e-9);
});

Deno.test("toPoints() refuses what is not a length", () => {
  for (const length of ["", "mm", "1em", "1,5mm", "1mm2", NaN, Infinity, null, undefined, {}]) {
    assert.throws(() => toPoints(length as string), { code: "invalid-length" });
  }
});

Deno.test("parseLength() takes the caller's units, and gives the unit that is asked for", () => {
  const inPixels = (text: string) => parseLength(text, { em: 10, "%": 2 }, "px");
  assert.deepEqual(["1in", "1.5EM", "1e1em", "50%", "3", "1 in"].map(inPixels), [96, 15, 100, 100, NaN, NaN]);
});

Deno.test("toPixels() agrees with a printer's whole-number arithmetic", () => {
  assert.equal(toPixels(toPoints("2.4in"), 300), 720);
  const property = fc.property(fc.nat(200_000), fc.constantFrom(72, 203, 254, 300, 600, 1200), (hundredths, dpi) => {
    assert.equal(toPixels(toPoints(`${hundredths / 100}mm`), dpi), Math.floor(hundredths * dpi / 2540));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
