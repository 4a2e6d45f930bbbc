import assert from "node:assert/strict";
import * as fc from "fast-check";
import { resolveSpans } from "../../src/paint/spans.ts";
import { unicodeBreaks } from "../../src/text/breaks.ts";
import { breakText } from "../../src/text/line-breaker.ts";
import { LineFitter, trimmedEnd } from "../../src/text/line-fitter.ts";
import { resolveStyle } from "../../src/text/style.ts";

const ROOM = { width: 500, height: 500 };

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
