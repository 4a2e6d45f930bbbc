import assert from "node:assert/strict";
import * as fc from "fast-check";
import { resolveSpans } from "../../src/paint/spans.ts";
import { unicodeBreaks } from "../../src/text/breaks.ts";
import { packageFont } from "../../src/text/font.ts";
import { breakText } from "../../src/text/line-breaker.ts";
import { LineFitter, trimmedEnd } from "../../src/text/line-fitter.ts";
import { Ruler } from "../../src/text/ruler.ts";
import { resolveStyle } from "../../src/text/style.ts";

const WORDS = [
  "AVATAR",
  "To",
  "office",
  "fly",
  "11.",
  "7,1",
  "(Wave)",
  "é",
  "Жук",
  "ΑΥΤΟ",
  "שלום",
  "hy\u00adphen",
  "中",
];
const ROOM = { width: 500, height: 500 };

Deno.test("a ruler gives just the width that shaping does, or else none", () => {
  const carlito = packageFont("Carlito");
  const span = fc.record({
    text: fc.array(fc.constantFrom(...WORDS), { minLength: 4, maxLength: 12 }).map((words) => `${words.join(" ")} `),
    font: fc.constantFrom(undefined, carlito),
    size: fc.constantFrom(undefined, undefined, 9.7),
    color: fc.constantFrom(undefined, "red"),
    language: fc.constantFrom(undefined, undefined, "tr"),
  });
  const stretches = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 14 })), { minLength: 30, maxLength: 30 });
  let measured = 0;
  fc.assert(
    fc.property(fc.array(span, { minLength: 2, maxLength: 6 }), stretches, (spans, tries) => {
      const { text, pieces } = resolveSpans(spans, { systemFonts: false }, ROOM);
      const style = resolveStyle({ direction: "ltr" });
      const fitter = new LineFitter({ text, offset: 0, style, pieces }, Infinity);
      const ruler = Ruler.of(text, 0, style, pieces);
      for (const [place, length] of tries) {
        const start = place % text.length;
        const end = Math.min(text.length, start + length);
        const width = ruler?.measure(start, end) ?? NaN;
        const shaped = fitter.measure(start, end);
        if (Number.isNaN(width)) continue;
        assert.equal(width, shaped, text.slice(start, end));
        measured++;
      }
    }),
    { seed: 7, numRuns: 150 },
  );
  assert.ok(measured > 200, `${measured}`);
});

Deno.test("a ruler leaves text with no letter to shaping, since no script's rules kern it", () => {
  const style = resolveStyle({});
  const text = "a 11.5 and words ".repeat(5);
  new LineFitter({ text, offset: 0, style, pieces: undefined }, Infinity).measure(0, text.length);
  const ruler = Ruler.of(text, 0, style);
  assert.deepEqual([ruler.measure(0, 6), ruler.measure(2, 6)].map(Number.isNaN), [false, true]);
});

Deno.test("a ruler gives nothing once a newer one has taken its place", () => {
  const style = resolveStyle({});
  const text = "a plain line of words ".repeat(5);
  new LineFitter({ text, offset: 0, style, pieces: undefined }, Infinity).measure(0, text.length);
  const first = Ruler.of(text, 0, style);
  assert.ok(first.measure(0, 9) > 0);
  Ruler.of(text.slice(2), 0, style);
  assert.ok(Number.isNaN(first.measure(0, 9)));
});

Deno.test("a long paragraph's lines end at the last of Unicode's breaks that fits", () => {
  const odd = [..."([“\"'.,!?)/-—", "", "well-known", "a/b", "12.5%", "(x)", "it's", "“To”", "é", "Жук", "中文", "a!b"];
  const word = fc.constantFrom(...odd, ...Array(5).fill(["To", "office", "AVATAR", "fly,", "7"]).flat());
  const span = fc.record({
    text: fc.array(word, { minLength: 12, maxLength: 24 }).map((words) => `${words.join(" ")} end `),
    bold: fc.constantFrom(undefined, true),
    size: fc.constantFrom(undefined, 9.7),
  });
  const style = resolveStyle({ direction: "ltr", systemFonts: false });
  const check = (spans, room) => {
    const { text, pieces } = resolveSpans(spans, { systemFonts: false }, ROOM);
    const fitter = new LineFitter({ text, offset: 0, style, pieces }, room);
    const breaks = unicodeBreaks(text);
    const expected = [];
    for (let start = 0; start < text.length;) {
      const next = breaks.findLast((end) => end > start && fitter.fits(start, trimmedEnd(text, start, end)));
      expected.push([start, trimmedEnd(text, start, next), fitter.width]);
      start = next;
    }
    assert.deepEqual(
      breakText(text, style, { room, pieces }).map(({ start, end, width }) => [start, end, width]),
      expected,
    );
  };
  const spans = fc.array(span, { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(spans, fc.integer({ min: 170, max: 300 }), check), {
    seed: 3,
    numRuns: Number(Deno.env.get("RUNS") ?? 400),
  });
});
