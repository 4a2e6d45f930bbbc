// The text operators. Glyphs that follow one another on a line become one run, however many operators show them.
import { transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { Dict, dictOf, type Entry } from "../file/objects.ts";
import type { PageFont, Tracer } from "../fonts/page-font.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import { narrow } from "./canvas.ts";
import type { Interpreter, Operator, Operators } from "./interpreter.ts";
import type { Operations } from "./operations.ts";
import { strokeOutline } from "./painting.ts";
import type { GraphicsState } from "./state.ts";
import { TextRun } from "./text-run.ts";
import { drawType3Glyph, traceType3Glyph } from "./type3.ts";

/** Stands in for a font that is missing. */
const LAST_RESORT = dictOf({ Subtype: "Type1", BaseFont: "Helvetica", Encoding: "WinAnsiEncoding" });

// The lower two bits of a rendering mode. The third adds the glyphs to the clip.
const FILL = 0;
const STROKE = 1;
const FILL_AND_STROKE = 2;
const INVISIBLE = 3;
const CLIP = 4;

const glyphs: PdfGlyph[][] = [];

export class Typesetter {
  readonly #interpreter: Interpreter;
  readonly #run: TextRun;
  /** The matrix of the line's start. */
  #line = Transform.identity;
  /** How far the next glyph is from there, in text space. */
  #x = 0;
  #y = 0;
  /** The outlines that are to clip, on the canvas. */
  #clipping: number[] | undefined;

  constructor(interpreter: Interpreter) {
    this.#interpreter = interpreter;
    this.#run = new TextRun(interpreter);
  }

  endRun(): void {
    this.#run.end();
  }

  startLine(matrix: Transform): void {
    this.#line = matrix;
    this.#x = 0;
    this.#y = 0;
  }

  nextLine(x: number, y: number): void {
    this.startLine(this.#line.translate(x, y));
  }

  endText(): void {
    const { state } = this.#interpreter;
    const data = this.#clipping;
    this.#clipping = undefined;
    if (data) state.clip = narrow(state.clip, { data, transform: Transform.identity, rule: "nonzero", shape: "path" });
  }

  /** Shows strings, and moves by the numbers between them. */
  show(items: readonly Entry[]): void {
    const interpreter = this.#interpreter;
    const { state, page } = interpreter;
    if (!state.font) page.problems.damaged("a font is missing");
    const font = page.font(state.font ?? LAST_RESORT);
    const { fontSize, stretch, characterSpacing, wordSpacing } = state;
    const { isVertical } = font.loaded.font;
    const place = this.#placer(state, font);
    // A Type 3 glyph may show text in turn, so each depth has its own list.
    const depth = page.running.length;
    glyphs[depth] ??= [];
    const shown = glyphs[depth];
    for (const item of items) {
      if (typeof item === "number" && isVertical) this.#y -= item / 1000 * fontSize;
      else if (typeof item === "number") this.#x -= item / 1000 * fontSize * stretch;
      if (!(item instanceof Uint8Array)) continue;
      shown.length = 0;
      font.loaded.font.decode(item, shown);
      page.spend(shown.length / 4);
      for (let at = 0; at < shown.length; at++) {
        const glyph = shown[at];
        const { vertical } = glyph;
        const spacing = glyph.isWordSpace ? characterSpacing + wordSpacing : characterSpacing;
        if (vertical) {
          place?.(glyph, this.#x - vertical.x * fontSize * stretch, this.#y + state.rise - vertical.y * fontSize);
          this.#y += vertical.advance * fontSize + spacing;
        } else {
          place?.(glyph, this.#x, this.#y + state.rise);
          this.#x += (glyph.width * fontSize + spacing) * stretch;
        }
      }
    }
  }

  /** What puts a glyph at a place in text space, if anything is to be done. */
  #placer(state: GraphicsState, font: PageFont): ((glyph: PdfGlyph, x: number, y: number) => void) | undefined {
    const interpreter = this.#interpreter;
    const run = this.#run;
    const mode = interpreter.isVisible ? state.textMode & INVISIBLE : undefined;
    const clips = (state.textMode & CLIP) !== 0;
    const isType3 = font.loaded.font.type3Names !== undefined;
    // A Type 3 glyph paints itself in any mode that paints at all.
    const fills = mode === FILL || mode === FILL_AND_STROKE || (isType3 && mode === STROKE);
    const strokes = !isType3 && (mode === STROKE || mode === FILL_AND_STROKE);
    const joinsRun = (fills || (mode !== undefined && interpreter.page.keepsText)) &&
      run.begin(font, this.#line, fills);
    if (!joinsRun && !strokes && !clips) return undefined;
    const trace: Tracer = (glyph) => traceType3Glyph(interpreter, font, glyph);
    if (!strokes && !clips && !isType3) return (glyph, x, y) => run.add(glyph, font.use(glyph, trace), x, y);
    if (clips) this.#clipping ??= [];
    const { fontSize, stretch } = state;
    return (glyph, x, y) => {
      const drawn = font.use(glyph, trace);
      if (joinsRun) run.add(glyph, drawn, x, y);
      if (!strokes && !clips && !drawn.isDrawn) return;
      const toUser = this.#line.multiply(new Transform(fontSize * stretch, 0, 0, -fontSize, x, y));
      const { em } = font.loaded;
      if (clips) this.#clipping!.push(...transformData(drawn.outline, state.transform.multiply(toUser).scale(em, em)));
      if (strokes || drawn.isDrawn) run.flush();
      if (strokes && drawn.outline.length > 0) strokeOutline(interpreter, transformData(drawn.outline, toUser));
      if (drawn.isDrawn && fills) drawType3Glyph(interpreter, font, glyph, toUser);
    };
  }
}

export const TEXT_OPERATORS: Operators = {
  BT: inRun(0, ({ typesetter }) => typesetter.startLine(Transform.identity)),
  ET: inRun(0, ({ typesetter }) => typesetter.endText()),
  Tc: inRun(1, ({ state }, numbers) => {
    state.characterSpacing = numbers[0];
  }),
  Tw: inRun(1, ({ state }, numbers) => {
    state.wordSpacing = numbers[0];
  }),
  Tz: inRun(1, ({ state }, numbers) => {
    state.stretch = numbers[0] / 100;
  }),
  TL: inRun(1, ({ state }, numbers) => {
    state.leading = numbers[0];
  }),
  Ts: inRun(1, ({ state }, numbers) => {
    state.rise = numbers[0];
  }),
  Tr: inRun(1, ({ state }, numbers) => {
    state.textMode = numbers[0];
  }),
  Tf: inRun(1, (interpreter, numbers, { operands, count }) => {
    const font = interpreter.resource("Font", operands[count - 2]);
    interpreter.state.font = font instanceof Dict ? font : undefined;
    interpreter.state.fontSize = numbers[0];
  }),
  Td: inRun(2, ({ typesetter }, numbers) => typesetter.nextLine(numbers[0], numbers[1])),
  TD: inRun(2, ({ typesetter, state }, numbers) => {
    state.leading = -numbers[1];
    typesetter.nextLine(numbers[0], numbers[1]);
  }),
  Tm: inRun(6, ({ typesetter }, at) => typesetter.startLine(new Transform(at[0], at[1], at[2], at[3], at[4], at[5]))),
  "T*": inRun(0, ({ typesetter, state }) => typesetter.nextLine(0, -state.leading)),
  Tj: inRun(0, showLast),
  TJ: inRun(0, showLast),
  "'": inRun(0, showOnNextLine),
  '"': inRun(0, (interpreter, numbers, operations) => {
    const [wordSpacing, characterSpacing] = operations.operands;
    if (typeof wordSpacing === "number") interpreter.state.wordSpacing = wordSpacing;
    if (typeof characterSpacing === "number") interpreter.state.characterSpacing = characterSpacing;
    showOnNextLine(interpreter, numbers, operations);
  }),
};

function inRun(numbers: number, run: Operator["run"]): Operator {
  return { numbers, keepsRun: true, run };
}

function showLast(interpreter: Interpreter, _: Float64Array, { operands, count }: Operations): void {
  const text = operands[count - 1];
  if (Array.isArray(text)) interpreter.typesetter.show(text);
  else if (text instanceof Uint8Array) interpreter.typesetter.show([text]);
  else interpreter.page.problems.damaged("some text is missing");
}

function showOnNextLine(interpreter: Interpreter, numbers: Float64Array, operations: Operations): void {
  interpreter.typesetter.nextLine(0, -interpreter.state.leading);
  showLast(interpreter, numbers, operations);
}
