// What a recorded command is painted with, once a caller's values have been checked.
import type { Color } from "../base/color/color.ts";
import type { Point, Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { Image } from "../image/image.ts";

// Each list is in the order of its enum in the kernel's layout.
export const SPREADS: readonly Spread[] = ["pad", "repeat", "reflect"];
export const CAPS: readonly LineCap[] = ["butt", "round", "square"];
export const JOINS: readonly LineJoin[] = ["miter", "round", "bevel"];
export const HINTS: readonly Hint[] = ["auto", true, false];
export const MASK_KINDS: readonly MaskKind[] = ["alpha", "luminance"];
export const RECORDED_MASK_KINDS: readonly MaskStyle["kind"][] = [...MASK_KINDS, "luminosity"];
export const OVERPRINTS: readonly Overprint[] = ["none", "named", "nonzero"];
export const BLEND_SPACES: readonly BlendSpace[] = ["auto", "srgb", "inks"];
export const FILL_RULES = ["nonzero", "evenodd"] as const;
export const SHAPES = ["path", "rects", "ellipse", "polygon", "convex", "polyline", "lines", "points"] as const;
// deno-fmt-ignore
export const BLEND_MODES: readonly BlendMode[] = [
  "normal", "multiply", "screen", "overlay", "darken", "lighten", "color-dodge", "color-burn", "hard-light",
  "soft-light", "difference", "exclusion", "hue", "saturation", "color", "luminosity",
  "clear", "source", "source-in", "source-out", "destination-in", "destination-atop",
  "destination", "destination-over", "destination-out", "source-atop", "xor", "plus",
];

/** How a gradient goes on beyond its ends. */
export type Spread = "pad" | "repeat" | "reflect";
/** How a line ends. */
export type LineCap = "butt" | "round" | "square";
/** How a line turns a corner. */
export type LineJoin = "miter" | "round" | "bevel";
/** A render hint: on, off, or left to the device. */
export type Hint = boolean | "auto";
/**
 * Which plates paint leaves as they are: none, those whose inks its colour does not name, or also those of the process
 * inks that a solid colour has none of. A colour in sRGB names all four, and a grey has only black.
 */
export type Overprint = "none" | "named" | "nonzero";
/** Where translucent paint meets its backdrop. Only a PDF says so, and else it follows the page's colours. */
export type BlendSpace = "auto" | "srgb" | "inks";
/** Whether a mask shows its layer where it is opaque, or where it is light. */
export type MaskKind = "alpha" | "luminance";
/** A mask as it is recorded. Those of PDFs weigh colours in their own way, and may map each of 256 levels to another. */
export interface MaskStyle {
  readonly kind: MaskKind | "luminosity";
  readonly transfer?: ArrayLike<number>;
}
/** What a layer has beside its opacity and its mode. */
export interface LayerTraits {
  /**
   * What blends within it blends with what is under it too. Its own mode is then normal, unless it has its content over
   * again in the place of a mask.
   */
  readonly seesBackdrop?: boolean;
  /** A paint engine gets it as an image. */
  readonly asPixels?: boolean;
  readonly blendSpace?: BlendSpace;
}
/** The call that a path came from, for engines that have such a call. */
export type Shape = typeof SHAPES[number];

/** How paint combines with what is under it: PDF's blend modes, then the Porter-Duff modes, which need a layer. */
// deno-fmt-ignore
export type BlendMode =
  | "normal" | "multiply" | "screen" | "overlay" | "darken" | "lighten" | "color-dodge" | "color-burn" | "hard-light"
  | "soft-light" | "difference" | "exclusion" | "hue" | "saturation" | "color" | "luminosity"
  | "clear" | "source" | "source-in" | "source-out" | "destination-in" | "destination-atop"
  | "destination" | "destination-over" | "destination-out" | "source-atop" | "xor" | "plus";

export function isPorterDuff(mode: BlendMode): boolean {
  return mode !== "normal" && BLEND_MODES.indexOf(mode) >= BLEND_MODES.indexOf("clear");
}

/** Whether a layer in this mode erases the backdrop even where it is clear. */
export function isUnbounded(mode: BlendMode): boolean {
  return isPorterDuff(mode) && BLEND_MODES.indexOf(mode) <= BLEND_MODES.indexOf("destination-atop");
}

/** One colour. */
export interface SolidPaint {
  /** Tells the kinds of paint apart. */
  readonly type: "solid";
  /** The colour, which may be translucent. */
  readonly color: Color;
}

/** Colours that change along a line, between two circles, or around a point. */
export type GradientPaint =
  & {
    /** At least one, in order, with offsets from 0 to 1. */
    readonly stops: readonly { readonly offset: number; readonly color: Color }[];
    /** How it goes on beyond its first and last stops. */
    readonly spread: Spread;
    /** From the gradient's coordinates to the shape's. */
    readonly transform: Transform;
  }
  & (
    | { readonly type: "linear"; readonly from: Point; readonly to: Point }
    | {
      readonly type: "radial";
      readonly focus: Point;
      readonly focusRadius: number;
      readonly center: Point;
      readonly radius: number;
    }
    | { readonly type: "conical"; readonly center: Point; readonly angle: number }
  );

/** An image, repeated in both directions. */
export interface ImagePaint {
  /** Tells the kinds of paint apart. */
  readonly type: "image";
  /** The tile. */
  readonly image: Image;
  /** From the image's pixels to the shape's coordinates. */
  readonly transform: Transform;
}

/** Part of a picture, repeated in both directions. */
export interface PicturePaint<Picture> {
  /** Tells the kinds of paint apart. */
  readonly type: "picture";
  /** What the tile shows. */
  readonly picture: Picture;
  /** The part of the picture that is repeated. */
  readonly tile: Rect;
  /** From the picture's coordinates to the shape's. */
  readonly transform: Transform;
}

/** The geometry of a stroke. */
export interface LineStyle {
  /** 0 is the thinnest line that the device can draw. */
  readonly width: number;
  /** How the line and its dashes end. */
  readonly cap: LineCap;
  /** How it turns corners. */
  readonly join: LineJoin;
  /** The longest miter, as a multiple of the width. Sharper corners are bevelled. */
  readonly miterLimit: number;
  /** Lengths of dashes and gaps in turn: an even number of them, or none for a solid line. */
  readonly dash: readonly number[];
  /** How far into the pattern the line starts. */
  readonly dashOffset: number;
  /** Whether the width and dashes are in points on the page, whatever the transform. */
  readonly cosmetic: boolean;
}

/** A barcode's ink, as a path that is measured in modules from the corner of its quiet zone. */
export interface Modules {
  /** With the quiet zone. */
  readonly columns: number;
  /** 0 for bars, which are 1 high. */
  readonly rows: number;
  readonly data: ArrayLike<number>;
}

/** The painter's state, apart from its transform and clip. */
export interface Style {
  /** From 0 (clear) to 1. It multiplies the alpha of whatever is painted. */
  readonly opacity: number;
  /** How paint combines with what is under it. */
  readonly blendMode: BlendMode;
  /** Whether edges are antialiased. */
  readonly antialias: Hint;
  /** Whether upright lines, rectangles and black-and-white images are fitted to whole pixels. */
  readonly snap: Hint;
  /** Whether an enlarged image is smoothed. */
  readonly smoothImages: Hint;
  /** Which plates are left as they are. */
  readonly overprint: Overprint;
  /** Where opacity and the blend mode act. */
  readonly blendSpace: BlendSpace;
}

export const DEFAULT_STYLE: Style = Object.freeze({
  opacity: 1,
  blendMode: "normal",
  antialias: "auto",
  snap: "auto",
  smoothImages: "auto",
  overprint: "none",
  blendSpace: "auto",
});
