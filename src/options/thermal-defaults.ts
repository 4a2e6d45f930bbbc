// What a format for thermal printers adds to a job's negotiation.
import type { Warning } from "../base/errors.ts";
import type { ThermalTraits } from "./formats.ts";
import { THERMAL_NAMES, type ThermalOptions } from "./thermal.ts";
import { PageSize } from "../base/page/page-size.ts";
import { receiptMargin } from "../base/page/roll.ts";
import type { Paper, Settlement } from "./destination.ts";
import type { PrinterOptions } from "./printer.ts";

export const THERMAL_DPI = 203;

export function withThermalDefaults(options: PrinterOptions, traits: ThermalTraits): PrinterOptions {
  const { pageSize = traits.pageSize, resolution = THERMAL_DPI } = options;
  // The printer's dots are fixed, so a label at a made-up resolution would come out in another size.
  return {
    ...options,
    pageSize,
    resolution: typeof resolution === "string" ? THERMAL_DPI : resolution,
    colorMode: "mono",
    duplex: "none",
  };
}

/** Adds the format's own margins, and warnings for the requested options that it cannot express. */
export function negotiateThermal(given: Settlement, requested: PrinterOptions, traits?: ThermalTraits): Settlement {
  const idle: string[] = THERMAL_NAMES.filter((name) =>
    requested[name] !== undefined && !traits?.options.includes(name)
  );
  if (traits && (requested.colorMode ?? "mono") !== "mono") idle.push("colorMode");
  if (traits && (requested.duplex ?? "none") !== "none") idle.push("duplex");
  if (idle.length === 0 && !traits?.hasMargins) return given;
  const warnings = idle.map((name): Warning => {
    return { code: "unused-option", message: `The option ${name} does nothing in this job's format.` };
  });
  return {
    ...given,
    warnings: [...given.warnings ?? [], ...warnings],
    paper: given.paper?.bind(given) ?? (traits?.hasMargins ? receiptPaper : undefined),
  };
}

function receiptPaper(pageSize: PageSize): Paper {
  const side = receiptMargin(pageSize.width);
  return { pageSize, minimumMargins: { top: 0, right: side, bottom: 0, left: side } };
}

export function thermalOptionsOf(options: PrinterOptions): ThermalOptions {
  const { darkness, printSpeed, cut, feed, openDrawer, pageSize } = options;
  const isRoll = pageSize !== undefined && PageSize.from(pageSize).isRoll;
  const { mediaTracking = isRoll ? "continuous" : undefined } = options;
  return { darkness, printSpeed, mediaTracking, cut, feed, openDrawer };
}
