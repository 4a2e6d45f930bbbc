// Brushes, pens and styles as the fields of commands, and back.
import {
  BrushField,
  BrushKind,
  Colorant as ColorantId,
  ColorField,
  CommandField,
  GradientField,
  PatternField,
  PenField,
  StopField,
  StyleField,
  TintField,
} from "../../assembly/layout.ts";
import type { Color } from "../base/color/color.ts";
import { type Colorant, inkColor, KNOWN_COLORANTS } from "../base/color/inks.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Paint, Resources } from "./recording.ts";
import {
  BLEND_MODES,
  BLEND_SPACES,
  CAPS,
  type GradientPaint,
  HINTS,
  JOINS,
  type LineStyle,
  OVERPRINTS,
  SPREADS,
  type Style,
} from "./values.ts";

/** Gives a colorant's number in a recording. */
export type ColorantNumbers = (colorant: Colorant) => number;

export function styleFields(style: Style): number[] {
  const { opacity, blendMode, antialias, snap, smoothImages, overprint, blendSpace } = style;
  const hints = [HINTS.indexOf(antialias), HINTS.indexOf(snap), HINTS.indexOf(smoothImages)];
  return [
    opacity,
    BLEND_MODES.indexOf(blendMode),
    ...hints,
    OVERPRINTS.indexOf(overprint),
    BLEND_SPACES.indexOf(blendSpace),
  ];
}

export function readStyle(words: Float64Array, at: number): Style {
  return {
    opacity: words[at + StyleField.Opacity],
    blendMode: BLEND_MODES[words[at + StyleField.Blend]],
    antialias: HINTS[words[at + StyleField.Antialias]],
    snap: HINTS[words[at + StyleField.Snap]],
    smoothImages: HINTS[words[at + StyleField.Smoothing]],
    overprint: OVERPRINTS[words[at + StyleField.Overprint]],
    blendSpace: BLEND_SPACES[words[at + StyleField.BlendSpace]],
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
export function brushFields(paint: Paint, resource: number, numberOf: ColorantNumbers): number[] {
  switch (paint.type) {
    case "solid": {
      const { color } = paint;
      if (color.inks) return [BrushKind.Solid, ...colorFields(color, numberOf)];
      return [BrushKind.Solid, 0, color.red, color.green, color.blue, color.alpha];
    }
    case "image":
      return [BrushKind.Image, ...paint.transform.toArray(), resource, 0, 0, paint.image.width, paint.image.height];
    case "picture": {
      const { x, y, width, height } = paint.tile;
      return [BrushKind.Picture, ...paint.transform.toArray(), resource, x, y, width, height];
    }
    default: {
      const [kind, ...geometry] = gradientGeometry(paint);
      const stops = paint.stops.flatMap(({ offset, color }) => [offset, ...colorFields(color, numberOf)]);
      return [kind, ...paint.transform.toArray(), SPREADS.indexOf(paint.spread), ...geometry].concat(stops);
    }
  }
}

export function colorFields({ red, green, blue, alpha, inks = [] }: Color, numberOf: ColorantNumbers): number[] {
  return [inks.length, red, green, blue, alpha, ...inks.flatMap((ink) => [numberOf(ink), ink.tint])];
}

/** Where the words after a colour start. */
export function endOfColor(words: Float64Array, at: number): number {
  return at + ColorField.Inks + TintField.End * words[at + ColorField.InkCount];
}

/** Where each of a brush's colours starts. */
export function* colorsOfBrush(words: Float64Array, at: number): Generator<number> {
  const kind = words[at + BrushField.Kind];
  if (kind === BrushKind.Solid) yield at + BrushField.Color;
  if (kind === BrushKind.Solid || kind >= BrushKind.Image) return;
  const end = at + words[at + CommandField.Length];
  for (let stop = at + GradientField.Stops; stop < end; stop = endOfColor(words, stop + StopField.Color)) {
    yield stop + StopField.Color;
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
  if (kind === BrushKind.Solid) return { type: "solid", color: readColor(words, at + BrushField.Color, resources) };
  const transform = readTransform(words, at + BrushField.Transform);
  const resource = words[at + PatternField.Resource];
  if (kind === BrushKind.Image) return { type: "image", image: resources.images[resource], transform };
  if (kind === BrushKind.Picture) {
    const tile = readRect(words, at + PatternField.Tile);
    return { type: "picture", picture: resources.pictures[resource], tile, transform };
  }
  const stops = Array.from(colorsOfBrush(words, at), (color) => {
    return { offset: words[color - StopField.Color + StopField.Offset], color: readColor(words, color, resources) };
  });
  const common = { stops, spread: SPREADS[words[at + GradientField.Spread]], transform };
  const [x, y, a, b, c, d] = words.subarray(at + GradientField.Geometry, at + GradientField.Stops);
  if (kind === BrushKind.Linear) return { type: "linear", from: { x, y }, to: { x: a, y: b }, ...common };
  if (kind === BrushKind.Conical) return { type: "conical", center: { x, y }, angle: a, ...common };
  return { type: "radial", focus: { x, y }, focusRadius: a, center: { x: b, y: c }, radius: d, ...common };
}

function readColor(words: Float64Array, at: number, { spots }: Resources): Color {
  const red = words[at + ColorField.Red];
  const green = words[at + ColorField.Green];
  const blue = words[at + ColorField.Blue];
  const alpha = words[at + ColorField.Alpha];
  if (words[at + ColorField.InkCount] === 0) return { space: "srgb", red, green, blue, alpha };
  const colorants: Colorant[] = [];
  const tints: number[] = [];
  for (let ink = at + ColorField.Inks, end = endOfColor(words, at); ink < end; ink += TintField.End) {
    const number = words[ink + TintField.Colorant];
    colorants.push(KNOWN_COLORANTS[number] ?? spots[number - ColorantId.Spots]);
    tints.push(words[ink + TintField.Tint]);
  }
  return inkColor(colorants, tints, [red, green, blue], alpha);
}

export function readTransform(words: Float64Array, at: number): Transform {
  return new Transform(words[at], words[at + 1], words[at + 2], words[at + 3], words[at + 4], words[at + 5]);
}

export function readRect(words: Float64Array, at: number): Rect {
  return { x: words[at], y: words[at + 1], width: words[at + 2], height: words[at + 3] };
}
