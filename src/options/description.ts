// What a job would be like, as `describe()` and a dry run tell it.
import type { Warning } from "../base/errors.ts";
import type { JobSettings, OutputPage } from "./format.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Resolution } from "../base/page/resolution.ts";

/** How a job's two passes go. */
export interface ManualDuplex {
  /** The edge that a sheet turns over when it is read. */
  readonly edge: "long-edge" | "short-edge";
  /** The one pass that is made, if it is only one. */
  readonly side: "fronts" | "backs" | undefined;
  /** Whether sheets land face up. */
  readonly isBinFaceUp: boolean;
  /** The face of the paper in the tray that gets printed. */
  readonly feedFace: "up" | "down";
  /** How to put the stack back, in plain words. */
  readonly instructions: string;
}

/** What a job would be like. */
export interface JobDescription extends Omit<JobSettings, "outputPassword" | "attachments" | "eInvoice" | "press"> {
  /** The media type of the document. */
  readonly contentType: string;
  /** The name of the printer that it goes to, or else its address. */
  readonly printer?: string;
  /** The first page's layout, with the printer's minimum margins. */
  readonly layout: PageLayout;
  /** The order of sending. */
  readonly pageOrder: "first-page-first" | "last-page-first";
  /** Whether the destination or the format makes the copies. If not, Platen repeats the pages. */
  readonly makesCopies: boolean;
  /** How its two passes go, if it is in manual duplex. */
  readonly manualDuplex?: ManualDuplex;
  /** The resolutions that the destination takes. It is undefined if any will do. */
  readonly supportedResolutions: readonly Resolution[] | undefined;
  /** Why the destination made each choice. */
  readonly reasons: readonly string[];
  /** The IPP attributes that a printer would be sent, by name. A collection is an object. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** The requested options that cannot be met. */
  readonly warnings: readonly Warning[];
}

/** Takes the pages of a dry run, in the place of its format. */
export interface DryRun {
  /** Gets each side in the order of sending, with what the job is like. It may keep them. */
  onPage(page: OutputPage, job: JobDescription): unknown;
}
