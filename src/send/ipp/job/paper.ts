// Resolves the paper: its size, margins, tray and kind, and how the request names them.
import { show } from "../../../base/errors.ts";
import type { Size } from "../../../base/geometry/rect.ts";
import { type Span, spelledAs } from "../attribute-reader.ts";
import type { Capabilities } from "../capabilities.ts";
import { isNear, type Medium } from "../media.ts";
import { type Attributes, type IppValue, Tag } from "../message.ts";
import { eachSide, NO_MARGINS, SIDES } from "../../../base/page/margins.ts";
import { PageSize } from "../../../base/page/page-size.ts";
import type { Paper } from "../../../options/destination.ts";
import { type Decisions, noSuch, unsupported } from "./decisions.ts";

/** In hundredths of a millimetre. A size this near to one of the printer's is that size, rounded on the way. */
const SAME_PAPER = 100;
const POINTS_PER_HUNDREDTH = 72 / 2540;

/** Gives the size of the first page, and checks the tray and the kind of paper. */
export function choosePageSize(job: Decisions, hasHeader: boolean): PageSize {
  const { requested: { pageSize, paperSource, paperType }, printer } = job;
  checkChoosable(job, hasHeader, "media-source", "tray", paperSource);
  checkChoosable(job, hasHeader, "media-type", "paper type", paperType);
  const isAnyTray = paperSource === undefined || paperSource.toLowerCase() === "auto";
  const loaded = printer.loadedMedia.filter(({ source }) => isAnyTray || !source || spelledAs([source], paperSource));
  const isLoaded = (size: Size): boolean => loaded.some((medium) => isNear(medium, size, SAME_PAPER));

  if (pageSize === undefined) {
    const usable = loaded.filter((size) => findMedium(printer, size));
    const preset = printer.defaultMedium;
    const medium = usable.find((size) => preset && isNear(size, preset)) ?? usable[0] ?? preset ?? printer.media[0];
    const chosen = medium ? pageSizeOf(medium) : PageSize.from(job.requested.defaultPageSize ?? "A4");
    job.explain(`Paper: ${chosen}, ${usable.length > 0 ? "which is loaded" : "the default"}.`);
    return chosen;
  }
  const wanted = PageSize.from(pageSize);
  const medium = mediumFor(job, wanted);
  const hasRoll = wanted.isRoll && loaded.some(({ width }) => Math.abs(width - medium.width) <= SAME_PAPER);
  if (loaded.length > 0 && !hasRoll && !isLoaded(medium)) {
    const names = [...new Set(loaded.map((each) => pageSizeOf(each).name))].join(" and ");
    job.warn(
      "paper-not-loaded",
      `The job is for ${wanted}, but ${isAnyTray ? "the printer" : paperSource} has ${names} loaded. ` +
        `It may wait until you load ${wanted}.`,
    );
  }
  job.explain(`Paper: ${pageSizeOf(medium)}, as asked${medium.name ? "" : ", by its dimensions"}.`);
  return wanted;
}

/** On a back that is `mirrored`, a margin lies at the page's other side. So every page keeps clear of both. */
export function paperFor(job: Decisions, pageSize: PageSize, mirrored = { x: false, y: false }): Paper {
  const medium = mediumFor(job, pageSize);
  const margins = job.requested.borderless ? NO_MARGINS : medium.margins;
  const { top, right, bottom, left } = margins;
  const across = mirrored.x && { left: Math.max(left, right), right: Math.max(left, right) };
  const down = mirrored.y && { top: Math.max(top, bottom), bottom: Math.max(top, bottom) };
  const clear = { ...margins, ...across, ...down };
  return { pageSize: pageSizeOf(medium), minimumMargins: eachSide((side) => clear[side] * POINTS_PER_HUNDREDTH) };
}

/** Either `media` or `media-col`, never both. */
export function mediaAttribute(job: Decisions, pageSize: PageSize, paperSource: string | undefined): Attributes {
  const { paperType, borderless } = job.requested;
  const medium = mediumFor(job, pageSize);
  const integer = (value: number): IppValue[] => [{ tag: Tag.integer, value }];
  const collection = (value: Attributes): IppValue[] => [{ tag: Tag.collection, value }];
  const members: Attributes = new Map();
  const add = (member: string, values: IppValue[] | undefined): void => {
    if (values && job.listed("media-col", member)) members.set(member, values);
  };
  if (paperSource !== undefined) add("media-source", checkMember(job, "media-source", "tray", paperSource));
  if (paperType !== undefined) add("media-type", checkMember(job, "media-type", "paper type", paperType));
  if (borderless) { for (const side of SIDES) add(`media-${side}-margin`, integer(0)); }

  const name = medium.name === undefined ? undefined : job.listed("media", medium.name);
  if (members.size === 0 && (name || !job.listed("media-col", "media-size"))) {
    return new Map([["media", [name ?? { tag: Tag.keyword, value: pageSizeOf(medium).pwgName }]]]);
  }
  const size = new Map([["x-dimension", integer(medium.width)], ["y-dimension", integer(medium.height)]]);
  return new Map([["media-col", collection(new Map([["media-size", collection(size)], ...members]))]]);
}

/** The value to send for a tray or a kind of paper. "auto" needs none where the printer does not list it. */
function checkMember(job: Decisions, member: string, noun: string, keyword: string): IppValue[] | undefined {
  const value = job.listed(member, keyword);
  const choices = job.printer.choices[member].map(({ value }) => value);
  if (keyword.toLowerCase() === "auto") return value && [value];
  if (!value) throw noSuch(noun, keyword, choices);
  return [value];
}

/** Where the request has no place for a tray or a kind of paper, only the header of URF or PWG can name it. */
function checkChoosable(job: Decisions, hasHeader: boolean, member: string, noun: string, keyword?: string): void {
  if (keyword === undefined || !checkMember(job, member, noun, keyword) || keyword.toLowerCase() === "auto") {
    return;
  }
  if (job.printer.choices[member].length === 1 || job.listed("media-col", member)) return;
  const fact = `The printer does not let a request choose its ${noun}`;
  const wayOut = `choose ${show(keyword)} at its panel.`;
  if (!hasHeader) throw unsupported(`${fact}. Leave it out, and ${wayOut}`);
  job.warn("paper-choice-uncertain", `${fact}, so only the pages name it. If that is ignored, ${wayOut}`);
}

function mediumFor({ printer, requested }: Decisions, pageSize: PageSize): Medium {
  const size = pageSize.hundredthsOfMm;
  const isRoll = requested.pageSize !== undefined && PageSize.from(requested.pageSize).isRoll;
  const medium = isRoll ? findRoll(printer, size, pageSize.isRoll) : findMedium(printer, size);
  if (!medium) {
    const sizes = [...new Set(printer.media.map((each) => pageSizeOf(each).name))];
    const ranges = printer.customSizes.map(({ width, height }) =>
      `any size from ${width.low / 100}x${height.low / 100}mm to ${width.high / 100}x${height.high / 100}mm`
    );
    throw noSuch("paper of the size", pageSize.name, [...sizes, ...ranges]);
  }
  const hasMargins = SIDES.some((side) => medium.margins[side] > 0);
  if (requested.borderless && hasMargins && !(medium.borderless && printer.choices["media-col"].length > 0)) {
    const sizes = printer.media.filter(({ borderless }) => borderless).map((each) => pageSizeOf(each).name);
    throw noSuch("borderless paper of the size", pageSize.name, sizes);
  }
  return medium;
}

/** A page that is shorter than the printer can make is lengthened. One that `isUncut` has no length yet. */
function findRoll(printer: Capabilities, { width, height }: Size, isUncut: boolean): Medium | undefined {
  const range = printer.customSizes.find((sizes) => sizes.width.low <= width && width <= sizes.width.high);
  if (!range) return findMedium(printer, { width, height });
  const { low, high } = range.height;
  return isUncut || height <= high
    ? { ...range, width, height: Math.max(low, Math.min(high, height)), name: undefined }
    : undefined;
}

/** A listed size, even turned, comes before a custom one. */
function findMedium(printer: Capabilities, size: Size): Medium | undefined {
  const { media, customSizes, loadedMedia, defaultMedium } = printer;
  const ways = [size, { width: size.height, height: size.width }];
  const known = [...media, ...loadedMedia, ...defaultMedium ? [defaultMedium] : []];
  for (const way of ways) {
    const distance = ({ width, height }: Size): number => Math.abs(width - way.width) + Math.abs(height - way.height);
    const near = known.filter((each) => isNear(each, way, SAME_PAPER)).sort((a, b) => distance(a) - distance(b));
    if (near.length > 0) return near[0];
  }
  const holds = ({ low, high }: Span, length: number): boolean => low <= length && length <= high;
  for (const way of ways) {
    const range = customSizes.find(({ width, height }) => holds(width, way.width) && holds(height, way.height));
    if (range) return { ...range, ...way, name: undefined };
  }
  // A printer that names no paper at all, such as a raw queue, refuses none.
  const isSilent = media.length === 0 && customSizes.length === 0;
  return isSilent ? { ...size, name: undefined, margins: NO_MARGINS, borderless: true } : undefined;
}

export function pageSizeOf({ name, width, height }: Medium): PageSize {
  const measured = PageSize.from({ width: width * POINTS_PER_HUNDREDTH, height: height * POINTS_PER_HUNDREDTH });
  if (name === undefined || name === measured.pwgName) return measured;
  try {
    // A raster's header names the paper, and the printer knows it by its own name.
    const named = PageSize.from(name);
    return named.isEquivalentTo(measured) ? named : measured;
  } catch {
    return measured;
  }
}
