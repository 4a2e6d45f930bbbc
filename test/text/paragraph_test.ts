import assert from "node:assert/strict";
import * as fc from "fast-check";
import { breakOpportunities, unicodeBreaks } from "../../src/text/breaks.ts";
import { packageFont } from "../../src/text/font.ts";
import { breakLines, layoutBox, shapePlacedLine } from "../../src/text/paragraph.ts";
import type { TextBoxStyle } from "../../src/text/style.ts";
import { assertNear, record, textWidth } from "./support.ts";

// Every character, drawn or missing, is one COLUMN wide.
const mono = { font: packageFont("monospace"), size: 10, lineHeight: 2, systemFonts: false };
const COLUMN = textWidth("x", mono);

function wrapped(text: string, columns: number): string[] {
  return breakLines(text, mono, columns * COLUMN).map((line) => line.text);
}

function boxed(text: string, style: TextBoxStyle, columns: number, height = Infinity): ReturnType<typeof layoutBox> {
  return layoutBox(text, { ...mono, ...style }, { width: columns * COLUMN, height });
}

Deno.test("lines break at spaces, hyphens and every kind of line end", () => {
  assert.deepEqual(wrapped("one two   three well-known", 7), ["one two", "three", "well-", "known"]);
  assert.deepEqual(wrapped("a\r\nb\rc\n\nd\u2028", Infinity), ["a", "b", "c", "", "d", ""]);
  assert.deepEqual(wrapped("", 5), [""]);
  assert.deepEqual(wrapped("a 10\u00a0kg", 5), ["a", "10\u00a0kg"]);
  assert.deepEqual(wrapped("hy\u00adphen\u00adation", 7), ["hy\u00adphen-", "ation"]);
});

Deno.test("Chinese wraps between characters, but not before a full stop, and Thai between words", () => {
  assert.deepEqual(wrapped("中文字。可以换行", 3), ["中文", "字。可", "以换行"]);
  assert.deepEqual(wrapped("ภาษาไทย", 6), ["ภาษา", "ไทย"]);
});

Deno.test("an over-long word breaks between graphemes, with no hyphen", () => {
  assert.deepEqual(wrapped("a bcdefghijk l", 4), ["a", "bcde", "fghi", "jk l"]);
  assert.deepEqual(wrapped("e\u0301😀 x", 0), ["e\u0301", "😀", "x"]);
  assert.deepEqual(wrapped("x".repeat(100_000), 50), new Array(2000).fill("x".repeat(50)));
});

Deno.test("wrapping loses no text, and each line fits and has its true width", () => {
  const pieces = fc.constantFrom(
    "AV",
    "office",
    "To",
    " ",
    " ",
    "   ",
    "\t",
    "\n",
    "-",
    "אבג",
    "中",
    "e\u0301",
    "1.5",
    "\u200b",
  );
  const property = fc.property(fc.array(pieces, { maxLength: 40, size: "max" }), fc.nat(120), (parts, width) => {
    const text = parts.join("");
    const style = { systemFonts: false };
    const lines = breakLines(text, style, width);
    let reached = 0;
    for (const line of lines) {
      assert.ok(line.start >= reached && line.end >= line.start);
      assert.match(text.slice(reached, line.start), /^[ \t]*\n?$/);
      assert.equal(line.text, text.slice(line.start, line.end));
      assert.equal(line.width, textWidth(line.text, { ...style, direction: line.rightToLeft ? "rtl" : "ltr" }));
      assert.ok(line.width <= width + 1e-6 || [...line.text.normalize()].length === 1);
      reached = line.end;
    }
    assert.match(text.slice(reached), /^[ \t]*$/);
    assert.equal(lines.filter((line) => line.endsParagraph).length, text.split("\n").length);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

Deno.test("each line takes as many words as fit", () => {
  const words = fc.array(fc.integer({ min: 1, max: 8 }).map((length) => "x".repeat(length)), {
    minLength: 1,
    size: "medium",
  });
  const property = fc.property(words, fc.integer({ min: 8, max: 60 }), (list, columns) => {
    const text = list.join(" ");
    assert.deepEqual(wrapped(text, columns), text.match(new RegExp(`x.{0,${columns - 1}}(?= |$)`, "g")));
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("simple text breaks where Unicode's rules would break it", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."aaZé×÷19    .,;:!?'\""), minLength: 1 });
  fc.assert(fc.property(texts, (text) => assert.deepEqual(breakOpportunities(text), unicodeBreaks(text))), {
    seed: 1,
    numRuns: 3000,
  });
});

Deno.test("breaks that are found word by word are those of Unicode's rules", () => {
  const unit = fc.constantFrom(..."aaaaaaZZ1111      --.,;:!?'\"-/()[]{}%$+*#@&_|\\<>=~^`£§©°é–—’“”…€");
  const texts = fc.string({ unit, minLength: 1, maxLength: 9 });
  const property = fc.property(texts, (text) => assert.deepEqual(breakOpportunities(text), unicodeBreaks(text)));
  fc.assert(property, { seed: 1, numRuns: Number(Deno.env.get("RUNS") ?? 20_000) });
});

Deno.test("a wrapped line keeps its paragraph's direction", () => {
  const style = { systemFonts: false };
  const { lines } = layoutBox("אבגדהוז abc!\nabc", style, { width: 50, height: 100 });
  assert.deepEqual(lines.map((line) => [line.text, line.rightToLeft]), [["אבגדהוז", true], ["abc!", true], [
    "abc",
    false,
  ]]);
  assertNear(lines[1].x + lines[1].width, 50);
  assert.deepEqual(record((sink) => shapePlacedLine(lines[1], style, sink)).runs.map((run) => run.text), ["!", "abc"]);
});

Deno.test("lines are aligned across and down the box", () => {
  const columns = { start: [0, 8], end: [8, 0], left: [0, 0], right: [8, 8], center: [4, 4], justify: [0, 8] };
  for (const [align, expected] of Object.entries(columns)) {
    (["ltr", "rtl"] as const).forEach((direction, index) =>
      assertNear(boxed("ab ", { align, direction } as TextBoxStyle, 10).lines[0].x, expected[index] * COLUMN)
    );
  }
  const first = 10 + 5 * (mono.font.ascent - mono.font.descent);
  for (const [verticalAlign, top] of [["top", 0], ["middle", 30], ["bottom", 60]] as const) {
    boxed("a\nb", { verticalAlign }, 10, 100).lines.forEach((line, index) =>
      assertNear(line.baseline, top + first + 20 * index)
    );
  }
});

Deno.test("justification stretches every line of a paragraph but the last", () => {
  const { lines } = boxed("a b c defg h", { align: "justify" }, 8);
  const line = record((sink) => shapePlacedLine(lines[0], mono, sink));
  assertNear(line.width, 8 * COLUMN);
  assertNear(line.runs[0].glyphs[4].x, 7 * COLUMN);
  assert.equal(lines[1].wordSpacing, 0);
});

Deno.test("text runs over the box, unless an ellipsis cuts it", () => {
  const shown = (text: string, style: TextBoxStyle, height: number): unknown[] => {
    const { lines, truncated } = boxed(text, style, 7, height);
    return [...lines.map((line) => line.text), truncated];
  };
  assert.deepEqual(shown("one two three four", {}, 20), ["one two", "three", "four", false]);
  assert.deepEqual(shown("one two three four", { ellipsis: true }, 40), ["one two", "three…", true]);
  assert.deepEqual(shown("one two three four", { ellipsis: true }, 1), ["one tw…", true]);
  assert.deepEqual(shown("seven eight\nnine", { ellipsis: true, wrap: false }, 40), ["seven…", "nine", true]);
  assert.deepEqual(shown("one two\n", { ellipsis: true }, 20), ["one two", false]);
});
