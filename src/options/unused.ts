// Options that do nothing in a job are named, since whoever gave one expects something of it.
import type { Warning } from "../base/errors.ts";
import type { JobSettings } from "./format.ts";
import type { FormatName } from "./formats.ts";
import { unsaidIn } from "./unsent.ts";
import type { PrinterOptions } from "./printer.ts";

/** Some options, what they are for, and whether the job has that. */
export type OptionUse<Options> = readonly [names: readonly (keyof Options & string)[], purpose: string, isMet: boolean];

export function unusedOption(name: string, purpose: string): Warning {
  return { code: "unused-option", message: `The option ${name} is only for ${purpose}, so it does nothing here.` };
}

export function unusedOptions<Options>(given: Options, uses: readonly OptionUse<Options>[]): Warning[] {
  return uses.flatMap(([names, purpose, isMet]) =>
    names.filter((name) => !isMet && given[name] !== undefined).map((name) => unusedOption(name, purpose))
  );
}

/**
 * Those that shape the pages, and mean nothing in the job's format. Those for the way to a printer are left out: a
 * program may well give them to every job.
 */
export function unusedInFormat(
  requested: PrinterOptions,
  format: FormatName,
  { colorMode, halftone, separations }: Pick<JobSettings, "colorMode" | "halftone" | "separations">,
): Warning[] {
  const isSeparated = colorMode === "cmyk" || separations === true;
  const isPdf = format === "pdf" || format === "raster-pdf";
  // A printer's format was not the caller's choice.
  const isChosen = requested.printer === undefined || requested.format !== undefined;
  const isVector = format === "pdf" || format === "ps" || format === "svg";
  const { textAsOutlines, outputPassword } = requested;
  const given = {
    ...requested,
    textAsOutlines: textAsOutlines || undefined,
    outputPassword: outputPassword || undefined,
  };
  const isFile = (requested.printer ?? requested.printProgram) === undefined;
  const isOwn = typeof requested.output === "object" && "send" in requested.output;
  // Two sides still decide which pages of a file are backs.
  const unsaid = isFile && !isOwn ? unsaidIn(format, requested).filter((name) => name !== "duplex") : [];
  return unusedOptions(given, [
    [unsaid as (keyof PrinterOptions)[], "a printer, or a format that can ask one for it", false],
    [["outputPassword"], "a file", isFile],
    [["pdfVersion"], "PDF", isPdf || !isChosen],
    [["textAsOutlines"], "PDF, PostScript and SVG", isVector || !isChosen],
    [
      ["halftone"],
      'a raster in the colour mode "mono" or "cmyk"',
      (colorMode === "mono" || colorMode === "cmyk") && !isVector,
    ],
    [["screenFrequency"], 'the halftone "clustered"', halftone === "clustered"],
    [["dotGain"], "a raster", !isVector && format !== "platen"],
    [["outputProfile"], "CMYK, separations, PDF/X and PDF/A", isSeparated || /^[ax]-/.test(requested.pdfVersion ?? "")],
    [["renderingIntent"], "CMYK and separations", isSeparated],
    [["feedFace"], "manual duplex", Boolean(requested.manualDuplex || requested.side)],
    [["backSide"], "a job of two sides", (requested.duplex ?? "none") !== "none"],
    [["printerSelectionOption"], "a print program", requested.printProgram !== undefined],
  ]);
}
