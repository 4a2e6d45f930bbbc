// A Printer's options, and their checking.
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkNumber,
  checkText,
  optionError,
} from "../base/check.ts";
import { ArgumentError, type Warning } from "../base/errors.ts";
import type { ColorMode, PageFormat, PdfVersion, Quality, Sides } from "./format.ts";
import { FORMAT_NAMES, type FormatName } from "./formats.ts";
import { THERMAL_CHECKS, type ThermalOptions } from "./thermal.ts";
import { isOutputStream, type OutputStream } from "../host/streams.ts";
import { jobLimits, limitError, type Limits } from "../base/limits.ts";
import { withLimitsOf } from "./limits.ts";
import { type MarginsLike, type Orientation, toMargins } from "../base/page/page-layout.ts";
import { PageSize, type PageSizeLike } from "../base/page/page-size.ts";
import { type Resolution, toResolution } from "../base/page/resolution.ts";
import { INK_CHECKS, type InkOptions } from "../devices/ink-options.ts";
import { type Length, toPoints } from "../base/geometry/length.ts";
import { checkLanguage } from "../text/language.ts";
import type { Destination } from "./destination.ts";
import type { DryRun } from "./description.ts";
import { DECORATION_CHECKS, type DecorationOptions } from "./decorations.ts";
import { OFFICE_CHECKS, type OfficeOptions } from "./office.ts";
import { PageRange } from "./page-range.ts";
import { ATTACHMENT_CHECKS, type AttachmentOptions } from "./attachments.ts";

/** What a printer needs done to the raster of each sheet's back. */
export type BackSide = "normal" | "flipped" | "rotated" | "manual-tumble";

/** What may change from one page to the next. A `PageLayout` fits too. */
export interface PageOptions {
  /** The default is the printer's paper, and in a file A4. */
  readonly pageSize?: PageSizeLike;
  /** The default is "portrait". */
  readonly orientation?: Orientation;
  /** The default is 10 mm, or 0 on paper up to 4.25 in wide. They are never less than the printer's minimum. */
  readonly margins?: MarginsLike;
  /** Puts the origin at the paper's corner, whatever the margins. */
  readonly fullPage?: boolean;
  /** The tray, as an IPP keyword such as "tray-2" or "manual". */
  readonly paperSource?: string;
}

/** How far a job has come. */
export interface Progress {
  /** Pages that the program has finished painting. */
  readonly painted: number;
  /** Pages whose bytes the destination has taken, copies and blank backs included. */
  readonly sent: number;
  /** Pages that will be sent in all, once that is known. */
  readonly total: number | undefined;
  /** Bytes that the destination has taken. */
  readonly bytes: number;
}

/** A job's requested options. With no `output`, the result has the bytes. */
export interface PrinterOptions
  extends PageOptions, AttachmentOptions, DecorationOptions, InkOptions, OfficeOptions, ThermalOptions {
  /**
   * A path or file URL, "-" for standard output, a stream, or a `Destination`. In the name of a one-page format's
   * file, `%d` is the page's number from 1.
   */
  readonly output?: string | URL | OutputStream | Destination;
  /**
   * An ipp://, ipps:// or socket:// URI, a printer's name, or "default". With `printProgram`, it is that program's name
   * for it.
   */
  readonly printer?: string;
  /** The login for a printer that asks for one. It may be given in the URI instead. */
  readonly credentials?: Credentials;
  /** Lets a password or a PIN cross the network to a printer that has no TLS. */
  readonly allowPlaintext?: boolean;
  /** The SHA-256 fingerprint of a printer's new certificate, to trust from now on. */
  readonly trustCertificate?: string;
  /** In milliseconds: how long a printer may be silent or busy without a reason. The default is 20,000. */
  readonly timeout?: number;
  /** A program that reads the document on its standard input, such as "lp", or a list of it and its arguments. */
  readonly printProgram?: string | readonly string[];
  /** The argument by which `printProgram` is told the `printer`. The default is "-d" for lp, and else "-P". */
  readonly printerSelectionOption?: string;
  /** The default follows the output's suffix, and is else PDF. */
  readonly format?: FormatName | PageFormat;
  /** The format to send if a printer takes it, and `format` is not given. */
  readonly preferredFormat?: FormatName;
  /** Dots per inch. "screen" is 96, and "high" is the printer's best or 1200, and "fax" is 204 × 196. The default is 600. */
  readonly resolution?: number | Resolution | "screen" | "high" | "fax";
  /** The default is "color". With "cmyk", each pixel or colour is four inks. */
  readonly colorMode?: ColorMode;
  /** Gives a grey page for each ink of each page, spots too. In "mono", or with a `halftone`, it has one bit. */
  readonly separations?: boolean;
  /** How far ink may run past the edge at which a page is trimmed. The default is a PDF's own, and else 0. */
  readonly bleed?: Length;
  /** Puts crop and registration marks around each page. A poster has its cut marks and labels unless this is false. */
  readonly marks?: boolean;
  /** Whether edges are antialiased. By default they are at resolutions below 600 dpi, except in "mono". */
  readonly antialias?: boolean;
  /** The most threads that paint the job at once. The default is the number of cores. */
  readonly threads?: number;
  /** "book" binds at the left of the first page, and "default" is the printer's setting. The default is "none". */
  readonly duplex?: Sides | "book" | "default";
  /** Overrides what the printer says that its backs need, for one that prints them upside down. */
  readonly backSide?: BackSide;
  /** The default is 1. */
  readonly copies?: number;
  /** Whether each copy is finished before the next starts. The default is true. */
  readonly collate?: boolean;
  /** The pages to print, such as "1-3,7,10-", "odd" or "even". They come in the document's order, once each. */
  readonly pages?: string;
  /** The order of sending. The default leaves the stack in reading order. */
  readonly pageOrder?: "first-page-first" | "last-page-first";
  /** The print quality. */
  readonly quality?: Quality;
  /** The kind of paper, as an IPP keyword such as "labels" or "photographic-glossy". */
  readonly paperType?: string;
  /** Where the sheets land, as an IPP keyword such as "face-down". The default is the printer's. */
  readonly outputBin?: string;
  /** Prints to the paper's edges, with no margins by default. The printer may enlarge and crop the page a little. */
  readonly borderless?: boolean;
  /** The document's name. */
  readonly title?: string;
  /** The program that made the document. */
  readonly creator?: string;
  /** The language of the text, as a BCP 47 tag such as "de". A PDF states it, and documents hyphenate by it. */
  readonly language?: string;
  /** The language where neither `language` nor the input states one, such as that of the user's locale. */
  readonly defaultLanguage?: string;
  /** The paper where neither `pageSize`, the printer nor the input decides it. The default is A4. */
  readonly defaultPageSize?: PageSizeLike;
  /** "1.7" by default, or a standard: "a-1b", "a-2b" or "a-3b" for PDF/A, "ua-1" for PDF/UA, "x-4" for PDF/X. */
  readonly pdfVersion?: PdfVersion;
  /** Locks a PDF, with AES-256. The default is the password of a locked input, and `false` leaves the PDF open. */
  readonly outputPassword?: string | false;
  /** Draws text in a vector format as outlines, with no fonts. It can then not be searched. */
  readonly textAsOutlines?: boolean;
  /** Aborts the job when it fires. */
  readonly signal?: AbortSignal;
  /** Called after each page is painted, and after each is sent. */
  readonly onProgress?: (progress: Progress) => void;
  /** Called once for each warning, as it arises. */
  readonly onWarning?: (warning: Warning) => void;
  /** Called once with the full path of each file that the job reads or looks for, such as a document's images. */
  readonly onRead?: (path: string) => void;
  /**
   * Awaited just before the job leaves, and again if a PDF that the printer refused goes as a raster. If the job fails
   * before that, nothing of it was printed or written.
   */
  readonly onSend?: () => unknown;
  /** Limits for this job alone, in the place of the process's. */
  readonly limits?: Partial<Limits>;
  /** Makes any warning an error, which stops the job. */
  readonly strict?: boolean;
  /** Runs the whole job, but sends and writes nothing. The result has its `description`. */
  readonly dryRun?: boolean | DryRun;
}

/** In milliseconds. A longer timer fires at once. */
const MAX_TIMER = 2 ** 31 - 1;

/** In points. */
const MAX_BLEED = 144;

type Check = (name: string, value: never) => unknown;

const oneOf = (...choices: readonly string[]): Check => (name, value) => checkChoice(name, value, choices);
const must = (isRight: (value: never) => boolean, expected: string): Check => (name, value) => {
  if (!isRight(value)) throw optionError(name, value, expected);
};
const isWord = (value: unknown): boolean => typeof value === "string" && value !== "" && !value.includes("\0");
const callback = must((value) => typeof value === "function", "a function");

const PAGE_CHECKS: Readonly<Record<keyof PageOptions, Check>> = {
  pageSize: (_, value) => PageSize.from(value),
  orientation: oneOf("portrait", "landscape"),
  margins: (_, value) => toMargins(value),
  fullPage: checkBoolean,
  paperSource: checkText,
};

const CHECKS: Readonly<Record<keyof PrinterOptions, Check>> = {
  ...PAGE_CHECKS,
  ...ATTACHMENT_CHECKS,
  ...DECORATION_CHECKS,
  ...INK_CHECKS,
  ...OFFICE_CHECKS,
  ...THERMAL_CHECKS,
  output: must(
    (value: Partial<Destination>) =>
      (typeof value === "string" && value !== "") || value instanceof URL || isOutputStream(value) ||
      typeof value?.send === "function",
    'a path, "-", a stream or a Destination',
  ),
  printer: must(isWord, 'an ipp://, ipps:// or socket:// URI, a printer\'s name, or "default"'),
  credentials(name, value: Partial<Credentials>) {
    if (typeof value?.username === "string" && typeof value.password === "string") return;
    // The value is not shown, since it may hold a password.
    throw new ArgumentError("invalid-option", `${name} must be { username, password }, both strings.`);
  },
  allowPlaintext: checkBoolean,
  trustCertificate: must(
    (value) => typeof value === "string" && /^(sha-?256:)?([\da-f]{2}:?){32}$/i.test(value),
    "a SHA-256 fingerprint of 64 hexadecimal digits",
  ),
  timeout: (name, value) => checkNumber(name, value, 1, MAX_TIMER),
  printProgram: must(
    (value) => isWord([value].flat()[0]) && [value].flat().every((word) => word === "" || isWord(word)),
    "a program, or a list of it and its arguments",
  ),
  printerSelectionOption: must(isWord, 'an argument such as "-d"'),
  format: (name, value: Partial<PageFormat>) =>
    (typeof value?.write === "function" && checkText("A format's mediaType", value.mediaType)) ||
    checkChoice(name, value, FORMAT_NAMES),
  preferredFormat: (name, value) => checkChoice(name, value, FORMAT_NAMES),
  resolution: (_, value) => Object.hasOwn(NAMED_RESOLUTIONS, value) || toResolution(value),
  colorMode: oneOf("color", "gray", "mono", "cmyk"),
  separations: checkBoolean,
  bleed(name, value) {
    if (!(toPoints(value) >= 0 && toPoints(value) <= MAX_BLEED)) {
      throw optionError(name, value, "a length from 0 to 2 inches");
    }
  },
  marks: checkBoolean,
  antialias: checkBoolean,
  threads: (name, value) => checkInteger(name, value, 1),
  duplex: oneOf("none", "long-edge", "short-edge", "book", "default"),
  backSide: oneOf("normal", "flipped", "rotated", "manual-tumble"),
  copies(name, value) {
    if (checkInteger(name, value, 1) > jobLimits().copies) {
      throw limitError("copies", `The job asks for ${value} copies`);
    }
  },
  collate: checkBoolean,
  pages: (name, value) => new PageRange(checkText(name, value)),
  pageOrder: oneOf("first-page-first", "last-page-first"),
  quality: oneOf("draft", "normal", "high"),
  paperType: checkText,
  outputBin: checkText,
  borderless: checkBoolean,
  title: checkText,
  creator: checkText,
  language: (_, language) => checkLanguage(language),
  defaultLanguage: (_, language) => checkLanguage(language),
  defaultPageSize: PAGE_CHECKS.pageSize,
  pdfVersion: oneOf("1.4", "1.5", "1.6", "1.7", "a-1b", "a-2b", "a-3b", "ua-1", "x-4"),
  outputPassword(name, value) {
    if (value === false || isWord(value)) return;
    // The value is not shown, since it may be a password.
    throw new ArgumentError("invalid-option", `${name} must be a password that is not empty, or false.`);
  },
  textAsOutlines: checkBoolean,
  signal: must((value) => (value as unknown) instanceof AbortSignal, "an AbortSignal"),
  onProgress: callback,
  onWarning: callback,
  onRead: callback,
  onSend: callback,
  // They are checked first, since other checks go by them.
  limits(): void {},
  strict: checkBoolean,
  dryRun: must(
    (value: boolean | Partial<DryRun>) => typeof value === "boolean" || typeof value?.onPage === "function",
    "true, false or { onPage }",
  ),
};

export const PRINTER_OPTION_NAMES: readonly string[] = Object.keys(CHECKS);

/** Gives a copy without the options that are `undefined`. */
function checked<Options extends object>(owner: string, options: Options, checks: Record<string, Check>): Options {
  checkKeys(owner, options, Object.keys(checks));
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) checks[name](name, value as never);
  return Object.fromEntries(given) as Options;
}

export function checkPrinterOptions(options: PrinterOptions): PrinterOptions {
  const given = withLimitsOf(options, () => checked("Printer", options, CHECKS));
  if (given.output === undefined || (given.printer ?? given.printProgram) === undefined) return given;
  throw optionError("output, beside a printer or a print program,", given.output, "only one destination");
}

export function checkPageOptions(options: PageOptions): PageOptions {
  return checked("A page", options, PAGE_CHECKS);
}

/** Who to log in as, at a printer that asks. */
export interface Credentials {
  /** The user's name. Jobs are sent under it too. */
  readonly username: string;
  /** It never appears in a message. */
  readonly password: string;
}

const NAMED_RESOLUTIONS = { screen: 96, high: 1200, fax: { x: 204, y: 196 } };

export function resolutionFor({ resolution = 600 }: PrinterOptions): Resolution {
  return toResolution(typeof resolution === "string" ? NAMED_RESOLUTIONS[resolution] : resolution);
}
