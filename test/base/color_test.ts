import assert from "node:assert/strict";
import * as fc from "fast-check";
import { isNeutral, luminance, parseColor, toCss } from "../../src/base/color/color.ts";

Deno.test("parseColor() reads each form of CSS colour", () => {
  const forms = {
    "#ff6347": ["tomato", " TOMATO ", "#FF6347", " #ff6347ff", "rgb(255,99,71)", "RGBA(255 99 71 / 1)"],
    "#f0f8ff": ["aliceblue"],
    "#9acd32": ["yellowgreen"],
    "#0000ff": ["blue", "#00f", "hsl(-120deg 100% 50%)", "rgb(-5 none 3e2)", "oklch(0.452014 0.313214 264.052)"],
    "#663399": [
      "rebeccapurple",
      "hsl(270, 50%, 40%)",
      "hsl(0.75turn 50 40)",
      "hwb(300grad 20% 40%)",
      "rgb(40% 20% 60%)",
    ],
    "#ff0000": ["lab(54.29 80.8 69.89)", "lch(54.29% 106.84 40.86)", "oklab(62.796% 0.22486 0.12585)"],
    "#008000": ["green", "lab(46.278 -47.552 48.586)", "oklab(0.51975 -0.1403 0.10768)"],
    "#808080": ["grey", "hwb(10 70% 70%)", "hsl(3.14rad 0% 50%)"],
    "rgba(17, 34, 51, 0.4)": ["#1236", "#11223366", "rgba(17, 34, 51, .4)", "rgb(17 34 51/40%)"],
    "rgba(0, 0, 0, 0)": ["transparent", "hsla(0, 0%, 0%, -1)"],
  };
  for (const [expected, texts] of Object.entries(forms)) {
    for (const text of texts) assert.equal(toCss(parseColor(text)), expected, text);
  }
});

Deno.test("parseColor() refuses what is not a colour", () => {
  const texts = ["", "#", "#12345", "#12345g", "#@@@", "re", "lue", "constructor", "rgb(1,2)", "rgb(1 2 3 4)"];
  for (
    const text of [...texts, "rgb(1,2 3)", "rgb(1,,3)", "rgb(1px 2 3)", "hsl(1% 2% 3%)", "rgb(1 2 3", "a(1 2 3)", 5]
  ) {
    assert.throws(() => parseColor(text as string), { code: "invalid-color" }, String(text));
  }
});

Deno.test("parseColor() agrees on digits and rgb(), past the size of its cache", () => {
  const property = fc.property(fc.nat(0xffffff), (bits) => {
    const hex = `#${bits.toString(16).padStart(6, "0")}`;
    assert.equal(toCss(parseColor(hex)), hex);
    assert.deepEqual(parseColor(`rgb(${bits >> 16} ${bits >> 8 & 255} ${bits & 255})`), parseColor(hex));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

Deno.test("greys are exactly neutral in every form", () => {
  for (const text of ["silver", "hsl(77 0% 31%)", "hwb(9 60% 70%)", "lab(50 0 0)", "lch(3 0 99)", "oklch(0.6 0 120)"]) {
    assert.ok(isNeutral(parseColor(text)), text);
  }
  assert.ok(!isNeutral(parseColor("#808081")));
});

Deno.test("luminance() weighs the channels, and keeps black and white exact", () => {
  const names = ["black", "red", "lime", "blue", "white", "lab(100 0 0)"];
  assert.deepEqual(names.map((name) => luminance(parseColor(name)) * 256), [0, 54, 183, 19, 256, 256]);
});
