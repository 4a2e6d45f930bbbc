// Resolves a job's options with its destination, into all that the job needs to run.
import { checkChoice, checkInteger, optionError } from "../base/check.ts";
import { ArgumentError, show } from "../base/errors.ts";
import type { JobSettings, OwnFormat, PageFormat, RasterRequest } from "../options/format.ts";
import {
  DEFAULT_FORMAT,
  FORMAT_NAMES,
  type FormatName,
  formatOfSuffix,
  thermalTraitsOf,
  traitsOf,
} from "../options/formats.ts";
import { loadFormat } from "../write/load.ts";
import { toPath } from "../host/files.ts";
import { DEPTHS } from "../base/pixel-format.ts";
import { isSoftByDefault } from "../raster/plan.ts";
import type { Delivery, OwnSender, Settlement } from "../options/destination.ts";
import { FilesRead } from "../options/files-read.ts";
import { edgeFor, layoutFor } from "../options/paper.ts";
import type { JobDescription } from "../options/description.ts";
import { isManual } from "../options/office.ts";
import { checkPrinterOptions, type PrinterOptions, resolutionFor } from "../options/printer.ts";
import { negotiateDestination } from "../send/choose.ts";
import type { Order } from "./page-order.ts";
import { unusedInFormat } from "../options/unused.ts";
import { negotiateThermal, thermalOptionsOf, withThermalDefaults } from "../options/thermal-defaults.ts";
import { paths } from "../host/paths.ts";
import { isNumbered } from "../send/numbered-path.ts";
import { JobWatch } from "./watch.ts";
import { inkSettingsFor } from "./plan-inks.ts";

/** The one description of a job. The Job runs it, and what formats, destinations and callers see are views of it. */
export interface JobPlan {
  /** The job's options, as the destination revised them. */
  readonly options: PrinterOptions;
  readonly settlement: Settlement;
  readonly sender: OwnSender;
  readonly format: OwnFormat;
  readonly settings: JobSettings;
  /** Absent for a vector format. */
  readonly raster: RasterRequest | undefined;
  readonly order: Order;
  readonly files: FilesRead;
  /** Whether a page with ink where the printer cannot reach moves or shrinks. If not, it gives a warning. */
  readonly movesIntoReach?: boolean;
  /** Whether its pages are the sheets of a poster, a booklet or n-up, which have their marks already. */
  readonly isImposed?: boolean;
}

export const PIXEL_FORMATS = { color: "rgb8", gray: "gray8", mono: "black1", cmyk: "cmyk8" } as const;

/** What follows a name's last dot is no suffix if it is a number or a word, as in "invoice.2025" or "tmp.x81KqZ0a". */
const SUFFIX = /^(?=.*[a-z])[a-z\d]{1,8}$/i;
const BAND_ENCODINGS: readonly NonNullable<RasterRequest["encoding"]>[] = [
  "plain",
  "runs",
  "deflate",
  "run-length",
  "png",
  "group4",
  "pcl",
];

export async function planJob(
  requested: PrinterOptions,
  signal: AbortSignal,
  files: FilesRead = new FilesRead(requested),
): Promise<JobPlan> {
  const watch = JobWatch.of(signal);
  watch?.pause();
  const { settlement: answer = {}, sender } = await negotiateDestination(requested, signal, files);
  watch?.resume();
  const revised = answer.options ? { ...requested, ...checkPrinterOptions(answer.options) } : requested;
  const options = withFormatDefaults(revised);
  const name = typeof options.format === "object" ? undefined : formatNameFor(options);
  const format = name ? await ownFormat(name, options) : options.format as PageFormat;
  const suffix = suffixOf(options.output).toLowerCase();
  const resolution = resolutionFor(options);
  const inks = await inkSettingsFor(options, name, { suffix, resolution });
  const traits = thermalTraitsOf(givenFormatOf(options));
  const { copies = 1, collate = true, title, creator, quality, paperType } = options;
  const warnings = [...answer.warnings ?? [], ...name ? unusedInFormat(requested, name, inks) : []];
  const settlement = negotiateThermal({ ...answer, warnings }, requested, traits);
  const forPrinter = (requested.printer ?? requested.printProgram) !== undefined;
  if (name && options.outputPassword && !forPrinter) checkLockable(name);
  const edge = edgeFor(options, settlement);
  const manual = edge !== "none" && isManual(options)
    ? (await loadManualDuplex()).planManualDuplex(options, edge)
    : undefined;
  const duplex = manual ? "none" : edge;
  const leavesCopies = !manual && (settlement.makesCopies ?? format.makesCopies ?? false);
  // Paper has no use for them.
  const attached = !forPrinter && (options.eInvoice !== undefined || options.attachments?.length)
    ? await (await import("./attach.ts")).settingsForAttachments(options, name)
    : undefined;
  const settings: JobSettings = {
    resolution,
    ...inks,
    ...name === "pnm" && { suffix },
    antialias: options.antialias ?? isSoftByDefault(resolution, inks.colorMode === "mono" || !!inks.screensInks),
    duplex,
    copies: leavesCopies && !settlement.repeatsJob ? copies : 1,
    collate,
    title,
    creator,
    language: options.language,
    ...options.defaultLanguage !== undefined && { defaultLanguage: options.defaultLanguage },
    quality,
    paperType,
    pdfVersion: options.pdfVersion ?? "1.7",
    ...attached,
    forPrinter,
    // A printer has nobody to ask for a password.
    outputPassword: forPrinter ? false : options.outputPassword,
    textAsOutlines: options.textAsOutlines ?? false,
    ...traits && { thermal: thermalOptionsOf(options) },
    raster: settlement.raster ?? {},
  };
  const order = {
    copies: leavesCopies ? 1 : copies,
    collate,
    isReversed: options.pageOrder === "last-page-first",
    isTwoSided: edge !== "none",
    manual,
  };
  const raster = checkRasterRequest(format.raster?.(settings), settings);
  if (inks.separations && !raster) {
    const message = `Separations are rasters, which the format ${name ?? format.mediaType} is not. Write TIFF or PDF.`;
    throw new ArgumentError("invalid-option", message);
  }
  return { options, settlement, sender, format, settings, raster, order, files };
}

/** A name with a place for the page's number asks for a file for each page. */
async function ownFormat(name: FormatName, { output }: PrinterOptions): Promise<OwnFormat> {
  const format = await loadFormat(name);
  const isPath = typeof output === "string" || output instanceof URL;
  return traitsOf(name).mayBeNumbered && isPath && isNumbered(toPath(output)) ? { ...format, onePage: true } : format;
}

function checkRasterRequest(request: RasterRequest | undefined, settings: JobSettings): RasterRequest | undefined {
  const { pixelFormat, encoding, stripRows } = request ?? {};
  if (pixelFormat !== undefined) checkChoice("pixelFormat", pixelFormat, Object.keys(DEPTHS));
  if (encoding !== undefined) checkChoice("encoding", encoding, BAND_ENCODINGS);
  if (stripRows !== undefined) checkInteger("stripRows", stripRows, 1);
  const pixels = pixelFormat ?? PIXEL_FORMATS[settings.colorMode];
  const isFit = encoding === "group4" ? pixels === "black1" : pixels !== "cmyk1" || encoding !== "runs";
  if (!isFit) throw optionError(`The encoding of "${pixels}"`, encoding, "another");
  if (settings.separations && DEPTHS[pixels] !== 1 && pixels !== "gray8") {
    throw optionError("The pixelFormat of separations", pixels, '"gray8" or "black1"');
  }
  return request;
}

/** Whoever gave a password must not get a file that anyone can read. */
function checkLockable(format: FormatName): void {
  if (["pdf", "raster-pdf", "platen"].includes(format)) return;
  const message = `The format ${format} cannot be locked. Write a PDF, or leave out outputPassword.`;
  throw new ArgumentError("invalid-option", message);
}

export function loadManualDuplex(): Promise<typeof import("./manual-duplex.ts")> {
  return import("./manual-duplex.ts");
}

/** Until its pages are known, it goes by what the options say of them. */
export function describePlan(plan: JobPlan, pages?: Pick<Delivery, "firstPage" | "cover">): JobDescription {
  const { options, settlement, format, order: { manual } } = plan;
  const { outputPassword: _password, attachments: _files, eInvoice: _invoice, press: _press, ...settings } =
    plan.settings;
  const layout = pages?.cover ?? layoutFor(options, settlement);
  const firstPage = pages?.firstPage ?? { layout, paperSource: options.paperSource };
  return {
    ...settings,
    copies: options.copies ?? 1,
    contentType: format.mediaType,
    ...settlement.printer !== undefined && { printer: settlement.printer },
    layout,
    pageOrder: options.pageOrder ?? "first-page-first",
    makesCopies: !manual && (settlement.makesCopies ?? format.makesCopies ?? false),
    ...manual && { manualDuplex: manual },
    supportedResolutions: settlement.resolutions,
    reasons: settlement.reasons ?? [],
    attributes: settlement.attributesFor?.({ firstPage, cover: layout }) ?? {},
    warnings: settlement.warnings ?? [],
  };
}

export function withFormatDefaults(options: PrinterOptions): PrinterOptions {
  const traits = thermalTraitsOf(givenFormatOf(options));
  return traits ? withThermalDefaults(options, traits) : options;
}

function givenFormatOf({ format, output }: PrinterOptions): PrinterOptions["format"] {
  return format ?? formatOfSuffix(suffixOf(output));
}

function suffixOf(output: PrinterOptions["output"]): string {
  return typeof output === "string" || output instanceof URL ? paths().extname(toPath(output)).slice(1) : "";
}

function formatNameFor(options: PrinterOptions): FormatName {
  const name = namedFormat(options);
  return name === "pdf" && options.separations ? "raster-pdf" : name;
}

/** The suffix of a format that we do not write is refused, since a file that is not what its name says helps nobody. */
function namedFormat({ format, output }: PrinterOptions): FormatName {
  if (typeof format === "string") return format;
  const suffix = suffixOf(output);
  const known = formatOfSuffix(suffix);
  if (known || !SUFFIX.test(suffix)) return known ?? DEFAULT_FORMAT;
  throw new ArgumentError(
    "invalid-option",
    `The suffix of ${show(String(output))} names no format that Platen writes. Change it, or give the format: ${
      FORMAT_NAMES.join(", ")
    }.`,
  );
}
