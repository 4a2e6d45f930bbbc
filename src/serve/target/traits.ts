// What a server says of its printer. One that cannot be asked has what the options say of it.
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import { eachSide, type Margins, NO_MARGINS } from "../../base/page/margins.ts";
import { PageSize, type PageSizeLike } from "../../base/page/page-size.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import type { PrintFilesOptions } from "../../job/print-files.ts";
import type { JobDescription } from "../../options/description.ts";
import type { Capabilities } from "../../send/ipp/capabilities.ts";
import { isNear, type Medium } from "../../send/ipp/media.ts";
import type { ServerSettings } from "../options.ts";

type Stated = "media" | "customSizes" | "loadedMedia" | "color" | "sides" | "paperSources" | "paperTypes" | "qualities";

/** It is plain data, so that it can be kept for a start at which the printer is off. */
export interface Traits extends Pick<Capabilities, Stated | "finishings" | "model"> {
  readonly defaultMedium: Medium;
  /** Those in which it is best sent a raster. The first is the default. */
  readonly resolutions: readonly Resolution[];
  /** The bins that a job may choose. */
  readonly bins: readonly string[];
  /** The media type of what Platen sends it. */
  readonly contentType: string;
}

const HUNDREDTHS_PER_POINT = 100 / POINTS_PER_UNIT.mm;
/** A file can be of any size, so these are only what a client's menu offers. */
const FILE_PAPERS = ["A4", "Letter", "Legal", "A3", "A5", "4x6in"];
/** In hundredths of a millimetre. */
const FILE_SIDES = { low: 1000, high: 500_000 };
const ROLL = { usual: 29_700, low: 1000, high: 200_000 };
const FILE_RESOLUTIONS = [600, 300].map((dpi) => ({ x: dpi, y: dpi }));

export function traitsOfPrinter(printer: Capabilities, job: JobDescription, options: PrintFilesOptions): Traits {
  const { media, customSizes, loadedMedia, sides, paperSources, paperTypes, qualities, finishings, model } = printer;
  const own = mediumOf(job.layout.pageSize, job.layout.minimumMargins);
  const defaultMedium = media.find((medium) => isNear(medium, own)) ?? own;
  const others = options.resolution === undefined ? job.supportedResolutions ?? [] : [];
  return {
    ...{ customSizes, loadedMedia, sides, paperSources, paperTypes, qualities, finishings, model, defaultMedium },
    media: media.includes(defaultMedium) ? media : [defaultMedium, ...media],
    color: printer.color && isColored(job),
    resolutions: [job.resolution, ...others.filter(({ x, y }) => x !== job.resolution.x || y !== job.resolution.y)],
    // Platen puts a face-up stack in order itself, and a client that saw such a bin would do so again.
    bins: printer.outputBins.map(({ name }) => name).filter((name) => name !== "auto" && !/face-up/i.test(name)),
    contentType: job.contentType,
  };
}

/** `isFile` says that it has no paper, and so takes any. */
export function traitsOfJob(
  job: JobDescription,
  options: PrintFilesOptions,
  { pageSizes, twoSided }: ServerSettings,
  isFile: boolean,
): Traits {
  const { pageSize, minimumMargins } = job.layout;
  const defaultMedium = mediumOf(pageSize, minimumMargins);
  const isAny = isFile && options.pageSize === undefined && !pageSize.isRoll;
  const others = (pageSizes ?? (isAny ? FILE_PAPERS : [])).map((size) => mediumOf(size, NO_MARGINS));
  const { width, margins } = defaultMedium;
  const roll = { width: { low: width, high: width }, height: { low: ROLL.low, high: ROLL.high } };
  const ranges = pageSize.isRoll ? [roll] : isAny ? [{ width: FILE_SIDES, height: FILE_SIDES }] : [];
  const isFree = isFile && options.resolution === undefined && !job.thermal;
  return {
    model: undefined,
    defaultMedium,
    media: [defaultMedium, ...others.filter((medium) => !isNear(medium, defaultMedium))],
    customSizes: ranges.map((range) => ({ ...range, margins, borderless: false })),
    loadedMedia: [],
    color: isColored(job),
    sides: twoSided || job.duplex !== "none" ? ["none", "long-edge", "short-edge"] : ["none"],
    resolutions: isFree ? FILE_RESOLUTIONS : [job.resolution],
    paperSources: [],
    paperTypes: [],
    qualities: [],
    finishings: [],
    bins: [],
    contentType: job.contentType,
  };
}

function isColored({ colorMode }: JobDescription): boolean {
  return colorMode === "color" || colorMode === "cmyk";
}

/** A client knows no roll, so it is offered a length of one. */
function mediumOf(given: PageSizeLike, reach: Margins): Medium {
  const size = PageSize.from(given);
  const paper = size.isRoll ? PageSize.from({ width: size.width, height: ROLL.usual / HUNDREDTHS_PER_POINT }) : size;
  const margins = eachSide((side) => Math.round(reach[side] * HUNDREDTHS_PER_POINT));
  return { name: paper.pwgName, ...paper.hundredthsOfMm, margins, borderless: false };
}
