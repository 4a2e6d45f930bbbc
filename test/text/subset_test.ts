import assert from "node:assert/strict";
import type { Face } from "../../src/text/face.ts";
import { defaultFont, Font, fontFromBytes } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { packSfnt } from "../../src/text/sfnt.ts";
import { subsetFace } from "../../src/text/subset.ts";
import { assertNear, glyphIds, needs, shaped, SYSTEM } from "./support.ts";

/** Checks both kinds of subset. A pinned variable font has its points rounded, so it gets a `tolerance` in ems. */
function checkSubsets(font: Font, text: string, tolerance = 0): void {
  const face = faceOf(font);
  const glyphs = [0, ...glyphIds(shaped(text, { font }))];
  const standIn = (source: Face): Face => {
    const { bytes } = subsetFace(source, glyphs, { keepGlyphIds: true });
    assert.ok(bytes.length < face.bytes.length / 4);
    return faceOf(fontFromBytes(bytes, { index: 0, variations: face.variations }));
  };
  // A stored picture can be stored again.
  for (const stored of [standIn(face), standIn(standIn(face))]) {
    assert.equal(stored.postscriptName, face.postscriptName);
    for (const glyph of glyphs) {
      assert.deepEqual(stored.outline(glyph), face.outline(glyph));
      assert.equal(stored.advance(glyph), face.advance(glyph));
    }
  }
  for (const source of [face, standIn(face)]) {
    const { bytes, newIds } = subsetFace(source, glyphs, { keepGlyphIds: false });
    const packed = faceOf(fontFromBytes(bytes));
    assert.ok(packed.glyphCount < 2 * glyphs.length && !packed.sfnt.has("fvar"));
    for (const glyph of glyphs) {
      const outline = packed.outline(newIds.get(glyph)!);
      assert.equal(outline.length, face.outline(glyph).length);
      face.outline(glyph).forEach((value, at) => assertNear(outline[at], value, tolerance));
      assertNear(packed.advance(newIds.get(glyph)!), face.advance(glyph), tolerance);
    }
  }
}

Deno.test("a subset keeps every glyph, composite ones too", () => checkSubsets(defaultFont(), "Ångström őű Жук"));

Deno.test("a subset may have only the glyph for missing characters", () => checkSubsets(defaultFont(), ""));

Deno.test("a subset takes one CFF face out of a collection", needs("cjk"), async () => {
  checkSubsets(await Font.load(SYSTEM.cjk, { index: 2 }), "简体中文、日本語 abc");
});

Deno.test("a subset of a variable font keeps its instance", needs("variable"), async () => {
  checkSubsets(await Font.load(SYSTEM.variable, { variations: { wght: 730 } }), "Wärme 3x4", 0.001);
});

Deno.test("a font that cannot be subset is refused, and the next one is not affected", () => {
  const { sfnt } = faceOf(defaultFont());
  const tables = new Map(["head", "hhea", "hmtx", "maxp"].map((tag) => [tag, sfnt.bytes(tag)!]));
  const broken = faceOf(fontFromBytes(packSfnt(tables.set("CFF ", new Uint8Array(40).fill(7)))));
  assert.throws(() => subsetFace(broken, [5], { keepGlyphIds: false }), { code: "invalid-font" });
  checkSubsets(defaultFont(), "abc");
});
