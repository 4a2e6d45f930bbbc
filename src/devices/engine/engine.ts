// The seam for drawing to something that Platen does not know.
import type { Warning } from "../../base/errors.ts";
import type { FillRule, Path } from "../../base/geometry/path.ts";
import type { Point, Rect, Size } from "../../base/geometry/rect.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Image } from "../../image/image.ts";
import type { Mark } from "../../record/marks.ts";
import type { GlyphRun } from "../../record/recorder.ts";
import type {
  BlendMode,
  GradientPaint,
  ImagePaint,
  LineStyle,
  MaskKind,
  PicturePaint,
  SolidPaint,
  Style,
} from "../../record/values.ts";
import type { DeviceMetrics } from "../../paint/device.ts";
import type { Picture } from "../picture.ts";

/** A brush as an engine gets it: checked, with its defaults filled in. A hatch comes as a picture. */
export type Paint = SolidPaint | GradientPaint | ImagePaint | PicturePaint<Picture>;

/**
 * What an engine can do beyond opaque colours in the page's coordinates.
 * - `transform`: it applies the state's transform to all that it draws.
 * - `transparency`: it applies the state's opacity, and the alpha of colours and images.
 * - `linear-gradient`, `radial-gradient`, `conical-gradient`: it takes such paint, padded and opaque.
 * - `gradient-spread`: it repeats and reflects gradients.
 * - `gradient-alpha`: it takes gradients with translucent stops.
 * - `image-brush`, `picture-brush`: it takes such paint.
 * - `blend-modes`: it applies PDF's blend modes.
 * - `porter-duff`: it applies the Porter-Duff modes.
 * - `overprint`: it paints colours by their inks, and applies the state's overprint.
 */
// deno-fmt-ignore
export type PaintFeature =
  | "transform" | "transparency" | "linear-gradient" | "radial-gradient" | "conical-gradient" | "gradient-spread"
  | "gradient-alpha" | "image-brush" | "picture-brush" | "blend-modes" | "porter-duff" | "overprint";

/** The state that an engine draws in. It starts with no transform, full opacity, "normal", and every hint "auto". */
export interface PaintState extends Style {
  /** From the coordinates of the calls to points from the page's top left corner. */
  readonly transform: Transform;
}

/** A group of calls that is put onto the page as one. */
export interface Layer {
  /** Fades the group as a whole. */
  readonly opacity: number;
  /** How the group combines with what is under it. */
  readonly blendMode: BlendMode;
  /** The kind of mask that follows the group's content, if one does. */
  readonly mask: MaskKind | undefined;
  /** Holds all its ink, in the page's coordinates. */
  readonly bounds: Rect;
}

/** A page of a PDF. */
export interface PdfPage {
  /** The same object for each page of one file. Its bytes may be read only when they are asked for. */
  readonly document: { readonly bytes: Uint8Array };
  /** From 0. */
  readonly page: number;
  /** In points. It is drawn from the origin to here. */
  readonly size: Size;
}

/** An engine that takes the marks that its page shows. Their areas are in the page's coordinates. */
export interface MarkTaker {
  takeMark(mark: Mark): void;
}

/** An engine's method may finish at once, or return a promise that is awaited before the next call. */
export type Drawn = void | Promise<void>;

/**
 * Draws a page somewhere. Only `fillPath` and `drawImage` are needed: whatever an engine has no method or feature for
 * is redone with those that it has, as outlines where possible, and else as images at the device's resolution.
 * Where a method takes `line`, the shape is stroked with it, and without it the shape is filled.
 */
export interface PaintEngine {
  /** What it can do. An engine with any needs `updateState`. */
  readonly features?: readonly PaintFeature[];
  /** Comes before the page's first call. */
  begin?(device: DeviceMetrics): Drawn;
  /** Comes after the page's last call. */
  end?(): Drawn;
  /**
   * Comes before a call whose state differs from the last one's, with only what changed. Clips and layers leave it
   * alone.
   */
  updateState?(changes: Partial<PaintState>): void;

  /** Fills the inside of a path. */
  fillPath(path: Path, paint: Paint, fillRule: FillRule): Drawn;
  /** Stretches a whole image over a rectangle. */
  drawImage(rect: Rect, image: Image): Drawn;

  /** Draws a line along a path. The line is never cosmetic. */
  strokePath?(path: Path, paint: Paint, line: LineStyle): Drawn;
  /** Draws glyphs. The run's numbers are good only during the call. */
  drawGlyphs?(run: GlyphRun, paint: Paint): Drawn;
  /** Draws a dot as wide as the line at each point. */
  drawPoints?(points: readonly Point[], paint: Paint, line: LineStyle): Drawn;
  /** Draws separate lines. */
  drawLines?(lines: readonly (readonly [Point, Point])[], paint: Paint, line: LineStyle): Drawn;
  /** Draws a polygon. In the mode "polyline" it is left open. */
  drawPolygon?(points: readonly Point[], mode: FillRule | "convex" | "polyline", paint: Paint, line?: LineStyle): Drawn;
  /** Draws rectangles. */
  drawRects?(rects: readonly Rect[], paint: Paint, line?: LineStyle): Drawn;
  /** Draws the ellipse that fills a rectangle. */
  drawEllipse?(rect: Rect, paint: Paint, line?: LineStyle): Drawn;
  /** Fills a rectangle with copies of an image, one of which lies at `tile`. */
  drawTiledImage?(rect: Rect, image: Image, tile: Rect): Drawn;

  /** Draws a PDF's page as it is, in a job in colour. Without it, the page comes as other calls. */
  drawPdfPage?(page: PdfPage, warn: (warning: Warning) => void): Drawn;

  /** Limits drawing to the inside of a path, which is in the page's coordinates, until `popClip`. */
  pushClip?(path: Path, fillRule: FillRule): Drawn;
  /** Ends the last clip. An engine needs both to be given clips. */
  popClip?(): Drawn;
  /** Starts a group on a transparent layer of its own. */
  beginLayer?(layer: Layer): Drawn;
  /** Ends the group's content, and starts its mask. */
  beginMask?(): Drawn;
  /** Ends the group. An engine needs this, `beginLayer` and the feature `transparency` to be given layers. */
  endLayer?(): Drawn;
}
