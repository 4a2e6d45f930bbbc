// The seam for where a document goes.
import type { Warning } from "../base/errors.ts";
import type { JobSettings } from "./format.ts";
import type { FormatName } from "./formats.ts";
import type { PrintJob } from "./print-job.ts";
import type { Margins, PageLayout } from "../base/page/page-layout.ts";
import type { PageSize } from "../base/page/page-size.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { PrinterOptions } from "./printer.ts";

/** A sheet as a printer takes it. */
export interface Paper {
  /** Its size as it feeds. If that is the size asked for turned by 90°, pages are turned to fit. */
  readonly pageSize: PageSize;
  /** Where the printer cannot reach, in points, on the sheet as it feeds. */
  readonly minimumMargins: Margins;
}

/** What a printer says of the PDFs that it takes. */
export interface PdfLimits {
  /** The size of the largest. */
  readonly bytes: number | undefined;
  /** The newest version, such as 1.7. */
  readonly version: number | undefined;
  /** The raster that it takes instead, if any. */
  readonly raster: FormatName | undefined;
}

/** A destination's answer to a job's requested options. */
export interface Settlement {
  /** Options that replace the job's own. */
  readonly options?: PrinterOptions;
  /** The name of the printer, or else its address. */
  readonly printer?: string;
  /** Whether it makes the copies itself, so that Platen must not repeat the pages. */
  readonly makesCopies?: boolean;
  /** The resolutions that it takes, unless it takes every resolution. */
  readonly resolutions?: readonly Resolution[];
  /** Whether a landscape page is turned clockwise into its raster, and not anticlockwise. */
  readonly turnsClockwise?: boolean;
  /** What it asks of a raster. */
  readonly raster?: JobSettings["raster"];
  /** The requested options that it could not meet. */
  readonly warnings?: readonly Warning[];
  /** Why each choice was made, in a sentence each. */
  readonly reasons?: readonly string[];
  /** Whether it sends the whole document once for each copy, which then must ask for no copies itself. */
  readonly repeatsJob?: boolean;
  /** The PDFs that it takes, and the format to send in the place of any other. */
  readonly pdfLimits?: PdfLimits;
  /** The attributes of the request, once the first page is known. */
  attributesFor?(delivery: Pick<Delivery, "firstPage" | "cover">): Readonly<Record<string, unknown>>;
  /** Gives its paper of a size, and throws if it has none. */
  paper?(pageSize: PageSize): Paper;
  /** What sends this job, if that is not the destination itself. It can keep what was learned during negotiation. */
  readonly sender?: Sender;
}

/** A document on its way. */
export interface Delivery {
  /** The media type of the bytes. */
  readonly contentType: string;
  /** The job's settings. */
  readonly settings: JobSettings;
  /** Fires when the job is aborted or has failed. Nothing of it should then be kept. */
  readonly signal: AbortSignal;
  /** The layout and tray of the first page. They are known once the first bytes have come. */
  readonly firstPage: { readonly layout: PageLayout; readonly paperSource: string | undefined };
  /** The layout of the page that is read first, which may be sent last. It is known from then on too. */
  readonly cover?: PageLayout;
  /** Adds a warning to the job. Under `strict` it throws. */
  warn(warning: Warning): void;
}

/** What a destination adds to a job's result. */
export interface Receipt {
  /** The document, if it was kept in memory. */
  readonly bytes?: Uint8Array<ArrayBuffer>;
  /** Its jobs at a printer, if it went to one. A finished copy or a pass may each take their own. */
  readonly jobs?: readonly PrintJob[];
}

/** What takes a job's bytes. */
export interface Sender {
  /**
   * Takes a document's bytes as they are made. `begin()` waits until it asks for the first. If the job fails, reading
   * them throws: clean up, and let the error pass.
   */
  send(document: AsyncIterable<Uint8Array>, delivery: Delivery): Promise<Receipt | void>;
  /** Takes a document for each page of a one-page format. Without it, such a job can have only one page. */
  sendEach?(documents: AsyncIterable<AsyncIterable<Uint8Array>>, delivery: Delivery): Promise<Receipt | void>;
}

/** Where a document goes. */
export interface Destination extends Sender {
  /** Says what it can do with a job's requested options, before any page is painted. It may refuse by throwing. */
  settle?(requested: PrinterOptions, signal: AbortSignal): Settlement | Promise<Settlement>;
}

export interface OwnDelivery extends Delivery {
  /** Resolves once the job's caller knows that the job is about to leave. */
  beforeSending(): Promise<void>;
}

/** A sender of Platen's own. A program's may keep the parts of a document, so their memory is never reused. */
export interface OwnSender {
  /** It reads no part after asking for the next. */
  readonly readsOnce?: boolean;
  /** It awaits `beforeSending` itself. A job leaves by any other sender with its first bytes. */
  readonly saysWhenSending?: boolean;
  send(document: AsyncIterable<Uint8Array>, delivery: OwnDelivery): Promise<Receipt | void>;
  sendEach?(documents: AsyncIterable<AsyncIterable<Uint8Array>>, delivery: OwnDelivery): Promise<Receipt | void>;
}
