// Sizes the work on a page: its bands, its slices, and the time that it will take.
import { ArgumentError } from "../base/errors.ts";
import type { Color } from "../base/color/color.ts";
import type { Size } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { Recording } from "../record/recording.ts";
import {
  type BandEncoding,
  EMBEDDED_BAND_ROWS,
  type Inking,
  type PagePlates,
  type RasterSpec,
  type Slice,
  strideOf,
} from "./page-data.ts";
import { isCmykFormat, type PixelFormat } from "../base/pixel-format.ts";

/** The kernel's fixed-point numbers reach this far. */
const MAX_SIDE = 2 ** 20;
/** Keeps the cells that a band touches within the second-level cache. */
const BAND_PIXELS = 330_000;
const SLICE_BYTES = 4 * 2 ** 20;
/** In milliseconds. What is in an embedded page is unknown, so it never counts as small. */
const MIN_DOCUMENT = 15;
/** In estimated milliseconds. A longer slice would keep other jobs waiting. */
export const MAX_SLICE = 250;
/** Below this many dots per inch, edges are soft unless the caller says otherwise. */
const SHARP_FROM = 600;

/** Changes how pages are painted, but no byte of them. Only tests set it. */
export const tuning: {
  bandRows?: number;
  sliceStrips?: number;
  fastPaths: boolean;
  workers?: boolean;
  excerpts?: boolean;
} = {
  fastPaths: true,
};

/** In words. */
const HUGE_PAGE = 2 ** 21;

/** Whether its commands are so many that each copy of them counts. */
export function isHuge({ words }: Recording): boolean {
  return words.length >= HUGE_PAGE;
}

export interface RasterOptions extends Size, Inking {
  readonly transform: Transform;
  readonly pixelFormat: PixelFormat;
  readonly encoding: BandEncoding;
  readonly antialias: boolean;
  readonly stripRows?: number;
  readonly compact?: boolean;
  /** White, unless given. Only `rgba8` keeps its alpha. */
  readonly background?: Color;
}

export function isSoftByDefault(resolution: { x: number; y: number }, isBlackAndWhite: boolean): boolean {
  return !isBlackAndWhite && Math.min(resolution.x, resolution.y) < SHARP_FROM;
}

export function checkRasterSize({ width, height }: Size): void {
  if (width < 1 || height < 1 || Math.max(width, height) > MAX_SIDE) {
    const message = `The page would be ${width} × ${height} pixels. Each side must have from 1 to ${MAX_SIDE}: ` +
      "change its size or its resolution.";
    throw new ArgumentError("invalid-page-size", message);
  }
  if (width * height > jobLimits().pagePixels) throw limitError("pagePixels", `A page has ${width} × ${height} pixels`);
}

export function rasterSpec(options: RasterOptions): RasterSpec {
  const { width, height, pixelFormat, encoding, antialias } = options;
  checkRasterSize(options);
  const stride = strideOf(width, pixelFormat);
  const stripRows = options.stripRows ??
    (isCoded(encoding) ? powerOfTwo(SLICE_BYTES / stride, 8, 256) : powerOfTwo(2 ** 20 / stride, 4, 64));
  return {
    width,
    height,
    transform: options.transform.toArray(),
    pixelFormat,
    encoding,
    stripRows,
    compact: options.compact,
    antialias,
    halftone: options.halftone ?? (pixelFormat === "black1" || pixelFormat === "cmyk1" ? "screen" : undefined),
    ruling: options.ruling,
    dotGain: options.dotGain,
    plate: options.plate,
    press: options.press,
    background: packBackground(options.background, pixelFormat === "rgba8"),
  };
}

/** Whether the kernel itself compresses the rows. */
function isCoded(encoding: BandEncoding): boolean {
  return encoding === "runs" || encoding === "group4" || encoding === "pcl";
}

/** It is undefined if the looks of the page's colours are all that it takes. */
export function platesFor(recording: Recording, spec: RasterSpec): PagePlates | undefined {
  const { hasInks, overprints, blendsInInks, spots, outputIntent } = recording;
  const isProof = !isCmykFormat(spec.pixelFormat) && spec.plate === undefined;
  if (isProof && !(hasInks && blendsInInks) && !overprints) return undefined;
  const press = { profile: spec.press?.profile ?? outputIntent, intent: spec.press?.intent };
  return { isProof, spots, press, blendsInInks: isProof ? overprints : hasInks };
}

export function bandRowsFor({ width }: RasterSpec): number {
  return tuning.bandRows ?? powerOfTwo(BAND_PIXELS / width, 4, 64);
}

/** Milliseconds on one thread for each of these. They are rough, and only choose how work is shared out. */
const COST = {
  row: 3e-5,
  /** A pixel of a glyph's size. */
  glyph: 1e-5,
  /** A pixel of a path's width or height. */
  outline: 2e-5,
  shadedPixel: 4e-6,
  plainByte: 4e-7,
  compressedByte: 1e-6,
};
/** Shaded areas are counted up to this many pages' worth, since most of any more is clipped away. */
const MAX_SHADED_PAGES = 4;

/** A rough guess at the milliseconds that a page takes on one thread. */
export function estimate({ workload, documents }: Recording, spec: RasterSpec): number {
  const scale = scaleOf(spec);
  const shadedPixels = Math.min(workload.shaded * scale * scale, MAX_SHADED_PAGES * spec.width * spec.height);
  const perByte = spec.encoding === "runs"
    ? 0
    : spec.encoding === "plain" || isCoded(spec.encoding)
    ? COST.plainByte
    : COST.compressedByte;
  return documents.length * MIN_DOCUMENT + spec.height * COST.row +
    (workload.glyphs * COST.glyph + workload.outlines * COST.outline) * scale + shadedPixels * COST.shadedPixel +
    strideOf(spec.width, spec.pixelFormat) * spec.height * perByte;
}

/** Cuts a page into at least `min` slices, and into more if its output may be large. */
export function planSlices(recording: Recording, spec: RasterSpec, min: number): Slice[] {
  // A provider parses its page in each thread that paints it, and then paints tall bands.
  if (recording.documents.length > 0 && !tuning.sliceStrips) {
    const bands = Math.ceil(spec.height / EMBEDDED_BAND_ROWS / Math.max(1, min));
    return cutRows(
      { top: 0, bottom: spec.height },
      Math.ceil(bands * EMBEDDED_BAND_ROWS / spec.stripRows) * spec.stripRows,
    );
  }
  const bytes = outputBytes(recording, spec);
  // A quarter of a strip too many is no reason to make each slice taller.
  const strips = Math.ceil(spec.height / spec.stripRows / Math.max(min, bytes / SLICE_BYTES, 1) - 0.25);
  return cutRows({ top: 0, bottom: spec.height }, (tuning.sliceStrips ?? Math.max(1, strips)) * spec.stripRows);
}

/** At most, but for edges. */
export function outputBytes({ workload }: Recording, spec: RasterSpec): number {
  const shadedShare = Math.min(1, workload.shaded * scaleOf(spec) ** 2 / (spec.width * spec.height));
  return strideOf(spec.width, spec.pixelFormat) * spec.height * (spec.encoding === "plain" ? 1 : shadedShare);
}

export function cutRows({ top, bottom }: Slice, rows: number): Slice[] {
  const slices = [];
  for (let y = top; y < bottom; y += rows) slices.push({ top: y, bottom: Math.min(bottom, y + rows) });
  return slices;
}

function scaleOf({ transform: [a, b, c, d] }: RasterSpec): number {
  return Math.sqrt(Math.abs(a * d - b * c));
}

/** The largest power of two that is at most `value`, within bounds. */
function powerOfTwo(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, 2 ** Math.floor(Math.log2(value))));
}

function packBackground(color: Color | undefined, keepsAlpha: boolean): number {
  if (!color) return 0xffffffff;
  const paper = keepsAlpha ? 0 : 1 - color.alpha;
  const [red, green, blue, alpha] = [color.red, color.green, color.blue, 1].map((channel) => {
    return Math.round((channel * color.alpha + paper) * 255);
  });
  return (red | green << 8 | blue << 16 | alpha << 24) >>> 0;
}
