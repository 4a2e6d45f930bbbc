// Type 3 glyphs, which are small content streams. Most are one shape or one bitmap in the text's colour. Those become
// outlines, and go through the kernel's cache as other glyphs do.
import { CLOSE, LINE, MOVE, transformData } from "../../base/geometry/path-data.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { contentOf } from "../../image/image.ts";
import { bitStride } from "../../image/bits.ts";
import type { BitImage } from "../../image/content.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Stream } from "../file/objects.ts";
import type { PageFont } from "../fonts/page-font.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import { packColor } from "../images/samples.ts";
import { Canvas } from "./canvas.ts";
import type { Interpreter } from "./interpreter.ts";
import { GraphicsState, solid } from "./state.ts";

/** No glyph would choose this colour, so what is painted in it takes the text's. */
const MARKER_COLOR = [3 / 255, 251 / 255, 7 / 255] as const;
const MARKER = solid(MARKER_COLOR);
const Y_DOWN = Transform.identity.scale(1, -1);
const EVERYWHERE: Rect = { x: -1e6, y: -1e6, width: 2e6, height: 2e6 };
const MAX_TRACED_PIXELS = 2 ** 18;

/** The glyph's outline in ems with y down, if it is one shape in the text's colour. */
export function traceType3Glyph(interpreter: Interpreter, font: PageFont, glyph: PdfGlyph): Float64Array | undefined {
  const procedure = procedureOf(font, glyph);
  if (!procedure) return new Float64Array(0);
  interpreter.drain();
  const canvas = new Canvas(EVERYWHERE);
  const toEms = Y_DOWN.scale(1 / font.em, 1 / font.em).multiply(font.dict.matrix("FontMatrix"));
  const state = GraphicsState.initial(toEms, canvas.outermost, interpreter.page).inked(MARKER, false);
  interpreter.runNested(procedure, canvas, state, font.dict.dict("Resources"));
  const reader = new Reader(canvas.finish());
  // Nothing may be only a JPEG that is not decoded yet.
  if (!reader.next()) return interpreter.page.jpegs.areWanted ? undefined : new Float64Array(0);
  const isPlain = reader.style.opacity === 1 && reader.style.blendMode === "normal";
  const data = isPlain ? shapeOf(reader) : undefined;
  const outline = data && transformData(data, reader.transform);
  return reader.next() ? undefined : outline;
}

/** `toUser` is from text space, with y down. */
export function drawType3Glyph(interpreter: Interpreter, font: PageFont, glyph: PdfGlyph, toUser: Transform): void {
  const { state, canvas } = interpreter;
  const transform = state.transform.multiply(toUser).multiply(Y_DOWN).multiply(font.dict.matrix("FontMatrix"));
  const inner = state.placed(transform, state.clip).inGlyph();
  interpreter.runNested(procedureOf(font, glyph)!, canvas, inner, font.dict.dict("Resources"));
}

function procedureOf({ dict, font }: PageFont, { code }: PdfGlyph): Stream | undefined {
  return dict.dict("CharProcs")?.stream(font.type3Names![code] ?? "");
}

function shapeOf(reader: Reader): ArrayLike<number> | undefined {
  if (reader.op === Op.Fill) {
    const { paint } = reader;
    const isMarked = paint.type === "solid" && packColor([paint.color.red, paint.color.green, paint.color.blue]);
    return isMarked === packColor(MARKER_COLOR) && reader.fillRule === "nonzero" ? reader.pathData : undefined;
  }
  if (reader.op !== Op.Image) return undefined;
  const { image, target, source } = reader.image;
  const bits = contentOf(image);
  const isMarked = bits.kind === "bits" && bits.paper === undefined && bits.ink === packColor(MARKER_COLOR);
  if (!isMarked || bits.width * bits.height > MAX_TRACED_PIXELS) return undefined;
  return transformData(outlineOfBits(bits), Transform.between(source, target));
}

/** A rectangle for each run of ink, as tall as the rows that have the same run. */
function outlineOfBits({ width, height, data }: BitImage): number[] {
  const stride = bitStride(width);
  const isInk = (x: number, y: number): boolean => x < width && (data[y * stride + (x >> 3)] << (x & 7) & 0x80) !== 0;
  const outline: number[] = [];
  /** Where the rectangle of each run in the row above starts in `outline`. */
  let above = new Map<number, number>();
  for (let y = 0; y < height; y++) {
    const runs = new Map<number, number>();
    for (let right = 0; right < width; right++) {
      const left = right;
      while (isInk(right, y)) right++;
      if (right === left) continue;
      const run = left * (width + 1) + right;
      const start = above.get(run) ?? outline.length;
      if (start === outline.length) outline.push(MOVE, left, y, LINE, right, y, LINE, right, 0, LINE, left, 0, CLOSE);
      outline[start + 8] = y + 1;
      outline[start + 11] = y + 1;
      runs.set(run, start);
    }
    above = runs;
  }
  return outline;
}
