// Settles how sheets come out: their sides, their copies, their bin and their order.
import type { Sides } from "../../../formats/format.ts";
import { spelledAs } from "../../../ipp/attribute-reader.ts";
import { SIDES_KEYWORDS } from "../../../ipp/capabilities.ts";
import { Tag } from "../../../ipp/message.ts";
import type { PrinterOptions } from "../../options.ts";
import { type Decisions, noSuch, unsupported } from "./decisions.ts";
import type { ChosenFormat } from "./format.ts";

export function chooseSides(
  job: Decisions,
  { raster }: ChosenFormat,
  book: Sides,
): Pick<PrinterOptions, "duplex" | "backSide"> {
  const { wishes, printer } = job;
  const { duplex: wanted = "none" } = wishes;
  const duplex = wanted === "default" ? printer.defaultSides : wanted === "book" ? book : wanted;
  if (!printer.sides.includes(duplex)) {
    throw unsupported(
      `The printer cannot print on both sides (${duplex}). Set duplex to ${printer.sides.join(" or ")}, ` +
        'or print the pages "odd" and then "even".',
    );
  }
  job.request("sides", SIDES_KEYWORDS[duplex]);
  job.explain(`Sides: ${SIDES_KEYWORDS[duplex]}${wanted === "default" ? ", the printer's setting" : ""}.`);
  if (duplex === "none" || !raster) return { duplex };
  const backSide = wishes.backSide ?? raster.backSide;
  job.explain(`Backs: ${backSide}, as ${wishes.backSide ? "asked" : "the printer needs"}.`);
  if (printer.isQueue && !wishes.backSide) {
    job.warn(
      "back-side-unknown",
      "A CUPS queue does not say how its printer turns a sheet. If backs come out upside down, set the back side.",
    );
  }
  return { duplex, backSide };
}

/** Says whether the printer makes the copies. Printers claim copies of rasters that they do not make. */
export function chooseCopies(job: Decisions, { format }: ChosenFormat): boolean {
  const { copies = 1, collate = true } = job.wishes;
  if (copies === 1) return false;
  if (format === "zpl") {
    job.explain(`Copies: the labels ask for all ${copies} themselves.`);
    return true;
  }
  const handling = `separate-documents-${collate ? "" : "un"}collated-copies`;
  const makesCopies = (format === "pdf" || format === "raster-pdf") && copies <= job.printer.mostCopies &&
    (job.printer.choices["multiple-document-handling"].length === 0
      ? collate
      : job.request("multiple-document-handling", handling));
  if (makesCopies) job.attributes.set("copies", [{ tag: Tag.integer, value: copies }]);
  job.explain(
    makesCopies
      ? `Copies: the printer makes all ${copies}.`
      : `Copies: Platen repeats the pages ${copies} times, as the printer cannot be relied on to.`,
  );
  return makesCopies;
}

export function choosePageOrder(job: Decisions, { raster }: ChosenFormat): PrinterOptions["pageOrder"] {
  const { wishes: { outputBin, pageOrder }, printer: { outputBins, isQueue } } = job;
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
