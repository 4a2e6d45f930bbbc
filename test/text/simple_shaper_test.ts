import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defaultFont, Font, packageFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { GLYPH_STRIDE, GlyphBuffer } from "../../src/text/glyph-buffer.ts";
import { shapeStretch } from "../../src/text/shaper.ts";
import { likelyShaperFor, simpleShaperFor } from "../../src/text/simple-shaper.ts";
import { resolveStyle, type TextStyle } from "../../src/text/style.ts";
import { COMMON_SCRIPT, scriptOf } from "../../src/text/unicode.ts";
import { needs, SYSTEM } from "./support.ts";

const COMMON = [..."0123456789.,:;-+=<>()/*'\"!?%$€–“”\u00a0", " ", " ", " ", " ", "  ", "->", "1/2", "11"];
const ALPHABETS = [
  [],
  [..."AVTWYLPFJQaefijlotxyrÅéışțǆ", "fi", "ffl", " A", "Y ", "f ", " x ", "Th"],
  [..."ΑΓΔΛΤΥαοτςλά"],
  [..."АГТУЬабгдоптй"],
];
const texts = fc.constantFrom(...ALPHABETS).chain((letters) =>
  fc.array(fc.constantFrom(...COMMON, ...letters, ...letters), { minLength: 1, maxLength: 24, size: "max" })
).map((pieces) => pieces.join(""));
const styles = fc.constantFrom<TextStyle>(
  {},
  {},
  { language: "tr" },
  { language: "sr" },
  { features: { kern: false, liga: false } },
  { features: { smcp: true, onum: true, dlig: true } },
  { features: { frac: true, ordn: true, cpsp: true } },
);

function contentOf({ data, count, advance }: GlyphBuffer): number[] {
  return [...data.subarray(0, count * GLYPH_STRIDE), advance];
}

/** Checks the simple shaper against HarfBuzz on the whole text, and tells which way it took. */
function compare(font: Font, text: string, style: TextStyle = {}): string | undefined {
  const face = faceOf(font);
  const { shaping } = resolveStyle(style);
  const fast = new GlyphBuffer();
  const plain = new GlyphBuffer();
  const way = simpleShaperFor(face, text, shaping)!.shape(text, fast);
  const script = [...text].map((each) => scriptOf(each.charCodeAt(0))).find((each) => each !== COMMON_SCRIPT);
  shapeStretch(
    face,
    text,
    { start: 0, end: text.length, script: script ?? COMMON_SCRIPT, rightToLeft: false },
    shaping,
    plain,
  );
  if (way) assert.deepEqual(contentOf(fast), contentOf(plain), `${font.family}, by ${way}`);
  else assert.ok([...text].some((each) => face.glyphOf(each.charCodeAt(0)) === 0));
  // By now it knows all that it can of the text.
  const known = new GlyphBuffer();
  known.advance = likelyShaperFor(face, text, shaping)!.knownGlyphs(text, 1, known.reserve(text.length));
  known.count = text.length;
  assert.deepEqual(way === "pairs" ? contentOf(known) : known.advance, way === "pairs" ? contentOf(plain) : NaN);
  return way;
}

function compareMany(fonts: Font[]): void {
  const ways = new Set<string | undefined>();
  for (const font of fonts) {
    fc.assert(fc.property(texts, styles, (text, style) => void ways.add(compare(font, text, style))), {
      seed: 1,
      numRuns: 500,
    });
  }
  assert.ok(ways.has("pairs") && ways.has("words"));
}

Deno.test("the fast paths give what HarfBuzz gives for the whole line, in the package's fonts", () => {
  compareMany([defaultFont(), packageFont("serif", true, true), packageFont("monospace"), packageFont("DejaVu Sans")]);
});

Deno.test(
  "the fast paths give what HarfBuzz gives in fonts with contextual rules",
  needs("liberation", "noto", "cjk", "variable"),
  async () => {
    const fonts = [SYSTEM.liberation, SYSTEM.noto, SYSTEM.cjk].map((path) => Font.load(path));
    compareMany(await Promise.all([...fonts, Font.load(SYSTEM.variable, { variations: { wght: 730 } })]));
  },
);

Deno.test("numbers and plain prose skip HarfBuzz, and a ligature costs only its word", () => {
  assert.equal(compare(defaultFont(), "-1,911.50"), "pairs");
  assert.equal(compare(defaultFont(), "A Year To AVOID"), "pairs");
  assert.equal(compare(packageFont("serif"), "A fine office"), "words");
});

Deno.test("a font whose rules reach across spaces is shaped a line at a time", needs("variable"), async () => {
  assert.equal(compare(await Font.load(SYSTEM.variable), "3 x 4 -> A"), "whole");
});

Deno.test("text with more different characters than the pair table holds is still right", () => {
  const text = String.fromCharCode(...Array.from({ length: 320 }, (_, index) => 0x100 + index));
  assert.ok(compare(packageFont("DejaVu Sans", true), text.replace(/.{5}/g, "$& ")));
});
