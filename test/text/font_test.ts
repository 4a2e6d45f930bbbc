import assert from "node:assert/strict";
import * as fc from "fast-check";
import { PlatenError } from "../../src/base/errors.ts";
import { readAsset } from "../../src/host/assets.ts";
import { readCharacterMap } from "../../src/text/cmap.ts";
import { defaultFont, Font, fontFromBytes, packageFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { harfBuzz } from "../../src/text/harfbuzz.ts";
import { textToPath } from "../../src/text/measure.ts";
import { assertNear, needs, SYSTEM, textWidth } from "./support.ts";

const arimo = readAsset("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf");

Deno.test("a font tells its name and its measures", async () => {
  const font = await Font.load(arimo);
  const face = faceOf(font);
  assert.deepEqual({ ...font }, {
    family: "Arimo",
    weight: 400,
    style: "normal",
    ascent: 1854 / 2048,
    descent: 434 / 2048,
    lineGap: 67 / 2048,
  });
  assert.equal(face.postscriptName, "Arimo-Regular");
  assert.equal(face.advance(face.glyphOf(0x30)), 1139 / 2048);
  const capital = face.glyphBounds(face.glyphOf(0x48));
  assert.deepEqual([capital.y, capital.height], [-face.capHeight, face.capHeight]);
  assert.ok(face.bounds.y < capital.y && face.bounds.y + face.bounds.height > 0);
  assert.equal(faceOf(packageFont("sans-serif", false, true)).italicAngle, -12);
});

Deno.test("the same content gives the same Font, and other content another", async () => {
  assert.equal(await Font.load(arimo), defaultFont());
  const altered = arimo.slice();
  altered[altered.length - 1] ^= 1;
  const other = faceOf(await Font.load(altered));
  assert.notEqual(other.id, faceOf(defaultFont()).id);
  assert.notEqual(other.digest, faceOf(defaultFont()).digest);
});

Deno.test("HarfBuzz's heap stays bounded however many fonts are loaded, and an evicted font still works", () => {
  const padded = new Uint8Array(20 * 2 ** 20);
  const width = textWidth("שלום", {});
  padded.set(arimo);
  const fonts = Array.from({ length: 20 }, (_, index) => fontFromBytes(padded.subarray(0, padded.length - index)));
  assert.ok(harfBuzz().c.memory.buffer.byteLength < 250 * 2 ** 20);
  assert.equal(textWidth("שלום", { font: fonts[0] }), width);
});

Deno.test("what is not a whole font is refused, with the cause", async () => {
  const refused = (bytes: Uint8Array, message: RegExp, index = 0): Promise<void> =>
    assert.rejects(Font.load(bytes, { index }), { name: "InputError", code: "invalid-font", message });
  const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
  await refused(new Uint8Array(0), /cut short/);
  await refused(arimo.subarray(0, 100_000), /cut short, at 100000 bytes/);
  await refused(bytesOf("<html>Not found</html>"), /not TrueType or OpenType/);
  await refused(bytesOf("wOF2 and so on and on"), /cut short/);
  await refused(arimo, /no face at index 1/, 1);
  await assert.rejects(Font.load(new URL(import.meta.url)), /font_test\.ts/);
  await assert.rejects(Font.load(arimo, { variations: { wght: 500 } }), /not a variable font/);
});

Deno.test("a damaged font either works or is refused", () => {
  const { sfnt } = faceOf(fontFromBytes(arimo));
  const base = faceOf(defaultFont()).bytes.byteOffset;
  const starts = ["GSUB", "GPOS", "cmap", "head", "name", "hhea", "loca"].map((tag) =>
    sfnt.bytes(tag)!.byteOffset - base
  );
  const damage = fc.array(fc.tuple(fc.constantFrom(0, ...starts), fc.nat(300), fc.nat(255)), { minLength: 8 });
  const property = fc.property(damage, (changes) => {
    const bytes = arimo.slice();
    for (const [start, offset, value] of changes) bytes[start + offset] = value;
    try {
      const style = { font: fontFromBytes(bytes), systemFonts: false };
      assert.ok(Number.isFinite(textToPath({ x: 0, y: 0 }, "AV office 12", style).boundingRect.width));
    } catch (error) {
      if (!(error instanceof PlatenError && error.code === "invalid-font")) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

Deno.test("find() takes generic families, and the nearest weight as CSS does", async () => {
  const found = async (query: Parameters<typeof Font.find>[0]): Promise<string> =>
    faceOf(await Font.find(query)).postscriptName;
  assert.equal(await Font.find("sans-serif"), defaultFont());
  assert.equal(await found({ family: "monospace", weight: "bold" }), "DejaVuSansMono-Bold");
  assert.equal(await found({ family: "dejavu serif", style: "italic" }), "DejaVuSerif-Italic");
  assert.equal(await found({ family: "serif", weight: 500 }), "DejaVuSerif");
  assert.equal(await found({ family: "serif", weight: 501 }), "DejaVuSerif-Bold");
  assert.equal(await found({ family: "Arimo", weight: 450 }), "Arimo-Medium");
  assert.equal(await found({ family: "Arimo", weight: 100 }), "Arimo-Regular");
  await assert.rejects(Font.find("Arimmo"), { code: "font-not-found", message: /nearest names are "Arimo"/ });
  await assert.rejects(Font.find({ family: "serif", weight: 0 }), { code: "invalid-option" });
});

Deno.test("find() reaches the system's fonts and the faces of collections", needs("liberation", "cjk"), async () => {
  const font = await Font.find({ family: "Liberation Serif", weight: 800, style: "italic" });
  assert.equal(faceOf(font).postscriptName, "LiberationSerif-BoldItalic");
  const korean = await Font.find("Noto Sans CJK KR");
  assert.equal(await Font.load(SYSTEM.cjk, { index: 1 }), korean);
  assert.ok(faceOf(korean).isCff);
});

Deno.test("a variable font follows its axes", needs("variable"), async () => {
  const at = (wght: number): Promise<Font> => Font.load(SYSTEM.variable, { variations: { wght } });
  const [normal, heavy] = [await at(400), await at(900)];
  assert.equal(normal, await Font.load(SYSTEM.variable));
  assert.equal(heavy, await at(5000));
  const stem = (font: Font): number => faceOf(font).glyphBounds(faceOf(font).glyphOf(0x7c)).width;
  assert.ok(stem(heavy) > 1.5 * stem(normal));
  assertNear((await Font.find({ family: normal.family, weight: 650 })).weight, 650);
  await assert.rejects(Font.load(SYSTEM.variable, { variations: { wdth: 80 } }), /It has: .*wght/);
});

Deno.test("the character map agrees with HarfBuzz's", () => {
  for (const face of [defaultFont(), packageFont("DejaVu Sans")].map(faceOf)) {
    const glyphOf = readCharacterMap(face.sfnt.view("cmap"));
    for (let code = 0; code < 0x20000; code += 3) assert.equal(glyphOf(code), face.glyphOf(code));
  }
});
