// The requested options that only a request can carry, at a destination that is sent none.
import { ArgumentError } from "../base/errors.ts";
import type { FormatName } from "./formats.ts";
import { finishingsOf, isHeld, isManual } from "./office.ts";
import type { PrinterOptions } from "./printer.ts";

/** What a document itself can ask of its printer. */
const SAID_IN: Partial<Record<FormatName, readonly (keyof PrinterOptions)[]>> = {
  pwg: ["duplex", "paperSource", "paperType", "quality"],
  urf: ["duplex", "paperSource", "paperType", "quality"],
  ps: ["duplex", "paperSource"],
  jpeg: ["quality"],
  pcl: ["duplex", "paperSource"],
};

/** @throws {ArgumentError} If the job must not come out in the open. `holds` says whether the way can hold a job. */
export function checkSecrecy(requested: PrinterOptions, holds: boolean): void {
  const secrecy = requested.pin !== undefined ? "pin" : !holds && isHeld(requested) && "hold";
  if (!secrecy) return;
  const message = `Only an IPP printer or a CUPS queue can be asked for a ${secrecy}, so nothing was sent. ` +
    "Give such a printer, or leave it out.";
  throw new ArgumentError("invalid-option", message);
}

/** The names of the options that mean nothing without a request. */
export function requestOnly(requested: PrinterOptions): string[] {
  return namesOf({
    finishings: finishingsOf(requested).length > 0,
    outputBin: requested.outputBin,
    user: requested.user,
    attributes: Object.keys(requested.attributes ?? {}).length > 0,
  });
}

/** The names of the options about paper that a format has no place for. */
export function unsaidIn(format: FormatName, requested: PrinterOptions): string[] {
  const { duplex = "none", paperSource = "auto", paperType = "auto", quality, borderless } = requested;
  return namesOf({
    duplex: duplex !== "none" && duplex !== "default" && !isManual(requested),
    paperSource: paperSource !== "auto",
    paperType: paperType !== "auto",
    quality,
    borderless,
  }).filter((name) => !SAID_IN[format]?.includes(name as keyof PrinterOptions));
}

/**
 * For a printer that gets only the document. `way` names the destination, to start a sentence.
 *
 * @throws {ArgumentError} If the paper would come out differently from what was asked.
 */
export function checkSaid(requested: PrinterOptions, way: string): void {
  const { format = "pdf" } = requested;
  // A format of the caller's own is given the settings, and may say any of them.
  const names = [...typeof format === "object" ? [] : unsaidIn(format, requested), ...requestOnly(requested)];
  if (names.length === 0) return;
  const carriers = Object.keys(SAID_IN).filter((other) =>
    names.every((name) => SAID_IN[other as FormatName]!.includes(name as keyof PrinterOptions))
  );
  const ways = [
    "Print over IPP",
    ...carriers.length > 0 ? [`use a format that says it (${carriers.join(", ")})`] : [],
    `or set it at the printer and ${names.includes("duplex") ? 'give duplex "default"' : "leave it out"}`,
  ];
  const message = `${way} cannot be told ${names.join(" or ")}, so nothing was sent. ${ways.join(", ")}.`;
  throw new ArgumentError("invalid-option", message);
}

function namesOf(given: Readonly<Record<string, unknown>>): string[] {
  return Object.keys(given).filter((name) => given[name]);
}
