// A job's settings as the arguments of CUPS's lp and lpr.
import { optionError } from "../base/check.ts";
import { thermalTraitsOf } from "../options/formats.ts";
import { QUALITY_CODES, SIDES_KEYWORDS } from "./ipp/capabilities.ts";
import { FINISHING_NAMES, finishingCode, onTurnedPage } from "./ipp/finishings.ts";
import { SIDES } from "../base/page/margins.ts";
import type { Delivery, Settlement } from "../options/destination.ts";
import { type AttributeValue, finishingsOf, isHeld, isManual } from "../options/office.ts";
import type { PrinterOptions } from "../options/printer.ts";

/** @throws {ArgumentError} If a finishing is not one of IPP's. */
export function negotiateWithLp(requested: PrinterOptions): Settlement {
  const finishings = finishingsOf(requested);
  const unknown = finishings.find((name) => finishingCode(name) === undefined);
  if (unknown) throw optionError("finishings", unknown, `one of ${[...FINISHING_NAMES.values()].join(", ")}`);
  return {
    // Copies that were one document would get one staple.
    makesCopies: finishings.length > 0 || undefined,
    options: requested.borderless ? { margins: requested.margins ?? 0 } : undefined,
  };
}

/** What was not asked for is left to the queue. */
export function lpArguments(program: "lp" | "lpr", requested: PrinterOptions, delivery: Delivery): string[] {
  const { settings: { duplex, copies, collate, colorMode, quality, title }, firstPage, cover } = delivery;
  const { pageSize } = firstPage.layout;
  const { paperType, borderless } = requested;
  const finishings = finishingsOf(requested).map((name) => {
    return finishingCode(cover?.orientation === "landscape" ? onTurnedPage(name, false) : name)!;
  });
  // One copy must not start on the back of another.
  const setsSides = isManual(requested) ||
    (requested.duplex ?? ((requested.copies ?? 1) > 1 ? "none" : "default")) !== "default";
  const { width, height } = pageSize.hundredthsOfMm;
  // A driverless queue passes a tray on only from here, and not from a list in `media`.
  const media = {
    ...borderless && { "media-size": { "x-dimension": width, "y-dimension": height } },
    ...borderless && Object.fromEntries(SIDES.map((side) => [`media-${side}-margin`, 0])),
    ...firstPage.paperSource && { "media-source": firstPage.paperSource },
    ...paperType && { "media-type": paperType },
  };
  const options: Record<string, AttributeValue | undefined> = {
    "raw": thermalTraitsOf(requested.format) && true,
    "sides": setsSides ? SIDES_KEYWORDS[duplex] : undefined,
    "media": requested.pageSize !== undefined && !borderless ? pageSize.pwgName : undefined,
    "media-col": Object.keys(media).length > 0 ? media : undefined,
    "print-color-mode": requested.colorMode && (colorMode === "color" || colorMode === "cmyk" ? "color" : "monochrome"),
    "print-quality": quality && QUALITY_CODES[quality],
    "output-bin": requested.outputBin,
    "finishings": finishings.length > 0 ? finishings : undefined,
    "collate": finishings.length > 0 && copies > 1 ? collate : undefined,
    "job-hold-until": isHeld(requested) ? requested.hold : undefined,
    ...requested.attributes,
  };
  return [
    ...requested.user === undefined ? [] : ["-U", requested.user],
    ...title ? [program === "lp" ? "-t" : "-T", title.replace(/\p{Cc}/gu, " ")] : [],
    ...finishings.length > 0 && copies > 1 ? [program === "lp" ? "-n" : "-#", `${copies}`] : [],
    ...Object.entries(options).flatMap(([name, value]) =>
      value === undefined ? [] : ["-o", `${name}=${textOf(value)}`]
    ),
  ];
}

/** CUPS splits one argument into several options at its spaces, so those and its other marks are escaped. */
function textOf(value: AttributeValue): string {
  if (Array.isArray(value)) return value.map(textOf).join(",");
  if (typeof value !== "object") return `${value}`.replace(/\0/g, "").replace(/[\s\\'"{},]/g, "\\$&");
  return `{${Object.entries(value).map(([name, member]) => `${textOf(name)}=${textOf(member)}`).join(" ")}}`;
}
