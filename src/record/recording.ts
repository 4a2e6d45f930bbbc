import type { Warning } from "../base/errors.ts";
import type { Colorant } from "../base/color/inks.ts";
import type { PressProfile } from "../image/press.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { RecordedFont } from "../text/glyph-source.ts";
import { damageWarning } from "../image/damage.ts";
import { contentOf, type Image } from "../image/image.ts";
import type { GradientPaint, ImagePaint, PicturePaint, SolidPaint } from "./values.ts";

const COPIED_FROM = 2 ** 16;

export type Paint = SolidPaint | GradientPaint | ImagePaint | PicturePaint<Recording>;

/** A file whose pages are turned into commands, or into pixels, where they are painted. */
export interface EmbeddedDocument {
  /** "pdf" is expanded into commands. Any other names a provider of pixels, which a worker loads. */
  readonly provider: string;
  /** It may be read from its file only now, so ask for it only to store it. */
  readonly bytes: Uint8Array;
  /** The same only for the same bytes. */
  readonly digest: string;
  /** What to store if only some pages are needed. The others are blank in it, and it has the document's lock. */
  excerpt?(pages: ReadonlySet<number>): Uint8Array;
}

/** What commands refer to, by their place in these lists. */
export interface Resources {
  readonly fonts: readonly RecordedFont[];
  readonly images: readonly Image[];
  readonly pictures: readonly Recording[];
  readonly documents: readonly EmbeddedDocument[];
  /** Those of its images and tiles too, each name once. */
  readonly spots: readonly Colorant[];
  /** The source of each run of glyphs, and the words of each mark. */
  readonly texts: readonly string[];
}

/** Sums over the commands, in points on the page, from which the time to paint them is estimated. */
export interface Workload {
  /** The sizes of all glyphs. */
  glyphs: number;
  /** The widths and heights of all paths. */
  outlines: number;
  /** The area under images, gradients and patterns. */
  shaded: number;
}

/** What a recording does with inks. */
export interface InkUse {
  /** Whether any of its colours or images is in CMYK or in spots. */
  readonly hasInks: boolean;
  readonly overprints: boolean;
  /** Whether a PDF asks that something translucent be mixed in inks. */
  readonly blendsInInks: boolean;
  /** The press that the first PDF with an output intent was made for. */
  readonly outputIntent?: PressProfile;
}

/** A finished list of commands, laid out as `assembly/layout.ts` says. It never changes. */
export interface Recording extends Resources, InkUse {
  /** Unique in the process. */
  readonly id: number;
  readonly words: Float64Array;
  /** Holds all the ink, with room to spare. */
  readonly box: Rect;
  readonly workload: Readonly<Workload>;
  /** Whether anything is painted in a blend mode other than normal. */
  readonly blends: boolean;
  /** The maximum number of clips that it has in force at once. */
  readonly clips: number;
  readonly hasCosmeticPens: boolean;
  readonly hasMarks: boolean;
  readonly hasBarcodes: boolean;
  /** How deep its layers and picture brushes go. */
  readonly depth: number;
  readonly warnings: readonly Warning[];
}

/** Whether it has pages of a PDF, which must be expanded before it is painted. */
export function hasPdfPages({ documents }: Recording): boolean {
  return documents.some(({ provider }) => provider === "pdf");
}

/** The PDFs whose pages it shows, those in its picture brushes too. */
export function documentsOf({ documents, pictures }: Recording, seen = new Set<Recording>()): EmbeddedDocument[] {
  const tiles = pictures.filter((tile) => !seen.has(tile) && seen.add(tile));
  return [
    ...documents.filter(({ provider }) => provider === "pdf"),
    ...tiles.flatMap((tile) => documentsOf(tile, seen)),
  ];
}

/** The warnings for those of its images that proved damaged when they were decoded. */
export function damageWarnings({ images, pictures }: Recording, seen = new Set<Recording>()): Warning[] {
  const own = images.flatMap((image) => damageWarning(contentOf(image)) ?? []);
  const tiles = pictures.filter((tile) => !seen.has(tile) && seen.add(tile));
  return [...own, ...tiles.flatMap((tile) => damageWarnings(tile, seen))];
}

/** Whether to copy it into another, and not replay it. That is quick, but leaves the boxes of turned shapes loose. */
export function isForCopying({ words, hasCosmeticPens }: Recording): boolean {
  return words.length >= COPIED_FROM && !hasCosmeticPens;
}
