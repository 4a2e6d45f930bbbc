// Brushes as callers give them, and their checking.
import { checkChoice, checkKeys, checkNumber, checkPositive, optionError } from "../base/check.ts";
import { checkPoint, checkRect, isEmpty, type Point, type Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { Image } from "../image/image.ts";
import type { Paint } from "../record/recording.ts";
import { type GradientPaint, type SolidPaint, type Spread, SPREADS } from "../record/values.ts";
import { type ColorLike, inOneSpace, isSpotColor, toColor } from "./color.ts";
import { HATCH_PATTERNS, type HatchPattern, hatchTile } from "./hatch.ts";
import { type PictureSource, recordingOf } from "./picture-content.ts";

/** What fills a shape, a line or text: a CSS colour, a spot, a gradient or a pattern. */
export type Brush =
  | ColorLike
  | LinearGradient
  | RadialGradient
  | ConicalGradient
  | ImageBrush
  | PictureBrush
  | HatchBrush;

/** What all gradients have. */
export interface Gradient {
  /** Colours at offsets from 0 to 1. Two at one offset make a hard edge. */
  readonly stops: readonly { readonly offset: number; readonly color: ColorLike }[];
  /** How it goes on beyond its ends. The default is "pad". */
  readonly spread?: Spread;
  /** From the gradient's coordinates to the painter's. */
  readonly transform?: Transform;
}

/** Colours that change along a line. */
export interface LinearGradient extends Gradient {
  /** Tells the kinds of brush apart. */
  readonly type: "linear";
  /** Where the offset is 0. */
  readonly from: Point;
  /** Where the offset is 1. */
  readonly to: Point;
}

/** Colours that change from a focus out to a circle. */
export interface RadialGradient extends Gradient {
  /** Tells the kinds of brush apart. */
  readonly type: "radial";
  /** The centre of the circle where the offset is 1. */
  readonly center: Point;
  /** That circle's radius. */
  readonly radius: number;
  /** Where the offset is 0. The default is the centre. */
  readonly focus?: Point;
  /** Makes the focus a circle. */
  readonly focusRadius?: number;
}

/** Colours that change clockwise around a point. */
export interface ConicalGradient extends Gradient {
  /** Tells the kinds of brush apart. */
  readonly type: "conical";
  /** The point that it turns around. */
  readonly center: Point;
  /** Where the offset is 0, in degrees clockwise from three o'clock. */
  readonly angle?: number;
}

/** An image, repeated. */
export interface ImageBrush {
  /** Tells the kinds of brush apart. */
  readonly type: "image";
  /** The tile. */
  readonly image: Image;
  /** From the image's pixels to the painter's coordinates. Without it, a pixel is a point. */
  readonly transform?: Transform;
}

/** A picture, repeated. */
export interface PictureBrush {
  /** Tells the kinds of brush apart. */
  readonly type: "picture";
  /** What the tile shows. */
  readonly picture: PictureSource;
  /** The part that is repeated. The default is the picture's bounding rectangle. */
  readonly tile?: Rect;
  /** From the picture's coordinates to the painter's. */
  readonly transform?: Transform;
}

/** Lines or dots in one colour, with clear gaps. */
export interface HatchBrush {
  /** Tells the kinds of brush apart. */
  readonly type: "hatch";
  /** The lines' direction, or how dense the dots are. */
  readonly pattern: HatchPattern;
  /** The default is black. */
  readonly color?: ColorLike;
  /** The distance after which the pattern repeats. The default is 6. */
  readonly spacing?: number;
  /** The width of the lines. The default is an eighth of the spacing. */
  readonly lineWidth?: number;
  /** From the pattern's coordinates to the painter's. */
  readonly transform?: Transform;
}

const GRADIENT_KEYS = ["type", "stops", "spread", "transform"];
const KEYS = {
  linear: [...GRADIENT_KEYS, "from", "to"],
  radial: [...GRADIENT_KEYS, "center", "radius", "focus", "focusRadius"],
  conical: [...GRADIENT_KEYS, "center", "angle"],
  image: ["type", "image", "transform"],
  picture: ["type", "picture", "tile", "transform"],
  hatch: ["type", "pattern", "color", "spacing", "lineWidth", "transform"],
};

/** A run of calls in one colour then shares one paint, which the recorder writes once. */
let lastColor = "black";
let lastPaint: SolidPaint | undefined;

export function toPaint(brush: Brush): Paint {
  if (typeof brush !== "object" || brush === null) {
    if (brush === lastColor && lastPaint) return lastPaint;
    lastPaint = { type: "solid", color: toColor(brush) };
    lastColor = brush;
    return lastPaint;
  }
  if (isSpotColor(brush)) return { type: "solid", color: toColor(brush) };
  const type = checkChoice("A brush's type", brush.type, Object.keys(KEYS) as (keyof typeof KEYS)[]);
  checkKeys(`A ${type} brush`, brush, KEYS[type]);
  const transform = checkTransform(brush.transform ?? Transform.identity);
  switch (brush.type) {
    case "image":
      return { type: "image", image: checkImage(brush.image), transform };
    case "picture": {
      const picture = recordingOf(brush.picture);
      const tile = checkRect(brush.tile ?? brush.picture.boundingRect);
      return isEmpty(tile) ? toPaint("transparent") : { type: "picture", picture, tile, transform };
    }
    case "hatch": {
      const spacing = checkPositive("spacing", brush.spacing ?? 6);
      const lineWidth = checkPositive("lineWidth", brush.lineWidth ?? spacing / 8);
      const pattern = checkChoice("pattern", brush.pattern, HATCH_PATTERNS);
      const picture = hatchTile(pattern, toColor(brush.color ?? "black"), spacing, lineWidth);
      return { type: "picture", picture, tile: { x: 0, y: 0, width: spacing, height: spacing }, transform };
    }
    default:
      return toGradient(brush, transform);
  }
}

export function checkTransform(transform: Transform): Transform {
  if (transform instanceof Transform) return transform;
  throw optionError("transform", transform, "a Transform");
}

export function checkImage(image: Image): Image {
  if (image instanceof Image) return image;
  throw optionError("image", image, "an Image, from await Image.load() or Image.fromPixels()");
}

function toGradient(brush: LinearGradient | RadialGradient | ConicalGradient, transform: Transform): Paint {
  if (!Array.isArray(brush.stops) || brush.stops.length === 0) {
    throw optionError("stops", brush.stops, "a list of at least one { offset, color }");
  }
  const stops = inOneSpace(
    brush.stops
      .map((stop) => ({ offset: checkNumber("A stop's offset", stop?.offset, 0, 1), color: toColor(stop.color) }))
      .sort((a, b) => a.offset - b.offset),
  );
  const common = { stops, spread: checkChoice("spread", brush.spread ?? "pad", SPREADS), transform };
  let paint: GradientPaint;
  let hasNoLength = false;
  if (brush.type === "linear") {
    paint = { type: "linear", from: checkPoint(brush.from), to: checkPoint(brush.to), ...common };
    hasNoLength = isSamePoint(brush.from, brush.to);
  } else if (brush.type === "radial") {
    const center = checkPoint(brush.center);
    const radius = checkNumber("radius", brush.radius, 0);
    const focus = checkPoint(brush.focus ?? center);
    const focusRadius = checkNumber("focusRadius", brush.focusRadius ?? 0, 0);
    paint = { type: "radial", center, radius, focus, focusRadius, ...common };
    hasNoLength = radius === focusRadius && (radius === 0 || isSamePoint(center, focus));
  } else {
    paint = {
      type: "conical",
      center: checkPoint(brush.center),
      angle: checkNumber("angle", brush.angle ?? 0),
      ...common,
    };
  }
  // As in SVG, a gradient with no length is its last colour.
  return hasNoLength || stops.length === 1 ? { type: "solid", color: stops.at(-1)!.color } : paint;
}

function isSamePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}
