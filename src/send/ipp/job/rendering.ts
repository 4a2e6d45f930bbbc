// Negotiates resolution, colour and quality.
import type { ColorMode, Quality } from "../../../options/format.ts";
import { PCL_RESOLUTIONS, thermalTraitsOf, traitsOf } from "../../../options/formats.ts";
import { QUALITY_CODES } from "../capabilities.ts";
import { type IppValue, Tag } from "../message.ts";
import type { Resolution } from "../../../base/page/resolution.ts";
import { resolutionFor } from "../../../options/printer.ts";
import { THERMAL_DPI } from "../../../options/thermal-defaults.ts";
import { type Decisions, unsupported } from "./decisions.ts";
import type { ChosenFormat } from "./format.ts";

const DOTS_PER_INCH = 3;
/** Every laser takes the first, and all but the oldest the second. */
const SAFE_PCL = [300, 600];
/** Printers limit the pixels and bytes of a JPEG, which they take to be a photograph. */
const JPEG_DPI = 300;

export function chooseResolution(job: Decisions, { format, raster }: ChosenFormat): Resolution {
  const { requested, printer } = job;
  const isThermal = thermalTraitsOf(format) !== undefined;
  const wanted = resolutionFor({
    resolution: isThermal ? THERMAL_DPI : format === "jpeg" ? JPEG_DPI : undefined,
    ...requested,
  });
  const isHigh = requested.resolution === "high";
  const isExact = requested.resolution !== undefined && !isHigh;
  // A printer scales what is not dots of its own, so there any resolution will do.
  const square = printer.resolutions.filter(({ x, y }) => x === y);
  const offered = raster?.resolutions ??
    (format === "pcl" ? pclResolutions(square) : (isExact || format === "jpeg") && !isThermal ? [] : square);
  const distance = ({ x, y }: Resolution): number =>
    isHigh ? 0 : Math.abs(Math.log2(x / wanted.x)) + Math.abs(Math.log2(y / wanted.y));
  const chosen = [...offered].sort((a, b) => distance(a) - distance(b) || b.x * b.y - a.x * a.y)[0] ?? wanted;
  const isChosen = ({ x, y }: Resolution): boolean => x === chosen.x && y === chosen.y;
  const all = offered.map(inWords).join(", ");
  if (isExact && !isChosen(wanted)) {
    job.warn(
      "resolution-changed",
      `The printer does not take ${inWords(wanted)} dpi in this format, so ${inWords(chosen)} dpi is used. ` +
        `It takes ${all}.`,
    );
  }
  const why = offered.length === 0 ? "" : `, the ${isHigh ? "best" : `nearest to ${inWords(wanted)}`} of ${all}`;
  job.explain(`Resolution: ${inWords(chosen)} dpi${why}.`);

  const value: IppValue = { tag: Tag.resolution, value: { ...chosen, unit: DOTS_PER_INCH } };
  if ((raster || format === "pcl" || requested.resolution !== undefined) && printer.resolutions.some(isChosen)) {
    job.attributes.set("printer-resolution", [value]);
  }
  if (format === "pclm" && job.listed("job-creation-attributes", "pclm-source-resolution")) {
    job.attributes.set("pclm-source-resolution", [value]);
  }
  return chosen;
}

function pclResolutions(own: readonly Resolution[]): Resolution[] {
  const listed = own.filter(({ x }) => PCL_RESOLUTIONS.includes(x));
  return listed.length > 0 ? listed : SAFE_PCL.map((dpi) => ({ x: dpi, y: dpi }));
}

function inWords({ x, y }: Resolution): string {
  return x === y ? `${x}` : `${x}x${y}`;
}

export function chooseColorMode(job: Decisions, { format, mediaType, raster }: ChosenFormat): ColorMode {
  const { requested, printer } = job;
  if (thermalTraitsOf(format)) return "mono";
  const wanted = requested.separations && requested.colorMode !== "mono" ? "gray" : requested.colorMode ?? "color";
  const hasCmyk = typeof format !== "string" || traitsOf(format).hasCmyk;
  const taken: readonly ColorMode[] = raster?.colorModes ?? ["color", "gray", ...hasCmyk ? ["cmyk"] as const : []];
  const candidates: readonly ColorMode[] = wanted === "mono"
    ? ["mono"]
    : wanted !== "gray" && (printer.color || taken.every((mode) => mode === "color" || mode === "cmyk"))
    ? [wanted, "color", "cmyk", "gray", "mono"]
    : ["gray", "mono"];
  // Black and white can always travel as grey.
  const chosen = candidates.find((mode) => taken.includes(mode) || (mode === "mono" && taken.includes("gray")));
  if (!chosen) throw unsupported(`The printer takes ${mediaType} only in colour. Choose colour, or another format.`);
  if (chosen !== wanted && requested.colorMode !== undefined) {
    job.warn("color-mode-changed", `The printer does not take "${wanted}" pages, so they are sent as "${chosen}".`);
  }
  const why = chosen !== wanted
    ? "the most that the printer takes"
    : requested.colorMode
    ? "as asked"
    : "as it has colour";
  job.explain(`Colour: ${chosen}, ${why}.`);
  const words = chosen === "color" || chosen === "cmyk"
    ? ["color"]
    : ["monochrome", "process-monochrome", "auto-monochrome"];
  if (!job.request("print-color-mode", ...words)) job.request("output-mode", ...words);
  return chosen;
}

export function chooseQuality(job: Decisions): Quality | undefined {
  const wanted = job.requested.quality;
  if (wanted === undefined) return undefined;
  const distance = (quality: Quality): number => Math.abs(QUALITY_CODES[quality] - QUALITY_CODES[wanted]);
  const chosen = [...job.printer.qualities].reverse().sort((a, b) => distance(a) - distance(b)).at(0);
  if (chosen !== wanted) {
    job.warn("quality-changed", `The printer has no "${wanted}" quality, so "${chosen ?? "normal"}" is used.`);
  }
  if (chosen) job.attributes.set("print-quality", [{ tag: Tag.enum, value: QUALITY_CODES[chosen] }]);
  return chosen ?? "normal";
}
