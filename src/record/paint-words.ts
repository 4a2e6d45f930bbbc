// Brushes, pens and styles as the fields of commands, and back.
import {
  BrushField,
  BrushKind,
  ColorField,
  CommandField,
  GradientField,
  PatternField,
  PenField,
  StopField,
  StyleField,
} from "../../assembly/layout.ts";
import type { Color } from "../base/color/color.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Paint, Resources } from "./recording.ts";
import { BLEND_MODES, CAPS, type GradientPaint, HINTS, JOINS, type LineStyle, SPREADS, type Style } from "./values.ts";

const SRGB = 0;

export function styleFields({ opacity, blendMode, antialias, snap, smoothImages }: Style): number[] {
  const hints = [HINTS.indexOf(antialias), HINTS.indexOf(snap), HINTS.indexOf(smoothImages)];
  return [opacity, BLEND_MODES.indexOf(blendMode), ...hints];
}

export function readStyle(words: Float64Array, at: number): Style {
  return {
    opacity: words[at + StyleField.Opacity],
    blendMode: BLEND_MODES[words[at + StyleField.Blend]],
    antialias: HINTS[words[at + StyleField.Antialias]],
    snap: HINTS[words[at + StyleField.Snap]],
    smoothImages: HINTS[words[at + StyleField.Smoothing]],
  };
}

export function penFields(line: LineStyle): number[] {
  const { width, cap, join, miterLimit, cosmetic, dashOffset, dash } = line;
  const fields = [width, CAPS.indexOf(cap), JOINS.indexOf(join), miterLimit, cosmetic ? 1 : 0, dashOffset];
  return dash.length === 0 ? fields : fields.concat(dash);
}

export function readPen(words: Float64Array, at: number): LineStyle {
  return {
    width: words[at + PenField.Width],
    cap: CAPS[words[at + PenField.Cap]],
    join: JOINS[words[at + PenField.Join]],
    miterLimit: words[at + PenField.MiterLimit],
    cosmetic: words[at + PenField.Cosmetic] === 1,
    dashOffset: words[at + PenField.DashOffset],
    dash: Array.from(words.subarray(at + PenField.Dashes, at + words[at + CommandField.Length])),
  };
}

/** `resource` is the place of a pattern's image or picture in its list. */
export function brushFields(paint: Paint, resource: number): number[] {
  switch (paint.type) {
    case "solid":
      return [BrushKind.Solid, SRGB, paint.color.red, paint.color.green, paint.color.blue, paint.color.alpha];
    case "image":
      return [BrushKind.Image, ...paint.transform.toArray(), resource, 0, 0, paint.image.width, paint.image.height];
    case "picture": {
      const { x, y, width, height } = paint.tile;
      return [BrushKind.Picture, ...paint.transform.toArray(), resource, x, y, width, height];
    }
    default: {
      const [kind, ...geometry] = gradientGeometry(paint);
      const stops = paint.stops.flatMap(({ offset, color }) => {
        return [offset, SRGB, color.red, color.green, color.blue, color.alpha];
      });
      return [kind, ...paint.transform.toArray(), SPREADS.indexOf(paint.spread), ...geometry].concat(stops);
    }
  }
}

function gradientGeometry(paint: GradientPaint): number[] {
  if (paint.type === "linear") return [BrushKind.Linear, paint.from.x, paint.from.y, paint.to.x, paint.to.y, 0, 0];
  if (paint.type === "conical") return [BrushKind.Conical, paint.center.x, paint.center.y, paint.angle, 0, 0, 0];
  const { focus, focusRadius, center, radius } = paint;
  return [BrushKind.Radial, focus.x, focus.y, focusRadius, center.x, center.y, radius];
}

export function readBrush(words: Float64Array, at: number, resources: Resources): Paint {
  const kind = words[at + BrushField.Kind];
  if (kind === BrushKind.Solid) return { type: "solid", color: readColor(words, at + BrushField.Color) };
  const transform = readTransform(words, at + BrushField.Transform);
  const resource = words[at + PatternField.Resource];
  if (kind === BrushKind.Image) return { type: "image", image: resources.images[resource], transform };
  if (kind === BrushKind.Picture) {
    const tile = readRect(words, at + PatternField.Tile);
    return { type: "picture", picture: resources.pictures[resource], tile, transform };
  }
  const stops = [];
  const end = at + words[at + CommandField.Length];
  for (let stop = at + GradientField.Stops; stop < end; stop += StopField.End) {
    stops.push({ offset: words[stop + StopField.Offset], color: readColor(words, stop + StopField.Color) });
  }
  const common = { stops, spread: SPREADS[words[at + GradientField.Spread]], transform };
  const [x, y, a, b, c, d] = words.subarray(at + GradientField.Geometry, at + GradientField.Stops);
  if (kind === BrushKind.Linear) return { type: "linear", from: { x, y }, to: { x: a, y: b }, ...common };
  if (kind === BrushKind.Conical) return { type: "conical", center: { x, y }, angle: a, ...common };
  return { type: "radial", focus: { x, y }, focusRadius: a, center: { x: b, y: c }, radius: d, ...common };
}

function readColor(words: Float64Array, at: number): Color {
  return {
    space: "srgb",
    red: words[at + ColorField.Red],
    green: words[at + ColorField.Green],
    blue: words[at + ColorField.Blue],
    alpha: words[at + ColorField.Alpha],
  };
}

export function readTransform(words: Float64Array, at: number): Transform {
  return new Transform(words[at], words[at + 1], words[at + 2], words[at + 3], words[at + 4], words[at + 5]);
}

export function readRect(words: Float64Array, at: number): Rect {
  return { x: words[at], y: words[at + 1], width: words[at + 2], height: words[at + 3] };
}
