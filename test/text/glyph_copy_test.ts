import assert from "node:assert/strict";
import { defaultFont, fontFromBytes, packageFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { copyGlyphs } from "../../src/text/glyph-copy.ts";
import { packSfnt } from "../../src/text/sfnt.ts";
import { viewOf } from "../../src/base/bytes.ts";
import { subsetFace } from "../../src/text/subset.ts";

const everyThird = ({ glyphCount }) => Array.from({ length: Math.ceil(glyphCount / 3) }, (_, index) => 3 * index);

Deno.test("copied glyphs have the outlines and advances that HarfBuzz reads in the whole font", () => {
  for (const font of [defaultFont(), packageFont("monospace"), packageFont("Carlito")]) {
    const face = faceOf(font);
    const glyphs = everyThird(face).reverse();
    assert.ok(copyGlyphs(face, glyphs));
    const { bytes, newIds } = subsetFace(face, glyphs, { keepGlyphIds: false });
    const copy = faceOf(fontFromBytes(bytes));
    assert.equal(newIds.get(0), 0);
    assert.equal(copy.postscriptName, face.postscriptName);
    for (const glyph of glyphs) {
      assert.deepEqual(copy.outline(newIds.get(glyph)), face.outline(glyph));
      assert.equal(copy.advance(newIds.get(glyph)), face.advance(glyph));
    }
  }
});

Deno.test("a copy has no hints, whose programs are left behind, and its words add up as the format asks", () => {
  const face = faceOf(packageFont("monospace"));
  const { bytes } = subsetFace(face, everyThird(face), { keepGlyphIds: false });
  const { sfnt, glyphCount } = faceOf(fontFromBytes(bytes));
  const glyf = sfnt.view("glyf");
  for (let glyph = 0; glyph < glyphCount; glyph++) {
    const [start, end] = [glyph, glyph + 1].map((index) => sfnt.view("loca").getUint32(4 * index));
    const contours = start < end ? glyf.getInt16(start) : 0;
    if (contours > 0) assert.equal(glyf.getUint16(start + 10 + 2 * contours), 0);
    for (let at = start + 10; contours < 0 && at < end;) {
      const flags = glyf.getUint16(at);
      assert.equal(flags & 0x100, 0);
      at += (flags & 1 ? 8 : 6) + (flags & 8 ? 2 : flags & 0x40 ? 4 : flags & 0x80 ? 8 : 0);
    }
  }
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 4) sum = (sum + viewOf(bytes).getUint32(at)) >>> 0;
  assert.equal(sum, 0xb1b0afba);
});

Deno.test("a font whose glyphs lie outside their table is left to HarfBuzz", () => {
  const face = faceOf(defaultFont());
  const tags = ["head", "hhea", "hmtx", "maxp", "loca", "cmap", "name"];
  const tables = new Map(tags.map((tag) => [tag, face.sfnt.bytes(tag)]));
  const cut = faceOf(fontFromBytes(packSfnt(tables.set("glyf", face.sfnt.bytes("glyf").subarray(0, 4000)))));
  assert.equal(copyGlyphs(cut, [0, face.glyphOf(0x7a)]), undefined);
});
