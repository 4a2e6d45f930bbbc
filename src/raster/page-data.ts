// What passes between the host and a renderer. But for the outlines it is plain data, so that it can cross to a worker.
import type { Rect } from "../base/geometry/rect.ts";
import type { Colorant } from "../base/color/inks.ts";
import { DEPTHS, type PixelFormat } from "../base/pixel-format.ts";
import type { PressSetting } from "../image/press.ts";

/**
 * How rows are encoded, off the main thread.
 * - `plain`: packed pixels.
 * - `runs`: the lines of PWG Raster and URF.
 * - `deflate`: each band is a zlib stream of its packed pixels.
 * - `run-length`: each band is in PDF's RunLength code.
 * - `png`: each band is deflate blocks of filtered rows, to be joined into one stream.
 * - `group4`: each band of `black1` is a block of CCITT Group 4.
 * - `pcl`: each row is a transfer command of PCL 5, with its method of compression.
 */
export type BandEncoding = "plain" | "runs" | "deflate" | "run-length" | "png" | "group4" | "pcl";

/**
 * How tones become dots.
 * - `screen`: blue noise.
 * - `clustered`: round dots in rows, at each ink's own angle.
 * - `diffusion`: error diffusion.
 * - `threshold`: a cut at the middle tone.
 */
export type Halftone = "screen" | "clustered" | "diffusion" | "threshold";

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
  /** How many pixels of solid ink its tones add up to: for each ink of CMYK, or for the one of a separation. */
  readonly inkTotals?: readonly number[];
}

/** How colours become inks, and tones become dots. */
export interface Inking {
  /** With none, tones stay tones. */
  readonly halftone?: Halftone;
  /** The rows of clustered dots to a pixel, across and down. */
  readonly ruling?: { readonly x: number; readonly y: number };
  /** What a tone of a half gains on paper. */
  readonly dotGain?: number;
  /** The ink whose plate is wanted, as grey. */
  readonly plate?: string;
  readonly press?: PressSetting;
}

/** The pixels wanted. */
export interface RasterSpec extends Inking {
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

/** What a page's plates are painted with. */
export interface PagePlates {
  /** They are painted only to show in sRGB or grey what they would print. */
  readonly isProof: boolean;
  readonly spots: readonly Colorant[];
  readonly press: PressSetting;
  /** Whether things blend in inks where their style does not say. */
  readonly blendsInInks: boolean;
}

/** A page with all that it refers to. */
export interface PageData {
  readonly id: number;
  readonly spec: RasterSpec;
  readonly words: Float64Array;
  readonly outlines: readonly Outlines[];
  readonly placements: Float64Array;
  /** The colours that placements refer to. */
  readonly colors?: Float64Array;
  readonly plates?: PagePlates;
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
  /** What error diffusion carries over from the slice above. */
  readonly errors?: Uint8Array;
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
export type SliceReply =
  | { readonly bands: Band[]; readonly missingFonts?: string[]; readonly errors?: Uint8Array }
  | RenderFault;

export function strideOf(width: number, pixelFormat: PixelFormat): number {
  return Math.ceil(width * DEPTHS[pixelFormat] / 8);
}
