// The options of `Bitmap` and of `picture.bands`.
import { checkBoolean, checkChoice, checkInteger, checkKeys, checkText, optionError } from "../base/check.ts";
import { luminance, parseColor } from "../base/color/color.ts";
import { toPixels } from "../base/geometry/length.ts";
import { inflate, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { PageSize, type PageSizeLike } from "../base/page/page-size.ts";
import { type Resolution, toResolution } from "../base/page/resolution.ts";
import { checkRasterSize, isSoftByDefault, type RasterOptions } from "../raster/plan.ts";
import { DEPTHS, isCmykFormat, type PixelFormat } from "../base/pixel-format.ts";
import { INK_CHECKS, type InkOptions, pressFor, rulingOf, screenFrequencyFor } from "./ink-options.ts";
import { rectData } from "../base/geometry/path-data.ts";
import type { Band } from "../raster/page-data.ts";
import { overlay } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { rasterize, type RasterListener } from "./rasterizer.ts";

/** Which pixels to make. */
export interface PixelOptions extends InkOptions {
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
  /** Whether edges are antialiased. By default they are at resolutions below 600 dpi, except with a halftone. */
  readonly antialias?: boolean;
  /** In "gray8" or "black1", gives the plate of one ink, such as "Cyan" or a spot's name. */
  readonly plate?: string;
  /** The maximum number of worker threads. The default is the number of cores. */
  readonly threads?: number;
}

const KEYS = [
  "pageSize",
  "pixels",
  "resolution",
  "pixelFormat",
  "background",
  "antialias",
  "plate",
  "threads",
  ...Object.keys(INK_CHECKS),
];

export interface PixelPlan {
  readonly raster: RasterOptions;
  readonly resolution: Resolution;
  /** In points. */
  readonly size: Size;
  readonly threads: number | undefined;
  readonly inks: InkOptions;
}

/** `ownSize`, in points, serves when the options give no size. */
export function planPixels(owner: string, options: PixelOptions, ownSize?: () => Size): PixelPlan {
  checkKeys(owner, options, KEYS);
  const { pageSize, pixels, pixelFormat = "rgba8", background = "white", plate, dotGain, threads } = options;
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
  const isBits = DEPTHS[checkChoice("pixelFormat", pixelFormat, Object.keys(DEPTHS) as PixelFormat[])] < 8;
  for (const [name, check] of Object.entries(INK_CHECKS)) {
    if (options[name as keyof InkOptions] !== undefined) check(name, options[name as keyof InkOptions] as never);
  }
  if (plate !== undefined && pixelFormat !== "gray8" && pixelFormat !== "black1") {
    throw optionError("The pixelFormat of a plate", pixelFormat, '"gray8" or "black1"');
  }
  if (dotGain && pixelFormat === "rgba8") {
    throw optionError("The pixelFormat for dotGain", pixelFormat, "one with no alpha");
  }
  const halftone = isBits ? options.halftone ?? "screen" : pixelFormat === "cmyk8" ? options.halftone : undefined;
  const raster: RasterOptions = {
    width: toPixels(size.width, resolution.x),
    height: toPixels(size.height, resolution.y),
    transform: Transform.identity.scale(resolution.x / 72, resolution.y / 72),
    pixelFormat,
    encoding: "plain",
    antialias: checkBoolean("antialias", options.antialias ?? isSoftByDefault(resolution, halftone !== undefined)),
    halftone,
    ruling: rulingOf(screenFrequencyFor(options, resolution), resolution),
    dotGain,
    plate: plate === undefined ? undefined : checkText("plate", plate),
    background: parseColor(background),
  };
  checkRasterSize(raster);
  return {
    raster,
    resolution,
    size,
    inks: options,
    threads: threads === undefined ? undefined : checkInteger("threads", threads, 1),
  };
}

/** A background that becomes inks, or goes through a curve, is painted as any other colour is. */
export async function* bandsFor(
  recording: Recording,
  plan: PixelPlan,
  warn?: RasterListener["warn"],
): AsyncGenerator<Band> {
  const { raster: { background, ...raster }, size, inks, threads } = plan;
  const isInked = isCmykFormat(raster.pixelFormat) || raster.plate !== undefined;
  if (!isInked && !raster.dotGain) return yield* rasterize(recording, plan.raster, { threads, warn });
  const ground = new Recorder();
  const everywhere = rectData(inflate({ x: 0, y: 0, ...size }, 72));
  const isWhite = !background!.inks && luminance(background!) === 1;
  if (!isWhite) ground.fill(everywhere, { type: "solid", color: background! }, "nonzero", "rects");
  const press = isInked ? await pressFor(inks) : undefined;
  yield* rasterize(isWhite ? recording : overlay(ground.finish(), recording), { ...raster, press }, { threads, warn });
}
