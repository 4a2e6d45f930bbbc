// The text operators. Glyphs that follow one another on a line become one run, however many operators show them.
import { integer, word } from "../../memory";
import { clipToGlyphs, lengthOfCode, report, useGlyph } from "../host";
import { FontField, GlyphUse, MetricsField, Problem, StateField } from "../layout";
import { findMetrics, loadFont, NO_FONT } from "./fonts";
import { frame, isVisible, setStated, stack, stated } from "./frame";
import { decodeString, Token } from "./lexer";
import { runByResources } from "./look-up";
import { countFreeStep, countSteps } from "./meter";
import { define, numberAt, Trait } from "./operators";
import { keepsText } from "./text-run";

// The lower two bits of a rendering mode. The third adds the glyphs to the clip.
const FILL = 0;
const STROKE = 1;
const FILL_AND_STROKE = 2;
const INVISIBLE = 3;
const CLIP = 4;
/** Beside the uses of a glyph that are the host's. */
const JOINS_RUN = 8;
/** Tells a font's name from the same name in another operator. */
const FONT_CONTEXT = i32.MIN_VALUE;
const SPACE: u32 = 32;

export function defineTextOperators(): void {
  define("BT", 0, Trait.KeepsRun, (): void => startLine(1, 0, 0, 1, 0, 0));
  define("ET", 0, Trait.KeepsRun, endText);
  define("Tc", 1, Trait.KeepsRun, (): void => setStated(StateField.CharacterSpacing, numberAt(0)));
  define("Tw", 1, Trait.KeepsRun, (): void => setStated(StateField.WordSpacing, numberAt(0)));
  define("Tz", 1, Trait.KeepsRun, (): void => setStated(StateField.Stretch, numberAt(0) / 100));
  define("TL", 1, Trait.KeepsRun, (): void => setStated(StateField.Leading, numberAt(0)));
  define("Ts", 1, Trait.KeepsRun, (): void => setStated(StateField.Rise, numberAt(0)));
  define("Tr", 1, Trait.KeepsRun, (): void => setStated(StateField.TextMode, numberAt(0)));
  define("Tf", 1, Trait.KeepsRun, (): void => {
    setStated(StateField.FontSize, numberAt(0));
    runByResources(frame.fromEnd(2).start, frame.fromEnd(2).end, FONT_CONTEXT);
  });
  define("Td", 2, Trait.KeepsRun, (): void => nextLine(numberAt(0), numberAt(1)));
  define("TD", 2, Trait.KeepsRun, (): void => {
    setStated(StateField.Leading, -numberAt(1));
    nextLine(numberAt(0), numberAt(1));
  });
  define("Tm", 6, Trait.KeepsRun, (): void => {
    startLine(numberAt(0), numberAt(1), numberAt(2), numberAt(3), numberAt(4), numberAt(5));
  });
  define("T*", 0, Trait.KeepsRun, (): void => nextLine(0, -stated(StateField.Leading)));
  define("Tj TJ", 0, Trait.KeepsRun, show);
  define("'", 0, Trait.KeepsRun, showOnNextLine);
  define('"', 0, Trait.KeepsRun, (): void => {
    if (frame.fromEnd(3).kind == Token.Number) setStated(StateField.WordSpacing, frame.fromEnd(3).number);
    if (frame.fromEnd(2).kind == Token.Number) setStated(StateField.CharacterSpacing, frame.fromEnd(2).number);
    showOnNextLine();
  });
}

export function startLine(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64): void {
  const line = frame.line;
  line.a = a;
  line.b = b;
  line.c = c;
  line.d = d;
  line.e = e;
  line.f = f;
  frame.x = 0;
  frame.y = 0;
}

function nextLine(x: f64, y: f64): void {
  const line = frame.line;
  startLine(line.a, line.b, line.c, line.d, line.x(x, y), line.y(x, y));
}

function endText(): void {
  if (!frame.hasTextClip) return;
  frame.hasTextClip = false;
  frame.run.end();
  clipToGlyphs();
}

function showOnNextLine(): void {
  nextLine(0, -stated(StateField.Leading));
  show();
}

@inline
function isString(token: Token): bool {
  return token == Token.String || token == Token.HexString;
}

/** Shows strings, and moves by the numbers between them. */
function show(): void {
  const text = frame.fromEnd(1);
  if (text.kind != Token.Array && !isString(text.kind)) return report(Problem.MissingText, 0, 0);
  const font = stated(StateField.Font) != 0 ? <usize> stated(StateField.Font) : NO_FONT;
  if (!loadFont(font)) return;
  const uses = beginGlyphs(font);
  if (text.kind != Token.Array) return showString(font, uses, text.kind, text.start, text.end);
  const items = frame.items;
  items.open(text.start + 1, text.end);
  for (let token = items.next(); token != Token.End; token = items.next()) {
    countFreeStep();
    if (isString(token)) showString(font, uses, token, items.start, items.at);
    if (token != Token.Number) continue;
    const move = items.number / 1000 * stated(StateField.FontSize);
    if (word(font, FontField.IsVertical) != 0) frame.y -= move;
    else frame.x -= move * stated(StateField.Stretch);
  }
}

/** Gives what is to be done with each glyph. */
function beginGlyphs(font: usize): i32 {
  const given = <i32> max(0, min(255, stated(StateField.TextMode)));
  const mode = isVisible() ? given & INVISIBLE : -1;
  const isType3 = word(font, FontField.IsType3) != 0;
  // A Type 3 glyph paints itself in any mode that paints at all.
  const fills = mode == FILL || mode == FILL_AND_STROKE || (isType3 && mode == STROKE);
  let uses = isType3 && fills ? GlyphUse.Draw : 0;
  if (!isType3 && (mode == STROKE || mode == FILL_AND_STROKE)) uses |= GlyphUse.Stroke;
  if ((fills || (mode >= 0 && keepsText)) && frame.run.begin(font, fills)) uses |= JOINS_RUN;
  else uses &= ~GlyphUse.Draw;
  if ((given & CLIP) == 0) return uses;
  frame.hasTextClip = true;
  return uses | GlyphUse.Clip;
}

function showString(font: usize, uses: i32, kind: Token, start: usize, stop: usize): void {
  const own = frame;
  const end = decodeString(kind, start, stop, own.string);
  const size = stated(StateField.FontSize);
  const stretch = stated(StateField.Stretch);
  const rise = stated(StateField.Rise);
  const characterSpacing = stated(StateField.CharacterSpacing);
  const wordSpacing = stated(StateField.WordSpacing);
  const isVertical = word(font, FontField.IsVertical) != 0;
  const codeLength = integer(font, FontField.CodeLength);
  for (let at = own.string.start; at < end;) {
    countSteps(1);
    const length = codeLength != 0 ? codeLength : max(1, min(4, lengthOfCode(font, at, end)));
    let code: u32 = 0;
    for (const next = at + length; at < next; at++) code = code << 8 | (at < end ? <u32> load<u8>(at) : 0);
    const metrics = findMetrics(font, code, length, uses != 0);
    const spacing = code == SPACE && length == 1 ? characterSpacing + wordSpacing : characterSpacing;
    const advance = word(metrics, MetricsField.Advance) * size + spacing;
    const x = own.x - word(metrics, MetricsField.X) * size * stretch;
    const y = own.y + rise - word(metrics, MetricsField.Y) * size;
    const byHost = uses & (GlyphUse.Stroke | GlyphUse.Clip | (word(metrics, MetricsField.IsDrawn) != 0 ? GlyphUse.Draw : 0));
    if (uses & JOINS_RUN) own.run.add(metrics, keepsText ? <f64> code * 4 + <f64> (length - 1) : 0, isVertical, x, y);
    if (byHost) handOver(font, code, length, byHost, x, y);
    if (isVertical) own.y += advance;
    else own.x += advance * stretch;
  }
}

function handOver(font: usize, code: u32, length: i32, uses: i32, x: f64, y: f64): void {
  if (uses != GlyphUse.Clip) frame.run.flush();
  const mark = stack.mark;
  useGlyph(font, code, length, uses, changetype<usize>(frame.line), x, y);
  stack.release(mark);
}
