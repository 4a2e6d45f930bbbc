// The seam for page formats. A format frames pages, and does not know where its bytes go. The destination pulls
// them, which gives back-pressure.
import type { Warning } from "../base/errors.ts";
import type { Rect, Size } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { PaintEngine, PdfPage } from "../devices/engine/engine.ts";
import type { Picture } from "../devices/picture.ts";
import type { PressSetting } from "../image/press.ts";
import type { Band, BandEncoding, Halftone } from "../raster/page-data.ts";
import type { PixelFormat } from "../base/pixel-format.ts";
import type { ThermalOptions } from "./thermal.ts";
import type { Attachment } from "./attachments.ts";
import type { PageBoxes } from "../record/page-content.ts";

/** Colour in sRGB, shades of grey, only black and white, or the four inks of a press. */
export type ColorMode = "color" | "gray" | "mono" | "cmyk";
/** One-sided, or the edge of the paper that a two-sided sheet turns over. */
export type Sides = "none" | "long-edge" | "short-edge";
/** The print quality, as IPP names it. */
export type Quality = "draft" | "normal" | "high";
/** The version that a PDF claims, or the standard for archives, accessibility or print shops that it keeps to. */
export type PdfVersion = "1.4" | "1.5" | "1.6" | "1.7" | "a-1b" | "a-2b" | "a-3b" | "ua-1" | "x-4";

/** A job's settings, after negotiation with its destination. */
export interface JobSettings {
  /** Dots per inch of a raster, and of what a vector format must rasterize. */
  readonly resolution: Resolution;
  /** The colours that may be used. */
  readonly colorMode: ColorMode;
  /** How tones become dots, where an ink has one bit. */
  readonly halftone: Halftone;
  /** In "cmyk", whether each ink has one bit. */
  readonly screensInks?: boolean;
  /** The rows of clustered dots to an inch. */
  readonly screenFrequency?: number;
  /** What a tone of 50% gains on paper, which is made up for. */
  readonly dotGain?: number;
  /** Whether each page that is sent is the plate of one ink. */
  readonly separations?: boolean;
  /** The press whose inks colours are turned into, if the job has a use for one. */
  readonly press?: PressSetting;
  /** That of the output's name, in lower case and without its dot. */
  readonly suffix?: string;
  /** Whether edges are antialiased. */
  readonly antialias: boolean;
  /** Whether sheets are printed on both sides. */
  readonly duplex: Sides;
  /** The copies that the format or the destination must ask for. It is 1 when Platen has repeated the pages. */
  readonly copies: number;
  /** Whether each of those copies is finished before the next starts. */
  readonly collate: boolean;
  /** The document's name. */
  readonly title?: string;
  /** The program that made the document. */
  readonly creator?: string;
  /** The language of the text, as a BCP 47 tag. */
  readonly language?: string;
  /** The language to state if neither the job nor its inputs have one. */
  readonly defaultLanguage?: string;
  /** The print quality to request. */
  readonly quality?: Quality;
  /** The kind of paper, as an IPP keyword such as "labels". */
  readonly paperType?: string;
  /** For PDF. */
  readonly pdfVersion: PdfVersion;
  /** The files to embed in a PDF. */
  readonly attachments?: readonly Attachment[];
  /** The XML that makes a PDF an e-invoice. */
  readonly eInvoice?: Uint8Array;
  /** Whether it goes to a printer, which needs only what shows on paper. */
  readonly forPrinter: boolean;
  /** What locks a PDF. With `false` it stays open, and with none it is locked if an input was. */
  readonly outputPassword?: string | false;
  /** Whether a vector format draws text as outlines, with no fonts. */
  readonly textAsOutlines: boolean;
  /** For ZPL and ESC/POS. */
  readonly thermal?: ThermalOptions;
  /** What the printer asks of a raster. A file has none of these. */
  readonly raster: {
    /** False if "mono" must be sent as grey. */
    readonly takesOneBit?: boolean;
    /** The rows in a PCLm strip. */
    readonly stripRows?: number;
    /** How PCLm strips are compressed. */
    readonly compression?: "deflate" | "run-length";
  };
}

/** The bands that a raster format wants. */
export interface RasterRequest {
  /** The default follows the job's colour mode: "rgb8", "gray8", "black1" or "cmyk8". */
  readonly pixelFormat?: Exclude<PixelFormat, "rgba8">;
  /** The default is "plain". */
  readonly encoding?: BandEncoding;
  /** Deflates harder, for a slow line. */
  readonly compact?: boolean;
  /** The rows in each band but the last. */
  readonly stripRows?: number;
  /**
   * Whether the raster lies as the paper feeds: a landscape page is turned, and a back is flipped as the printer needs.
   */
  readonly asFed?: boolean;
  /** The pixels that a row must have, for a page that has so many. The page is centred in them. */
  rowPixels?(width: number): number;
}

/** Where a page of a PDF lies on a sheet. */
export interface PlacedPdfPage extends PdfPage {
  /** From its own points to the sheet's. */
  readonly transform: Transform;
  /** What its clips leave of it, on the sheet. */
  readonly visible: Rect;
}

/** One side of a sheet, in the order of sending. */
export interface OutputPage {
  /** Its place among the pages that were painted, from 1. Its copies have the same. */
  readonly number: number;
  /** Its size and orientation. */
  readonly layout: PageLayout;
  /** Where it is trimmed, in a job with `bleed` or `marks`. */
  readonly boxes?: PageBoxes;
  /** In separations, the name of the ink whose plate it is. */
  readonly plate?: string;
  /** What is on it, from the paper's top left corner. */
  readonly picture: Picture;
  /** Whether anything on it is painted in a blend mode other than normal. */
  readonly blends: boolean;
  /** The pages of PDFs that it shows, and where. */
  readonly pdfPages: readonly PlacedPdfPage[];
  /** The tray, as an IPP keyword such as "tray-2". */
  readonly paperSource: string | undefined;
  /** How many pages are sent in all, if that was known before the first. */
  readonly total: number | undefined;
  /** The size of its raster. */
  readonly pixels: Size;
  /** The layout of its raster's pixels. */
  readonly pixelFormat: Exclude<PixelFormat, "rgba8">;
  /** The axes along which its raster is mirrored, as a back may be. */
  readonly mirrored: { readonly x: boolean; readonly y: boolean };
  /** Its raster from top to bottom. Read it once, before the next page's. */
  readonly bands: AsyncIterable<Band>;
  /** Draws it through a paint engine, in the job's colour mode and resolution. */
  play(engine: PaintEngine): Promise<void>;
  /** Tells the job of something on it that came out differently. In a strict job, it throws. */
  warn(warning: Warning): void;
}

/** Turns pages into bytes. */
export interface PageFormat {
  /** Its media type, such as "image/pwg-raster". */
  readonly mediaType: string;
  /** Whether a file holds only one page. `write` is then called for each. */
  readonly onePage?: boolean;
  /** Whether it can ask the printer for copies, so that Platen need not repeat the pages. */
  readonly makesCopies?: boolean;
  /** Says which bands it wants, so that later pages can be rasterized while it writes. It may refuse by throwing. */
  raster?(settings: JobSettings): RasterRequest;
  /** Gives the bytes of a document that has at least one page. */
  write(pages: AsyncIterable<OutputPage>, settings: JobSettings): AsyncIterable<Uint8Array>;
}

/** A format of Platen's own. A program's may keep its pages, so they are left to the collector. */
export interface OwnFormat extends PageFormat {
  /** It reads no page, and no band of runs, after asking for the next. Their memory is then reused. */
  readonly readsOnce?: boolean;
}

/** A built-in format's own part. Each of them reads its pages once. */
export type FormatWriter = Omit<PageFormat, "mediaType">;
