// The part of a job's plan that is about its colours, its inks and its screens.
import { refusal } from "../base/check.ts";
import type { Resolution } from "../base/page/resolution.ts";
import { pressFor, screenFrequencyFor } from "../devices/ink-options.ts";
import type { ColorMode, JobSettings } from "../options/format.ts";
import { FORMAT_NAMES, type FormatName, traitsOf } from "../options/formats.ts";
import type { PrinterOptions } from "../options/printer.ts";

type InkSettings = Pick<
  JobSettings,
  "colorMode" | "halftone" | "screensInks" | "screenFrequency" | "dotGain" | "separations" | "press"
>;

/**
 * `format` is undefined if it is a program's own.
 *
 * @throws {PlatenError} If the format cannot hold what is asked, or the profile cannot be used.
 */
export async function inkSettingsFor(
  options: PrinterOptions,
  format: FormatName | undefined,
  { suffix, resolution }: { suffix: string; resolution: Resolution },
): Promise<InkSettings> {
  const { halftone, dotGain, separations, outputProfile, renderingIntent } = options;
  const colorMode = colorModeFor(options, format, suffix);
  if (colorMode === "cmyk" && format && !traitsOf(format).hasCmyk) {
    const others = FORMAT_NAMES.filter((name) => traitsOf(name).hasCmyk && name !== "platen").join(", ");
    throw refusal(`The format ${format} cannot be in CMYK. Give another colorMode, separations, or one of: ${others}.`);
  }
  if (separations && (options.duplex ?? "none") !== "none") {
    throw refusal("Separations are a page for each ink, so they cannot be printed on both sides. Leave out duplex.");
  }
  // Lasers blur single dots, and Group 4 takes many times the bytes for them.
  const chosen = halftone ?? (format === "pcl" || (format === "tiff" && colorMode === "mono") ? "clustered" : "screen");
  return {
    colorMode,
    halftone: chosen,
    ...colorMode === "cmyk" && halftone && { screensInks: true },
    ...chosen === "clustered" && { screenFrequency: screenFrequencyFor(options, resolution) },
    ...dotGain && { dotGain },
    ...separations && { separations },
    ...(outputProfile ?? renderingIntent) !== undefined && { press: await pressFor(options) },
  };
}

function colorModeFor(options: PrinterOptions, format: FormatName | undefined, suffix: string): ColorMode {
  const { colorMode: given, halftone, separations } = options;
  const own = format && traitsOf(format).modes?.[suffix];
  const wanted = !separations ? given : given === "mono" || halftone || own === "mono" ? "mono" : "gray";
  if (own && wanted && own !== wanted) {
    throw refusal(
      `A .${suffix} file is in the colour mode "${own}", and the job is in "${wanted}". Name it .pnm or .pam.`,
    );
  }
  // A laser that has only black takes only dots.
  return format === "pcl" && wanted === "gray"
    ? "mono"
    : wanted ?? own ?? (options.resolution === "fax" ? "mono" : "color");
}
