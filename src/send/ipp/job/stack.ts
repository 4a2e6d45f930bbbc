// Resolves how sheets come out: their sides, their copies, their bin and their order.
import type { Sides } from "../../../options/format.ts";
import { spelledAs } from "../attribute-reader.ts";
import { replyOf, SIDES_KEYWORDS } from "../capabilities.ts";
import { Tag } from "../message.ts";
import { urfNumbers } from "../raster-support.ts";
import type { Settlement } from "../../../options/destination.ts";
import { mirrorOfBack } from "../../../options/paper.ts";
import { isManual } from "../../../options/office.ts";
import type { PrinterOptions } from "../../../options/printer.ts";
import { type Decisions, noSuch, unsupported } from "./decisions.ts";
import type { ChosenFormat } from "./format.ts";

export function chooseSides(
  job: Decisions,
  { format, raster }: Pick<ChosenFormat, "format" | "raster">,
  duplex: Sides,
): Pick<PrinterOptions, "duplex" | "backSide" | "feedFace"> {
  const { requested, printer } = job;
  const { duplex: wanted } = requested;
  if (isManual(requested)) {
    job.request("sides", SIDES_KEYWORDS.none);
    job.explain(`Sides: ${SIDES_KEYWORDS[duplex]}, in two passes by hand.`);
    // In URF's terms, it then has a tray that is loaded face up.
    const isFedFaceUp = urfNumbers(replyOf(printer), "IFU").length > 0;
    return { duplex, feedFace: requested.feedFace ?? (isFedFaceUp ? "up" : undefined) };
  }
  if (format === "jpeg" && duplex !== "none") {
    if (wanted === "default") return chooseSides(job, { format, raster }, "none");
    throw unsupported("Each JPEG is a job of one page, so it cannot be printed on both sides. Leave out duplex.");
  }
  if (!printer.sides.includes(duplex)) {
    throw unsupported(
      `The printer cannot print on both sides (${duplex}). Set duplex to ${printer.sides.join(" or ")}, ` +
        "or turn the stack by hand with manualDuplex (--manual-duplex).",
    );
  }
  job.request("sides", SIDES_KEYWORDS[duplex]);
  job.explain(`Sides: ${SIDES_KEYWORDS[duplex]}${wanted === "default" ? ", the printer's setting" : ""}.`);
  if (duplex === "none" || !raster) return { duplex };
  const backSide = requested.backSide ?? raster.backSide;
  job.explain(`Backs: ${backSide}, as ${requested.backSide ? "asked" : "the printer needs"}.`);
  if (printer.isQueue && !requested.backSide) {
    job.warn(
      "back-side-unknown",
      "A CUPS queue does not say how its printer turns a sheet. If backs come out upside down, set the back side.",
    );
  }
  return { duplex, backSide };
}

type Copying = Pick<Settlement, "makesCopies" | "repeatsJob">;

/** Printers claim copies of rasters that they do not make. */
export function chooseCopies(job: Decisions, { format }: ChosenFormat, joinsSheets: boolean): Copying {
  const { copies = 1 } = job.requested;
  const collate = joinsSheets || (job.requested.collate ?? true);
  if (copies === 1) return { makesCopies: false };
  if (collate && job.requested.collate === false) {
    job.warn("collate-changed", "Each copy is finished apart, so the copies are collated.");
  }
  if (format === "zpl" && !isManual(job.requested)) {
    job.explain(`Copies: the labels ask for all ${copies} themselves.`);
    return { makesCopies: true };
  }
  const handling = `separate-documents-${collate ? "" : "un"}collated-copies`;
  const makesCopies = (format === "pdf" || format === "raster-pdf") && !isManual(job.requested) &&
    copies <= job.printer.mostCopies &&
    (job.printer.choices["multiple-document-handling"].length === 0
      ? collate
      : job.request("multiple-document-handling", handling));
  if (makesCopies) job.attributes.set("copies", [{ tag: Tag.integer, value: copies }]);
  if (joinsSheets && !makesCopies) {
    job.explain(`Copies: each of the ${copies} is a job of its own, so that it is finished apart.`);
    return { makesCopies: true, repeatsJob: true };
  }
  job.explain(
    makesCopies
      ? `Copies: the printer makes all ${copies}.`
      : `Copies: Platen repeats the pages ${copies} times, as the printer cannot be relied on to.`,
  );
  return { makesCopies };
}

/** The axes along which a back lies mirrored on its sheet. */
export function mirroringOf(
  job: Decisions,
  { raster }: ChosenFormat,
  edges: readonly Sides[],
): { x: boolean; y: boolean } {
  const { requested, printer: { rasters } } = job;
  // A printer that turns a PDF's backs itself turns its paper in the same way.
  const own = requested.backSide ?? (raster ?? rasters.urf ?? rasters.pwg)?.backSide ?? "normal";
  const mirrors = edges.filter((edge) => edge !== "none").map((edge) =>
    mirrorOfBack(isManual(requested) ? "manual-tumble" : own, edge)
  );
  return { x: mirrors.some(({ x }) => x), y: mirrors.some(({ y }) => y) };
}

export function choosePageOrder(job: Decisions, { raster }: ChosenFormat): PrinterOptions["pageOrder"] {
  const { requested: { outputBin, pageOrder }, printer: { outputBins, isQueue } } = job;
  const names = outputBins.map(({ name }) => name);
  const bin = outputBin === undefined ? outputBins[0] : outputBins.find(({ name }) => spelledAs([name], outputBin));
  if (!bin) throw noSuch("output bin", outputBin!, names);
  if (outputBin !== undefined) job.request("output-bin", outputBin);
  const [order, why]: [PrinterOptions["pageOrder"], string] = pageOrder
    ? [pageOrder, "as asked"]
    : isQueue && !raster
    ? ["first-page-first", "since CUPS orders the pages for its printer"]
    : bin.isFaceUp
    ? ["last-page-first", `since the bin "${bin.name}" stacks sheets face up`]
    : ["first-page-first", `since the bin "${bin.name}" keeps that order`];
  job.explain(`Order: ${order}, ${why}.`);
  return order;
}
