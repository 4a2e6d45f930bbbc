// The built-in formats. The suffix rule, the help and the choice for a printer all read this table.
import type { ColorMode, PageFormat } from "./format.ts";
import type { ThermalOptions } from "./thermal.ts";

/** The name of a built-in format. */
export type FormatName =
  | "pdf"
  | "raster-pdf"
  | "ps"
  | "svg"
  | "pwg"
  | "urf"
  | "pclm"
  | "pcl"
  | "png"
  | "tiff"
  | "jpeg"
  | "pnm"
  | "platen"
  | "zpl"
  | "escpos";

/** What there is to know of a built-in format without loading it. */
export interface FormatInfo {
  /** Its value for the option `format`. */
  readonly name: FormatName;
  /** What people call it. */
  readonly title: string;
  /** Its media type, such as "image/pwg-raster". */
  readonly mediaType: string;
  /** The endings of file names that choose it, without their dot. */
  readonly suffixes: readonly string[];
  /** Whether printers take it. */
  readonly isForPrinters: boolean;
}

interface Row extends Pick<FormatInfo, "title" | "mediaType" | "suffixes"> {
  /**
   * Its place in the choice for a printer, and for a CUPS queue, from 1. With none, it goes only on request.
   *
   * A raster leaves a printer nothing to misread. Several list PWG and print it badly, so URF leads. But what a queue
   * says about rasters is not what its printer needs.
   */
  readonly ranks?: { readonly device?: number; readonly queue?: number };
  readonly thermal?: ThermalTraits;
  /** Whether it can be in CMYK. */
  readonly hasCmyk?: boolean;
  /** The colour mode that each of its suffixes stands for, if they differ. */
  readonly modes?: Readonly<Record<string, ColorMode>>;
  /** Whether a file may as well hold one page as many. */
  readonly mayBeNumbered?: boolean;
}

/** A format for thermal printers has only black and white, and 203 dpi by default. */
export interface ThermalTraits {
  /** The default. */
  readonly pageSize: string;
  readonly options: readonly (keyof ThermalOptions)[];
  /** Whether the head is narrower than the paper. */
  readonly hasMargins?: boolean;
}

const ROWS: Readonly<Record<FormatName, Row>> = {
  "pdf": {
    title: "PDF",
    mediaType: "application/pdf",
    suffixes: ["pdf"],
    ranks: { device: 3, queue: 1 },
    hasCmyk: true,
  },
  "raster-pdf": {
    title: "raster PDF",
    mediaType: "application/pdf",
    suffixes: [],
    ranks: {},
    hasCmyk: true,
  },
  "ps": {
    title: "PostScript",
    mediaType: "application/postscript",
    suffixes: ["ps"],
    ranks: { device: 5, queue: 5 },
    hasCmyk: true,
  },
  "svg": {
    title: "SVG",
    mediaType: "image/svg+xml",
    suffixes: ["svg"],
  },
  "pwg": {
    title: "PWG Raster",
    mediaType: "image/pwg-raster",
    suffixes: ["pwg", "ras"],
    ranks: { device: 2, queue: 3 },
    hasCmyk: true,
  },
  "urf": {
    title: "URF",
    mediaType: "image/urf",
    suffixes: ["urf"],
    ranks: { device: 1, queue: 2 },
    hasCmyk: true,
  },
  "pclm": {
    title: "PCLm",
    mediaType: "application/PCLm",
    suffixes: ["pclm"],
    ranks: { device: 4, queue: 4 },
  },
  "pcl": {
    title: "PCL 5",
    mediaType: "application/vnd.hp-PCL",
    suffixes: ["pcl"],
    ranks: { device: 7 },
  },
  "png": {
    title: "PNG",
    mediaType: "image/png",
    suffixes: ["png"],
  },
  "tiff": {
    title: "TIFF",
    mediaType: "image/tiff",
    suffixes: ["tiff", "tif"],
    hasCmyk: true,
    mayBeNumbered: true,
  },
  "jpeg": {
    title: "JPEG",
    mediaType: "image/jpeg",
    suffixes: ["jpg", "jpeg"],
    ranks: { device: 8 },
  },
  "pnm": {
    title: "PNM",
    mediaType: "image/x-portable-anymap",
    suffixes: ["pnm", "pbm", "pgm", "ppm", "pam"],
    hasCmyk: true,
    modes: { pbm: "mono", pgm: "gray", ppm: "color" },
    mayBeNumbered: true,
  },
  "platen": {
    title: ".platen",
    mediaType: "application/x-platen",
    suffixes: ["platen"],
    hasCmyk: true,
  },
  "zpl": {
    title: "ZPL",
    mediaType: "application/vnd.zebra-zpl",
    suffixes: ["zpl"],
    ranks: { device: 6, queue: 6 },
    thermal: { pageSize: "4x6in", options: ["darkness", "printSpeed", "mediaTracking", "cut"] },
  },
  "escpos": {
    title: "ESC/POS",
    mediaType: "application/vnd.epson.escpos",
    suffixes: ["escpos"],
    ranks: {},
    thermal: { pageSize: "roll-80mm", options: ["cut", "feed", "openDrawer"], hasMargins: true },
  },
};

export const PCL_RESOLUTIONS: readonly number[] = [75, 100, 150, 200, 300, 600, 1200];

export const FORMAT_NAMES = Object.keys(ROWS) as readonly FormatName[];
export const DEFAULT_FORMAT: FormatName = "pdf";

/** The built-in formats. */
export const formats: readonly FormatInfo[] = Object.freeze(FORMAT_NAMES.map((name) => {
  const { title, mediaType, suffixes, ranks } = ROWS[name];
  return Object.freeze({ name, title, mediaType, suffixes, isForPrinters: ranks !== undefined });
}));

export function mediaTypeOf(format: FormatName | PageFormat): string {
  return (typeof format === "string" ? ROWS[format] : format).mediaType;
}

export function thermalTraitsOf(format: FormatName | PageFormat | undefined): ThermalTraits | undefined {
  return typeof format === "string" ? ROWS[format].thermal : undefined;
}

export function traitsOf(format: FormatName): Pick<Row, "hasCmyk" | "modes" | "mayBeNumbered"> {
  return ROWS[format];
}

export function formatOfSuffix(suffix: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => ROWS[name].suffixes.includes(suffix.toLowerCase()));
}

/** The formats to offer, the best first. */
export function formatsFor(taker: "device" | "queue"): FormatName[] {
  const rankOf = (name: FormatName): number => ROWS[name].ranks?.[taker] ?? 0;
  return FORMAT_NAMES.filter(rankOf).sort((a, b) => rankOf(a) - rankOf(b));
}
