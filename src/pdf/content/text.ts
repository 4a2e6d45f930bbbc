// What the kernel asks about text: fonts, glyphs, and the runs and glyphs that take more than one command.
import { GlyphField } from "../../../assembly/layout.ts";
import { FontField, GlyphUse, InkField, MetricsField, RunField, StateField } from "../../../assembly/pdf/layout.ts";
import { transformData } from "../../base/geometry/path-data.ts";
import { rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { readTransform } from "../../record/paint-words.ts";
import type { FontGlyph, PageFont } from "../fonts/page-font.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import type { Address } from "../kernel.ts";
import type { Interpreter } from "./interpreter.ts";
import { paintMark, strokeOutline } from "./painting.ts";
import { drawType3Glyph, traceType3Glyph } from "./type3.ts";

/** The place is in text space, and `line` is from there to user space. */
interface GlyphPlace {
  readonly uses: number;
  readonly line: Transform;
  readonly x: number;
  readonly y: number;
}

const UNKNOWN_TEXT = "\ufffd";
const NO_BOUNDS = [Infinity, Infinity, -Infinity, -Infinity];

export function describeFont({ page, kernel }: Interpreter, address: Address): void {
  const { font, serial, em } = page.fontAt(address);
  const fields = kernel.words(address, FontField.End);
  fields[FontField.Serial] = serial;
  fields[FontField.Em] = em;
  fields[FontField.CodeLength] = font.codeLength;
  fields[FontField.IsVertical] = Number(font.isVertical);
  fields[FontField.IsType3] = Number(font.type3Names !== undefined);
}

/** Says whether the glyph is sound. */
export function describeGlyph(
  interpreter: Interpreter,
  font: PageFont,
  code: number,
  length: number,
  needsOutline: boolean,
): boolean {
  const { kernel } = interpreter;
  let glyph: PdfGlyph | undefined;
  let drawn: FontGlyph | undefined;
  try {
    glyph = font.font.glyphOf(code, length);
    drawn = needsOutline ? drawingOf(interpreter, font, glyph) : undefined;
    return !drawn?.fault;
  } finally {
    // The kernel goes on with these even if the glyph cannot be read.
    const metrics = kernel.words(kernel.calls.metricsSpace(), MetricsField.End);
    const bounds = drawn?.outline.length ? drawn.bounds : undefined;
    metrics[MetricsField.Id] = glyph?.id ?? 0;
    metrics[MetricsField.Advance] = glyph?.vertical?.advance ?? glyph?.width ?? 0;
    metrics[MetricsField.X] = glyph?.vertical?.x ?? 0;
    metrics[MetricsField.Y] = glyph?.vertical?.y ?? 0;
    metrics[MetricsField.IsDrawn] = drawn?.isDrawn ? 1 : 0;
    metrics.set(
      bounds ? [bounds.x, bounds.y, bounds.x + bounds.width, bounds.y + bounds.height] : NO_BOUNDS,
      MetricsField.Bounds,
    );
  }
}

function drawingOf(interpreter: Interpreter, font: PageFont, glyph: PdfGlyph): FontGlyph {
  return font.use(glyph, () => traceType3Glyph(interpreter, font, glyph), interpreter.page.problems);
}

export function paintRun(interpreter: Interpreter, address: Address, glyphs: Float64Array): void {
  const { page, kernel, state } = interpreter;
  const shared = kernel.copyOf(address, address + 8 * RunField.End);
  const font = page.fontAt(shared[RunField.Font]);
  let text = "";
  for (let at = GlyphField.Cluster; page.keepsText && at < glyphs.length; at += GlyphField.End) {
    const glyph = font.font.glyphOf(Math.floor(glyphs[at] / 4), glyphs[at] % 4 + 1);
    glyphs[at] = text.length;
    text += font.font.textOf(glyph) || UNKNOWN_TEXT;
  }
  const origin = { x: shared[RunField.X], y: shared[RunField.Y] };
  const [left, top, right, bottom] = shared.subarray(RunField.Bounds);
  const ink = left > right ? { ...origin, width: 0, height: 0 } : rectFromEdges(left, top, right, bottom);
  const count = glyphs.length / GlyphField.End;
  const run = {
    font: font.outlines,
    size: shared[RunField.Size],
    origin,
    text,
    rightToLeft: false,
    glyphs,
    count,
    ink,
  };
  const transform = readTransform(shared, RunField.Transform);
  paintMark(interpreter, state, state.inkAt(shared, RunField.Ink), shared[RunField.Ink + InkField.Alpha], {
    transform,
    box: () => transform.mapRect(ink),
    draw: (recorder, paint) => recorder.text(run, paint),
  });
}

export function useGlyph(
  interpreter: Interpreter,
  font: PageFont,
  glyph: PdfGlyph,
  { uses, line, x, y }: GlyphPlace,
): void {
  const { state, clipping } = interpreter;
  const { outline } = drawingOf(interpreter, font, glyph);
  const size = state.words[StateField.FontSize];
  const toUser = line.multiply(new Transform(size * state.words[StateField.Stretch], 0, 0, -size, x, y));
  if (uses & GlyphUse.Clip) {
    interpreter.page.spend(outline.length / 4);
    for (const word of transformData(outline, state.transform.multiply(toUser).scale(font.em))) clipping.push(word);
  }
  if (uses & GlyphUse.Stroke && outline.length > 0) strokeOutline(interpreter, transformData(outline, toUser));
  if (uses & GlyphUse.Draw) drawType3Glyph(interpreter, font, glyph, toUser);
}
