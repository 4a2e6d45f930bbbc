// Paints the glyphs of a colour font, as images or as layers of shapes.
import { toCss } from "../base/color/color.ts";
import { dataOf, Path } from "../base/geometry/path.ts";
import { type Rect, rectFromEdges } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { imageOfSource } from "../image/image.ts";
import { readPngHeader } from "../image/png.ts";
import { replay } from "../record/reader.ts";
import { type GlyphRun, Recorder } from "../record/recorder.ts";
import type { Paint, Recording } from "../record/recording.ts";
import type { BlendMode } from "../record/values.ts";
import { BoundedCache } from "../base/cache.ts";
import { type PaintStep, paintSteps } from "../text/color-glyph.ts";
import type { Face } from "../text/face.ts";
import { defaultFont } from "../text/font.ts";
import { faceOf } from "../text/face-of.ts";
import { GLYPH_STRIDE } from "../text/glyph-buffer.ts";
import { type Brush, type Gradient, toPaint } from "./brush.ts";

/** By hb_paint_composite_mode_t. */
// deno-fmt-ignore
const MODES: readonly BlendMode[] = [
  "clear", "source", "destination", "normal", "destination-over", "source-in", "destination-in", "source-out",
  "destination-out", "source-atop", "destination-atop", "xor", "plus", "screen", "overlay", "darken", "lighten",
  "color-dodge", "color-burn", "hard-light", "soft-light", "difference", "exclusion", "multiply", "hue", "saturation",
  "color", "luminosity",
];
/** In ems: more than any glyph covers. */
const EVERYWHERE = { x: -2, y: -3, width: 8, height: 6 };

const painted = new BoundedCache<string, Recording | null>(16 * 2 ** 20);

export function paintColorRun(recorder: Recorder, run: GlyphRun, paint: Paint): void {
  const { font, size, origin, glyphs, count } = run;
  const { transform, style } = recorder;
  const color = paint.type === "solid" ? toCss(paint.color) : "black";
  const pictures = Array.from({ length: count }, (_, at) => pictureOf(faceOf(font), glyphs[at * GLYPH_STRIDE], color));
  if (faceOf(font).sfnt.hasOutlines && pictures.every((picture) => !picture)) return recorder.text(run, paint);
  pictures.forEach((picture, index) => {
    const at = index * GLYPH_STRIDE;
    const placed = transform.translate(origin.x + glyphs[at + 1], origin.y + glyphs[at + 2]).scale(size);
    recorder.within(() => {
      recorder.transform = placed;
      recorder.style = style;
      if (!picture) return recorder.fill(faceOf(font).outline(glyphs[at]), paint, "nonzero", "path");
      if (style.opacity < 1 || style.blendMode !== "normal") recorder.beginLayer(style.opacity, style.blendMode);
      replay(picture, recorder, placed);
    });
  });
  recorder.transform = transform;
  recorder.style = style;
  // Spaces in the glyphs' places keep the text there to be searched and copied.
  const spaces = glyphs.slice(0, count * GLYPH_STRIDE);
  for (let at = 0; at < spaces.length; at += GLYPH_STRIDE) spaces[at] = faceOf(defaultFont()).glyphOf(0x20);
  recorder.text({ ...run, font: defaultFont(), glyphs: spaces }, paint);
}

/** In ems. */
function pictureOf(face: Face, glyph: number, color: string): Recording | null {
  const key = `${face.id} ${glyph} ${color}`;
  const known = painted.get(key);
  if (known !== undefined) return known;
  const steps = paintSteps(face, glyph);
  if (steps.length === 0) return painted.set(key, null, 0);
  const picture = record(steps, face, color);
  const imageBytes = steps.reduce((bytes, step) => bytes + (step.kind === "png" ? step.bytes.length : 0), 0);
  return painted.set(key, picture, picture.words.byteLength + imageBytes);
}

function record(steps: readonly PaintStep[], face: Face, textColor: string): Recording {
  const recorder = new Recorder();
  const em = face.unitsPerEm;
  const transforms = [Transform.identity.scale(1 / em, -1 / em)];
  // Groups blend with each other, and never with the page.
  if (steps.some(({ kind }) => kind === "group")) recorder.beginLayer(1, "normal");
  for (let at = 0; at < steps.length; at++) {
    const step = steps[at];
    const transform = transforms.at(-1)!;
    recorder.transform = transform;
    switch (step.kind) {
      case "transform":
        transforms.push(transform.multiply(step.transform));
        break;
      case "end-transform":
        transforms.pop();
        break;
      case "clip-glyph": {
        const next = steps[at + 1];
        const isPlain = next?.kind === "color" && steps[at + 2]?.kind === "end-clip";
        recorder.transform = transform.scale(em, -em);
        if (isPlain) recorder.fill(face.outline(step.glyph), toPaint(next.color ?? textColor), "nonzero", "path");
        else recorder.pushClip(face.outline(step.glyph), "nonzero", "path");
        if (isPlain) at += 2;
        break;
      }
      case "clip-box": {
        const [left, bottom, right, top] = step.edges;
        recorder.pushClip(dataOfRect(rectFromEdges(left, bottom, right, top)), "nonzero", "rects");
        break;
      }
      case "end-clip":
        recorder.popClip();
        break;
      case "group":
        recorder.beginLayer(1, MODES[step.mode] ?? "normal");
        break;
      case "end-group":
        recorder.endLayer();
        break;
      case "png": {
        const [left, top, width, height] = step.extents;
        const name = `in the font ${face.postscriptName}`;
        const image = imageOfSource({ kind: "encoded", ...readPngHeader(step.bytes, name), bytes: step.bytes }, name);
        recorder.transform = transform.scale(1, -1);
        const whole = { x: 0, y: 0, width: image.width, height: image.height };
        if (width > 0 && height < 0) recorder.image({ x: left, y: -top, width, height: -height }, image, whole);
        break;
      }
      default: {
        const brush = step.kind === "color" ? step.color ?? textColor : gradientOf(step, transform, textColor);
        recorder.transform = Transform.identity;
        if (brush) recorder.fill(dataOfRect(EVERYWHERE), toPaint(brush), "nonzero", "rects");
      }
    }
  }
  return recorder.finish();
}

function dataOfRect(rect: Rect): number[] {
  return dataOf(new Path().addRect(rect));
}

/** A font's stops may lie outside 0 to 1, so the geometry is moved to where they do not. */
function gradientOf(
  { kind, line, geometry }: Extract<PaintStep, { line: unknown }>,
  transform: Transform,
  textColor: string,
): Brush | undefined {
  if (line.stops.length === 0 || !transform.invert()) return undefined;
  const first = line.stops[0].offset;
  const last = line.stops.at(-1)!.offset;
  if (first === last) return line.stops[0].color ?? textColor;
  const stopsAt = (place: (offset: number) => number): Gradient["stops"] =>
    line.stops.map(({ offset, color = textColor }) => ({ offset: Math.min(1, Math.max(0, place(offset))), color }));
  const shared = { stops: stopsAt((offset) => (offset - first) / (last - first)), spread: line.spread, transform };
  const between = (from: number, to: number, share: number): number => from + (to - from) * share;
  if (kind === "sweep") {
    const [x, y, start, end] = geometry;
    const stops = stopsAt((offset) => between(start, end, offset) / (2 * Math.PI)).toSorted((a, b) =>
      a.offset - b.offset
    );
    return { type: "conical", center: { x, y }, stops, transform };
  }
  if (kind === "radial") {
    const [x0, y0, r0, x1, y1, r1] = geometry;
    const [[focus, focusRadius], [center, radius]] = [first, last].map((share) =>
      [{ x: between(x0, x1, share), y: between(y0, y1, share) }, Math.max(0, between(r0, r1, share))] as const
    );
    return { type: "radial", center, radius, focus, focusRadius, ...shared };
  }
  // Lines of one colour run parallel to the line from the first point to the third.
  const [x0, y0, x1, y1, x2, y2] = geometry;
  const across = { x: y2 - y0, y: x0 - x2 };
  const reach = ((x1 - x0) * across.x + (y1 - y0) * across.y) / (across.x ** 2 + across.y ** 2);
  if (!reach) return undefined;
  const [from, to] = [first, last].map((share) => ({
    x: x0 + across.x * reach * share,
    y: y0 + across.y * reach * share,
  }));
  return { type: "linear", from, to, ...shared };
}
