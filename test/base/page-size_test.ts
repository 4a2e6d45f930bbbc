import assert from "node:assert/strict";
import * as fc from "fast-check";
import { PageSize } from "../../src/base/page/page-size.ts";
import { toResolution } from "../../src/base/page/resolution.ts";

const { from } = PageSize;

Deno.test("A4 has its names and its exact size", () => {
  const a4 = from("a4");
  assert.deepEqual([a4.id, a4.name, a4.pwgName, a4.windowsId], ["A4", "A4", "iso_a4_210x297mm", 9]);
  assert.ok(Math.abs(a4.width - 595.27559055) < 1e-7);
  assert.deepEqual(a4.size("mm"), { width: 210, height: 297 });
  assert.deepEqual(a4.hundredthsOfMm, { width: 21000, height: 29700 });
  assert.deepEqual(a4.pixels(600), { width: 4960, height: 7015 });
  assert.deepEqual(a4.pixels({ x: 300, y: 600 }), { width: 2480, height: 7015 });
  assert.ok(Object.isFrozen(a4));
});

Deno.test("PageSize.from() takes each kind of name", () => {
  const pwgNames = {
    "iso_a4_210x297mm": ["210x297mm", "21 x 29.7 CM", "ISO_A4", "custom_mine_210x297mm", {
      width: 595.28,
      height: 841.89,
    }],
    "na_letter_8.5x11in": ["LETTER", "AnsiA", "215.9x279.4mm", { width: 612, height: "11in" }],
    "na_index-4x6_4x6in": ["4x6in", "4inx6in", "288ptx6in"],
    "iso_b5_176x250mm": ["B5", "ISOB5"],
    "jis_b5_182x257mm": ["JisB5"],
    "iso_sra3_320x450mm": ["SRA3"],
    "na_number-10_4.125x9.5in": ["Comm10E", "Env10", "custom_a_104.77x241.3mm"],
    "oe_4x6-label_4x6in": ["oe_4x6-label_4x6in"],
    "custom_6x4in_6x4in": ["6x4in"],
    "custom_17x11in_17x11in": ["Ledger"],
    "custom_62x29mm_62x29mm": ["6.2x2.9cm"],
    "custom_35.28x70.56mm_35.28x70.56mm": [{ width: 100, height: 200 }],
  };
  for (const [pwgName, values] of Object.entries(pwgNames)) {
    for (const value of values) assert.equal(from(value).pwgName, pwgName);
  }
  assert.deepEqual([from("210x297mm").id, from("4x6in").id], ["A4", undefined]);
  assert.deepEqual(from("Comm10E").hundredthsOfMm, { width: 10477, height: 24130 });
});

Deno.test("all 118 sizes are found again by id, PWG name and Windows id", () => {
  assert.equal(new Set(PageSize.all.map(({ id }) => id)).size, 118);
  for (const size of PageSize.all) {
    assert.equal(from(size.id!.toUpperCase()), size);
    assert.ok(from(size.pwgName).isEquivalentTo(size), size.name);
    if (size.windowsId) assert.equal(PageSize.fromWindowsId(size.windowsId), size);
  }
  assert.equal(PageSize.fromWindowsId(0), undefined);
});

Deno.test("a custom size is found again by its names", () => {
  const side = fc.double({ min: 1, max: 500_000, noNaN: true });
  const property = fc.property(side, side, (width, height) => {
    const size = from({ width, height });
    assert.match(size.pwgName, /^[a-z]+_[a-z0-9.-]+_\d+(\.\d*[1-9])?x\d+(\.\d*[1-9])?(mm|in)$/);
    assert.ok(from(size.pwgName).isEquivalentTo(size) && from(size.name).isEquivalentTo(size));
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("PageSize.from() refuses nonsense, and offers the nearest names", () => {
  assert.throws(() => from("Leter"), { code: "invalid-page-size", message: /nearest names are: Letter/ });
  const values = ["", "4x6", "4x6em", "0x6in", "1x200001mm", "constructor", null, 4, {}, { width: NaN, height: 1 }];
  for (const value of [...values, { width: -1, height: 1 }]) {
    assert.throws(() => from(value as string), { code: "invalid-page-size" });
  }
});

Deno.test("equals() minds the names, and isEquivalentTo() does not", () => {
  assert.deepEqual([from("Letter").equals("Note"), from("Letter").isEquivalentTo("Note")], [false, true]);
  assert.deepEqual([from("3x7in").equals("3x7in"), from("Ledger").isEquivalentTo("Tabloid")], [true, false]);
});

Deno.test("nearest() finds a size within its tolerance", () => {
  assert.equal(PageSize.nearest({ width: 595, height: 842 })?.id, "A4");
  assert.equal(PageSize.nearest({ width: 842, height: 595 }), undefined);
  assert.equal(PageSize.nearest({ width: 842, height: 595 }, { rotate: true })?.id, "A4");
  assert.equal(PageSize.nearest("Ledger", { rotate: true })?.id, "Ledger");
  assert.equal(PageSize.nearest("A4", { among: ["A3", "Letter"], tolerance: Infinity })?.id, "Letter");
  assert.equal(PageSize.nearest("A4", { among: ["A3", "Letter"], tolerance: "1cm" }), undefined);
});

Deno.test("toResolution() takes one number or two, within bounds", () => {
  assert.deepEqual([toResolution(203.2), toResolution({ x: 1, y: 1e5 })], [{ x: 203.2, y: 203.2 }, { x: 1, y: 1e5 }]);
  for (const value of [0, NaN, 100_001, "300", null, { x: 300 }]) {
    assert.throws(() => toResolution(value as number), { code: "invalid-option" });
  }
});
