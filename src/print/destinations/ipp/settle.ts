// Settles a job's wishes against a printer's capabilities. It is pure: nothing here talks to the printer.
import type { Capabilities } from "../../../ipp/capabilities.ts";
import type { Attributes } from "../../../ipp/message.ts";
import type { PageSize } from "../../../page/page-size.ts";
import type { Delivery, Paper, Settlement } from "../../destination.ts";
import { bookEdge, layoutFor } from "../../layout.ts";
import type { PrinterOptions } from "../../options.ts";
import { Decisions } from "./decisions.ts";
import { chooseFormat } from "./format.ts";
import { choosePageSize, mediaAttribute, paperFor } from "./paper.ts";
import { chooseColorMode, chooseQuality, chooseResolution } from "./rendering.ts";
import { chooseCopies, choosePageOrder, chooseSides } from "./stack.ts";

/** A settlement, with what the request needs. */
export interface IppSettlement extends Settlement {
  /** IPP's `document-format`, in the printer's spelling. */
  readonly documentFormat: string;
  readonly compression: "gzip" | undefined;
  /** The job group of the request. */
  jobAttributes(firstPage: Delivery["firstPage"]): Attributes;
  /** The operations that the printer has. */
  readonly operations: readonly number[];
}

/** @throws {PrinterError} If neither the printer nor Platen can meet a wish. */
export function settleJob(wishes: PrinterOptions, capabilities: Capabilities): IppSettlement {
  const job = new Decisions(wishes, capabilities);
  const { turnsClockwise } = capabilities;
  const chosen = chooseFormat(job);
  const { format, mediaType: documentFormat, raster } = chosen;
  const resolution = chooseResolution(job, chosen);
  const colorMode = chooseColorMode(job, chosen);
  const isUrfOrPwg = format === "urf" || format === "pwg";
  const pageSize = choosePageSize(job, isUrfOrPwg);
  const paper = (size: PageSize): Paper => paperFor(job, size);
  // Platen's usual margins would put a white border on a borderless print.
  const margins = wishes.margins ?? (wishes.borderless ? 0 : undefined);
  const layout = layoutFor({ ...wishes, pageSize, margins }, { paper, turnsClockwise });
  const sides = chooseSides(job, chosen, bookEdge(layout, { paper }));
  const makesCopies = chooseCopies(job, chosen);
  const pageOrder = choosePageOrder(job, chosen);
  const quality = chooseQuality(job);
  job.request("print-scaling", "none");
  // CUPS spools a compressed document as it is, and cannot print it without a filter that may not be installed.
  const takesGzip = capabilities.compressions.includes("gzip") && !capabilities.isQueue;
  const compression = isUrfOrPwg && takesGzip ? "gzip" : undefined;

  const jobAttributes = (first: Delivery["firstPage"]): Attributes =>
    new Map([...mediaAttribute(job, first.layout.pageSize, first.paperSource), ...job.attributes]);
  const attributes = { "document-format": documentFormat, ...compression && { compression } };
  return {
    options: { format, resolution, colorMode, pageSize, margins, pageOrder, quality, ...sides },
    makesCopies,
    resolutions: raster?.resolutions,
    turnsClockwise,
    raster: {
      takesOneBit: raster?.colorModes.includes("mono"),
      stripRows: raster?.stripRows,
      compression: raster?.compression,
    },
    warnings: job.warnings,
    paper,
    reasons: job.reasons,
    attributes: { ...attributes, ...plain(jobAttributes({ layout, paperSource: wishes.paperSource })) },
    documentFormat,
    compression,
    jobAttributes,
    operations: capabilities.operations,
  };
}

/** Each of a request's attributes has one value. */
function plain(attributes: Attributes): Record<string, unknown> {
  return Object.fromEntries(
    Array.from(attributes, ([name, [{ value }]]) => [name, value instanceof Map ? plain(value) : value]),
  );
}
