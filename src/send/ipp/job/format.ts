// Chooses the format of the document.
import type { PageFormat } from "../../../options/format.ts";
import { type FormatName, formatsFor, mediaTypeOf } from "../../../options/formats.ts";
import { spelledAs } from "../attribute-reader.ts";
import type { RasterSupport } from "../raster-support.ts";
import { type Decisions, unsupported } from "./decisions.ts";

export interface ChosenFormat {
  readonly format: FormatName | PageFormat;
  /** In the printer's spelling. */
  readonly mediaType: string;
  /** Absent unless it is a printer's raster. */
  readonly raster: RasterSupport | undefined;
}

const RASTERS = ["urf", "pwg", "pclm"] as const;

function offerOf({ printer }: Decisions, format: FormatName | PageFormat): ChosenFormat[] {
  const type = mediaTypeOf(format);
  const mediaType = spelledAs(printer.formats, type);
  const kind = RASTERS.find((name) => mediaTypeOf(name).toLowerCase() === type.toLowerCase());
  const raster = kind && printer.rasters[kind];
  return mediaType && (raster || !kind) ? [{ format, mediaType, raster }] : [];
}

export function bestRaster(job: Decisions): FormatName | undefined {
  return RASTERS.find((name) => offerOf(job, name).length > 0);
}

export function chooseFormat(job: Decisions): ChosenFormat {
  const { requested, printer } = job;
  const offer = (format: FormatName | PageFormat): ChosenFormat[] => offerOf(job, format);
  const usable = formatsFor(printer.isQueue ? "queue" : "device").flatMap(offer);
  const lists = `It lists ${printer.formats.join(", ") || "no formats"}.`;
  if (requested.format !== undefined) {
    const [chosen] = offer(requested.format);
    const name = typeof requested.format === "string" ? requested.format : requested.format.mediaType;
    if (!chosen) {
      const wayOut = usable.length > 0 ? ` Choose one of: ${usable.map(({ format }) => format).join(", ")}.` : "";
      throw unsupported(`The printer does not take the format ${name}, or does not say how. ${lists}${wayOut}`);
    }
    job.explain(`Format: ${name}, as asked.`);
    return chosen;
  }

  const [preferred] = requested.preferredFormat ? offer(requested.preferredFormat) : [];
  if (preferred) {
    job.explain(`Format: ${requested.preferredFormat}, which the document is in already, or prefers.`);
    return preferred;
  }

  const { colorMode = "color", separations } = requested;
  const wantsColor = printer.color && !separations && (colorMode === "color" || colorMode === "cmyk");
  const fits = ({ format, raster }: ChosenFormat): boolean =>
    !raster
      ? !(separations && format === "ps") && format !== "jpeg" && format !== "pcl"
      : raster.colorModes.includes(wantsColor ? colorMode : "gray") ||
        (requested.colorMode === "mono" && raster.colorModes.includes("mono"));
  const best = usable.find(fits) ?? usable.find(({ raster }) => raster?.colorModes.includes("color")) ?? usable[0];
  if (!best) {
    throw unsupported(
      `The printer describes no format that Platen writes. ${lists} ` +
        "Turn on AirPrint or IPP Everywhere in its settings, or print through a CUPS queue that has its driver.",
    );
  }
  job.explain(
    printer.isQueue && best.format === "pdf"
      ? "Format: pdf, since a CUPS queue knows best how to convert it for its printer."
      : `Format: ${best.format}, the best of those that the printer takes (${
        usable.map((it) => it.format).join(", ")
      }).`,
  );
  return best;
}
