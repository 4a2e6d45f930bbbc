// Resolves a job's requested options against a printer's capabilities. It is pure: nothing here talks to the printer.
import type { PdfVersion } from "../../../options/format.ts";
import type { Capabilities } from "../capabilities.ts";
import { FINISHING_NAMES } from "../finishings.ts";
import type { Attributes, IppValue } from "../message.ts";
import type { PageLayout } from "../../../base/page/page-layout.ts";
import type { PageSize } from "../../../base/page/page-size.ts";
import type { Delivery, Paper, PdfLimits, Settlement } from "../../../options/destination.ts";
import { edgeFor } from "../../../options/paper.ts";
import type { PrinterOptions } from "../../../options/printer.ts";
import { Decisions } from "./decisions.ts";
import { chooseFinishing } from "./finishing.ts";
import { chooseFormat } from "./format.ts";
import { addFurther } from "./custom-attributes.ts";
import { chooseHolding, type Holding } from "./holding.ts";
import { choosePageSize, mediaAttribute, paperFor } from "./paper.ts";
import { pdfLimitsOf } from "./pdf-limits.ts";
import { chooseColorMode, chooseQuality, chooseResolution } from "./rendering.ts";
import { chooseCopies, choosePageOrder, chooseSides, mirroringOf } from "./stack.ts";

/** A settlement, with what the request needs. */
export interface IppNegotiation extends Settlement, Holding {
  /** IPP's `document-format`, in the printer's spelling. */
  readonly documentFormat: string;
  readonly compression: "gzip" | undefined;
  /** The job group of the request. `cover` is the page that is read first. */
  jobAttributes(firstPage: Delivery["firstPage"], cover?: PageLayout): Attributes;
  /** The operations that the printer has. */
  readonly operations: readonly number[];
}

/**
 * @throws {PrinterError} If neither the printer nor Platen can meet a request.
 */
export function negotiateJob(requested: PrinterOptions, capabilities: Capabilities): IppNegotiation {
  const job = new Decisions(requested, capabilities);
  const chosen = chooseFormat(job);
  const { format, mediaType: documentFormat, raster } = chosen;
  const resolution = chooseResolution(job, chosen);
  const colorMode = chooseColorMode(job, chosen);
  const isUrfOrPwg = format === "urf" || format === "pwg";
  const pageSize = choosePageSize(job, isUrfOrPwg);
  const finishing = chooseFinishing(job, raster !== undefined);
  const { turnsClockwise } = finishing;
  // Platen's default margins would put a white border on a borderless print.
  const margins = requested.margins ?? (requested.borderless ? 0 : undefined);
  const onPaper = { ...requested, pageSize, margins };
  const edge = edgeFor(onPaper, { paper: (size) => paperFor(job, size), turnsClockwise }, capabilities.defaultSides);
  const sides = chooseSides(job, chosen, edge);
  // A book of files may yet prove to be bound at the other edge.
  const mirrored = mirroringOf(job, chosen, requested.duplex === "book" ? ["long-edge", "short-edge"] : [edge]);
  const paper = (size: PageSize): Paper => paperFor(job, size, mirrored);
  const copying = chooseCopies(job, chosen, finishing.joinsSheets);
  const pageOrder = choosePageOrder(job, chosen);
  const quality = chooseQuality(job);
  const holding = chooseHolding(job);
  const pdfLimits = pdfLimitsOf(job);
  job.request("print-scaling", "none");
  addFurther(job);
  // CUPS spools a compressed document as it is, and cannot print it without a filter that may not be installed.
  const takesGzip = capabilities.compressions.includes("gzip") && !capabilities.isQueue;
  const compression = isUrfOrPwg && takesGzip ? "gzip" : undefined;

  const jobAttributes: IppNegotiation["jobAttributes"] = (first, cover = first.layout) => {
    const attributes = new Map([...mediaAttribute(job, first.layout.pageSize, first.paperSource), ...job.attributes]);
    const finishings = finishing.valuesFor(cover);
    return finishings ? attributes.set("finishings", finishings) : attributes;
  };
  const attributesFor: Settlement["attributesFor"] = ({ firstPage, cover }) => ({
    "document-format": documentFormat,
    ...compression && { compression },
    ...requested.user !== undefined && { "requesting-user-name": requested.user },
    ...requested.pin !== undefined && { "job-password": "(hidden)" },
    ...plain(jobAttributes(firstPage, cover)),
  });
  const pdfVersion = requested.pdfVersion ?? versionWithin(pdfLimits);
  return {
    options: { format, resolution, colorMode, pageSize, margins, pageOrder, quality, pdfVersion, ...sides },
    ...copying,
    ...holding,
    resolutions: raster?.resolutions,
    turnsClockwise,
    raster: {
      takesOneBit: raster?.colorModes.includes("mono"),
      stripRows: raster?.stripRows,
      compression: raster?.compression,
    },
    warnings: job.warnings,
    paper,
    pdfLimits,
    reasons: job.reasons,
    attributesFor,
    documentFormat,
    compression,
    jobAttributes,
    operations: capabilities.operations,
  };
}

function versionWithin({ version = Infinity }: PdfLimits): PdfVersion | undefined {
  return version < 1.7 ? `${Math.max(1.4, version)}` as PdfVersion : undefined;
}

/** Several values are a list. */
function plain(attributes: Attributes): Record<string, unknown> {
  const shown = (name: string, { value }: IppValue): unknown =>
    value instanceof Map ? plain(value) : name === "finishings" ? FINISHING_NAMES.get(value as number) : value;
  return Object.fromEntries(Array.from(attributes, ([name, list]) => {
    return [name, list.length === 1 ? shown(name, list[0]) : list.map((value) => shown(name, value))];
  }));
}
