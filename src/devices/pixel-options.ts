// The options of `Bitmap` and of `picture.bands`.
import { checkBoolean, checkChoice, checkInteger, checkKeys, optionError } from "../base/check.ts";
import { parseColor } from "../base/color/color.ts";
import { toPixels } from "../base/geometry/length.ts";
import type { Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { PageSize, type PageSizeLike } from "../base/page/page-size.ts";
import { type Resolution, toResolution } from "../base/page/resolution.ts";
import { checkRasterSize, isSoftByDefault, type RasterOptions } from "../raster/plan.ts";
import type { PixelFormat } from "../image/image.ts";

/** How tones become black and white: by a blue-noise screen, or by a cut at middle grey. */
export type Halftone = "screen" | "threshold";

/** Which pixels to make. */
export interface PixelOptions {
  /** Their size on paper. */
  readonly pageSize?: PageSizeLike;
  /** Their number, in place of `pageSize`. */
  readonly pixels?: Size;
  /** Dots per inch. The default is 72, at which a point is a pixel. */
  readonly resolution?: number | Resolution;
  /** The default is "rgba8". */
  readonly pixelFormat?: PixelFormat;
  /** A CSS colour. The default is white. Only "rgba8" keeps its alpha. */
  readonly background?: string;
  /** Whether edges are antialiased. By default they are at resolutions below 600 dpi, except in "black1". */
  readonly antialias?: boolean;
  /** For "black1". The default is "screen". */
  readonly halftone?: Halftone;
  /** The maximum number of worker threads. The default is the number of cores. */
  readonly threads?: number;
}

export const DEPTHS: Readonly<Record<PixelFormat, number>> = { rgba8: 32, rgb8: 24, gray8: 8, black1: 1 };
export const HALFTONES: readonly Halftone[] = ["screen", "threshold"];
const KEYS = ["pageSize", "pixels", "resolution", "pixelFormat", "background", "antialias", "halftone", "threads"];

export interface PixelPlan {
  readonly raster: RasterOptions;
  readonly resolution: Resolution;
  /** In points. */
  readonly size: Size;
  readonly threads: number | undefined;
}

/** `ownSize`, in points, serves when the options give no size. */
export function planPixels(owner: string, options: PixelOptions, ownSize?: () => Size): PixelPlan {
  checkKeys(owner, options, KEYS);
  const { pageSize, pixels, pixelFormat = "rgba8", background = "white", halftone = "screen", threads } = options;
  const resolution = toResolution(options.resolution ?? 72);
  if (pixels && pageSize) throw optionError("pixels, beside pageSize,", pixels, "only one of the two");
  const size = pixels
    ? {
      width: checkInteger("pixels.width", pixels.width, 1) * 72 / resolution.x,
      height: checkInteger("pixels.height", pixels.height, 1) * 72 / resolution.y,
    }
    : pageSize === undefined && ownSize
    ? ownSize()
    : PageSize.from(pageSize ?? "A4");
  const isBits = checkChoice("pixelFormat", pixelFormat, Object.keys(DEPTHS) as PixelFormat[]) === "black1";
  checkChoice("halftone", halftone, HALFTONES);
  const raster: RasterOptions = {
    width: toPixels(size.width, resolution.x),
    height: toPixels(size.height, resolution.y),
    transform: Transform.identity.scale(resolution.x / 72, resolution.y / 72),
    pixelFormat,
    encoding: "plain",
    antialias: checkBoolean("antialias", options.antialias ?? isSoftByDefault(resolution, isBits)),
    halftone: isBits ? halftone : undefined,
    background: parseColor(background),
  };
  checkRasterSize(raster);
  return { raster, resolution, size, threads: threads === undefined ? undefined : checkInteger("threads", threads, 1) };
}
