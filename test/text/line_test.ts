import assert from "node:assert/strict";
import * as fc from "fast-check";
import { defaultFont, Font, packageFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { measureText } from "../../src/paint/measure-text.ts";
import { shapeLine } from "../../src/text/line.ts";
import type { TextStyle } from "../../src/text/style.ts";
import { assertNear, glyphIds, needs, record, shaped, SYSTEM, textWidth } from "./support.ts";

const serif = packageFont("serif");

function families(text: string, style: TextStyle = {}): string[][] {
  return shaped(text, style).runs.map((run) => [run.text, run.font.family]);
}

/** The characters in the order that their glyphs stand. */
function fromLeftToRight(text: string, style: TextStyle = {}): string {
  return shaped(text, style).runs.flatMap((run) => run.glyphs.map(({ cluster }) => run.text[cluster])).join("");
}

Deno.test("glyphs are placed in points, and kerned unless that is turned off", () => {
  const line = shaped("AV", { size: 2048 });
  assert.deepEqual(line.runs[0].glyphs.map(({ x, y, cluster }) => [x, y, cluster]), [[0, 0, 0], [1366 - 152, 0, 1]]);
  assert.equal(line.width, 2 * 1366 - 152);
  assert.equal(textWidth("AV", { size: 2048, features: { kern: false } }), 2 * 1366);
});

Deno.test("a ligature is one glyph for its characters, and letter spacing parts it", () => {
  assert.deepEqual(shaped("fin", { font: serif }).runs[0].glyphs.map(({ cluster }) => cluster), [0, 2]);
  const plain = shaped("fin", { font: serif, features: { liga: false } });
  const spaced = shaped("fin", { font: serif, letterSpacing: 2 });
  assert.deepEqual(glyphIds(spaced), glyphIds(plain));
  assertNear(spaced.runs[0].glyphs[2].x, plain.runs[0].glyphs[2].x + 4);
  assertNear(spaced.width, plain.width + 6);
  assert.equal(textWidth("سلام", { letterSpacing: 2 }), textWidth("سلام", {}));
});

Deno.test("the language picks a font's local forms", () => {
  assert.notDeepEqual(glyphIds(shaped("б", { font: serif, language: "sr" })), glyphIds(shaped("б", { font: serif })));
});

Deno.test("the default font draws Cyrillic, Greek and Hungarian", () => {
  assert.deepEqual(families("őű Жук λόγος"), [["őű ", "Arimo"], ["Жук ", "Arimo"], ["λόγος", "Arimo"]]);
});

Deno.test("mixed directions are ordered by the Unicode rules, with brackets mirrored", () => {
  assert.equal(fromLeftToRight("ab אבג 12 דה cd"), "ab הד 12 גבא cd");
  assert.equal(fromLeftToRight("אב cd!"), "!cd בא");
  assert.equal(fromLeftToRight("אב cd!", { direction: "ltr" }), "בא cd!");
  assert.equal(fromLeftToRight("cd!", { direction: "rtl" }), "!cd");
  assert.equal(glyphIds(shaped("(א)"))[0], faceOf(defaultFont()).glyphOf(0x28));
  assert.deepEqual(shaped("\u{1e900}\u{1e901}", { systemFonts: false }).runs.map((run) => run.text), [
    "\u{1e901}",
    "\u{1e900}",
  ]);
});

Deno.test("Arabic letters join, also where the first font is italic", () => {
  const face = faceOf(packageFont("DejaVu Sans"));
  const finalMedialInitial = [0xfe90, 0xfe92, 0xfe91].map((code) => face.glyphOf(code));
  for (const font of [defaultFont(), packageFont("serif", false, true)]) {
    assert.deepEqual(glyphIds(shaped("ببب", { font, systemFonts: false })), finalMedialInitial);
  }
});

Deno.test("fallback takes the caller's list, then the package's fonts in the same style", () => {
  assert.deepEqual(families("a☃b"), [["a", "Arimo"], ["☃", "DejaVu Sans"], ["b", "Arimo"]]);
  assert.equal(families("a☃b", { font: [defaultFont(), packageFont("monospace")] })[1][1], "DejaVu Sans Mono");
  assert.equal(shaped("א", { font: packageFont("serif", true) }).runs[0].font, packageFont("sans-serif", true));
});

Deno.test("the system's fonts draw Japanese and Hindi", needs("cjk", "noto"), () => {
  const line = shaped("A 日本 कि।");
  assert.deepEqual(line.missing, []);
  assert.deepEqual(line.runs.map((run) => run.text), ["A ", "日本", " ", "कि।"]);
  assertNear(textWidth("日本", { size: 10 }), 20);
  // The vowel sign is typed after its consonant, and drawn before it.
  const { font, glyphs } = line.runs[3];
  assert.equal(glyphs[1].id, faceOf(font).glyphOf(0x915));
});

Deno.test("a character that no font has is a box, and is reported", () => {
  const line = shaped("a日\ud800", { systemFonts: false });
  const face = faceOf(defaultFont());
  assert.deepEqual(line.missing, [["日", "no-font"], ["\ud800", "no-font"]]);
  assert.deepEqual(glyphIds(line), [face.glyphOf(0x61), 0, 0]);
  assertNear(line.width, textWidth("a", {}) + 24 * face.advance(0));
});

Deno.test("an emoji takes a colour font, and a sign or a digit does not", needs("emoji"), async () => {
  const color = "Noto Color Emoji";
  assert.deepEqual(families("1 😀 ©", {}), [["1 ", "Arimo"], ["😀", color], [" ©", "Arimo"]]);
  assert.deepEqual(families("❤❤\ufe0f", {}), [["❤", "DejaVu Sans"], ["❤\ufe0f", color]]);
  assert.deepEqual(families("😀", { systemFonts: false }), [["😀", "DejaVu Sans"]]);
  assert.equal(glyphIds(shaped("👩‍👩‍👧", {})).length, 1);
  assert.deepEqual(families("🦩", { font: await Font.load(SYSTEM.emoji), systemFonts: false }), [["🦩", color]]);
});

Deno.test("controls and ignorable characters draw nothing, and a tab is a space", () => {
  const line = shaped("\ufeffa\0\u200b\n\u00adb\tc\u3164");
  const plain = shaped("ab c");
  assert.deepEqual([glyphIds(line), line.width, line.missing], [glyphIds(plain), plain.width, []]);
  assert.deepEqual(shaped("\u200b"), { width: 0, runs: [], missing: [] });
});

Deno.test("any text has the width that it is drawn with, and no box goes unreported", () => {
  const piece = fc.oneof(
    fc.string({ unit: "binary", maxLength: 2 }),
    fc.constantFrom(..."aé1 (אبَж\u0301\u200d\u202e\u202f😀"),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const text = pieces.join("");
    const style = { systemFonts: false };
    const line = shaped(text, style);
    assert.equal(textWidth(text, style), line.width);
    assert.equal(glyphIds(line).filter((id) => id === 0).length, line.missing.length);
    for (const run of line.runs) {
      assert.ok(run.glyphs.every(({ cluster }) => cluster >= 0 && cluster < run.text.length));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

Deno.test("a sink may measure other text while it holds the glyphs", () => {
  const line = record((sink) =>
    shapeLine("abc", {}, {
      ...sink,
      run(...run) {
        textWidth("something else", {});
        sink.run(...run);
      },
    })
  );
  assert.deepEqual(line, shaped("abc"));
});

Deno.test("a style's values are checked", () => {
  const wrong = [
    ...[{ size: 0 }, { size: "12" }, { font: "Arial" }, { font: [null] }, { direction: "up" }, { language: "e n" }],
    ...[{ features: { ligatures: true } }, { features: { liga: -1 } }, { letterSpacing: NaN }, { underline: 1 }, null],
  ];
  for (const style of wrong) assert.throws(() => textWidth("a", style as TextStyle), { code: "invalid-option" });
  assert.throws(() => measureText(5 as unknown as string), /text cannot be 5/);
});
