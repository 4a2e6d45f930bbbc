// What passes between the host and a renderer. But for the outlines it is plain data, so that it can cross to a worker.
import type { Rect } from "../base/geometry/rect.ts";
import type { PixelFormat } from "../image/pixels.ts";

/**
 * How rows are encoded, off the main thread.
 * - `plain`: packed pixels.
 * - `runs`: the lines of PWG Raster and URF.
 * - `deflate`: each band is a zlib stream of its packed pixels.
 * - `run-length`: each band is in PDF's RunLength code.
 * - `png`: each band is deflate blocks of filtered rows, to be joined into one stream.
 */
export type BandEncoding = "plain" | "runs" | "deflate" | "run-length" | "png";

/** Some whole rows of a page. */
export interface Band {
  /** The first row, from 0 at the top. */
  readonly y: number;
  /** The number of rows. */
  readonly height: number;
  /** Bytes from one row of packed pixels to the next. */
  readonly stride: number;
  /** The rows, in the encoding that was asked for. The caller owns them. */
  readonly data: Uint8Array;
  /** True only if the rows are all background. `data` holds them all the same. */
  readonly blank: boolean;
  /** In the `png` encoding, the Adler-32 of the filtered rows. */
  readonly checksum?: number;
}

/** The pixels wanted. */
export interface RasterSpec {
  readonly width: number;
  readonly height: number;
  /** From the picture's coordinates to pixels. */
  readonly transform: readonly number[];
  readonly pixelFormat: PixelFormat;
  readonly encoding: BandEncoding;
  /** The rows in each band. With `runs`, bands are a multiple of it, and no repeat count crosses one. */
  readonly stripRows: number;
  readonly compact?: boolean;
  readonly antialias: boolean;
  /** How tones become black and white, if they must. */
  readonly halftone?: "screen" | "threshold";
  /** Premultiplied, with red in the lowest byte. */
  readonly background: number;
}

/** The glyphs of a font. Those with one id have the same outline for each glyph. */
export interface Outlines {
  readonly id: number;
  outline(glyph: number): Float64Array;
}

export interface PixelSource {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly data: Uint8Array;
}

/** A page of a document, which its provider paints straight into the raster's pixels. */
export interface PageSource {
  readonly provider: string;
  readonly digest: string;
  readonly bytes: Uint8Array;
  readonly page: number;
  /** From the page's points to the raster's pixels. */
  readonly transform: readonly number[];
  /** Holds the pixels that may be asked for. */
  readonly box: Rect;
  /** Grey or colour on white, or colour with straight alpha. */
  readonly channels: 1 | 3 | 4;
  readonly antialias: boolean;
  /** Whether images are smoothed. */
  readonly smooth: boolean;
}

/** A provider paints this many rows at once, since it goes through the whole page for each band. */
export const EMBEDDED_BAND_ROWS = 1024;

/** A page with all that it refers to. */
export interface PageData {
  readonly id: number;
  readonly spec: RasterSpec;
  readonly words: Float64Array;
  readonly outlines: readonly Outlines[];
  readonly placements: Float64Array;
  readonly sources: readonly (PixelSource | PageSource)[];
  /** Blend modes work on colours, so such a page turns grey only when it is finished. */
  readonly blends: boolean;
  readonly dashLimit: number;
  /** The rows that the kernel paints at once. It is a power of two, and changes no byte. */
  readonly bandRows: number;
  readonly fastPaths: boolean;
  /** Whether the kernel gets only the commands of each slice. */
  readonly isExcerpted?: boolean;
}

export interface Slice {
  readonly top: number;
  readonly bottom: number;
}

export interface SliceRequest extends Slice {
  /** A buffer of the same job whose bytes have been written, to hold this slice's runs. */
  readonly spare?: ArrayBuffer;
  /**
   * In milliseconds, for the main thread. With it, the slice is painted in turns with other work, and one that holds the
   * thread for longer is answered with the fault "late".
   */
  readonly patience?: number;
}

export interface RenderFault {
  readonly fault: "dashes" | "memory" | "late" | "other";
  readonly message: string;
}

/** The bands stop short of the slice's end if they grew too large. */
export type SliceReply = { readonly bands: Band[]; readonly missingFonts?: string[] } | RenderFault;

export function strideOf(width: number, pixelFormat: PixelFormat): number {
  return pixelFormat === "black1" ? Math.ceil(width / 8) : width * { gray8: 1, rgb8: 3, rgba8: 4 }[pixelFormat];
}
