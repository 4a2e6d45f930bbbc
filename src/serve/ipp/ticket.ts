// A job's attributes as a job's options. What the printer lacks is left out and named, and Platen does the rest.
import { SIDES } from "../../base/page/margins.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { PrintFilesOptions } from "../../job/print-files.ts";
import { AttributeReader, spelledAs } from "../../send/ipp/attribute-reader.ts";
import { QUALITY_CODES, SIDES_KEYWORDS } from "../../send/ipp/capabilities.ts";
import { FINISHING_NAMES } from "../../send/ipp/finishings.ts";
import { pageSizeOf } from "../../send/ipp/job/paper.ts";
import { isNear, type Medium } from "../../send/ipp/media.ts";
import { type Attributes, Tag, values } from "../../send/ipp/message.ts";
import { FITS_OF_SCALINGS } from "../scaling.ts";
import type { Traits } from "../target/traits.ts";

export interface Ticket {
  readonly options: PrintFilesOptions;
  readonly isHeld: boolean;
  readonly accepted: Attributes;
  readonly unsupported: Attributes;
}

export interface Offer {
  readonly traits: Traits;
  /** The options of every job. */
  readonly preset: PrintFilesOptions;
  readonly maxCopies: number;
}

/** It gives nothing for a value that is not supported. */
type Rule = (given: AttributeReader, name: string, offer: Offer) => PrintFilesOptions | undefined;

export const NUMBERS_UP: readonly number[] = [1, 2, 4, 6, 8, 9, 16];
export const HANDLINGS = ["separate-documents-collated-copies", "separate-documents-uncollated-copies"] as const;
export const NO_FINISHING = 3;
/** In hundredths of a millimetre. Clients round a paper's size to points. */
const SAME_PAPER = 100;

const among =
  (choices: (offer: Offer) => Readonly<Record<string, PrintFilesOptions>>): Rule => (given, name, offer) => {
    const word = `${given.values(name)[0]?.value}`.toLowerCase();
    const all = choices(offer);
    return Object.hasOwn(all, word) ? all[word] : undefined;
  };
const each = <Item>(items: readonly Item[], entry: (item: Item) => [string | number, PrintFilesOptions]) =>
  Object.fromEntries(items.map(entry)) as Record<string, PrintFilesOptions>;
/** Hints, which a printer may pass over. */
const any: Rule = () => ({});

const RULES: Readonly<Record<string, Rule>> = {
  "copies"(given, name, { maxCopies }) {
    const [copies] = given.numbers(name);
    return copies >= 1 && copies <= maxCopies ? { copies } : undefined;
  },
  "finishings"(given, name, { traits }) {
    const names = given.numbers(name).filter((code) => code !== NO_FINISHING).map((code) => FINISHING_NAMES.get(code)!);
    if (!names.every((word) => traits.finishings.includes(word))) return undefined;
    return traits.finishings.length > 0 ? { finishings: names } : {};
  },
  "job-hold-until": among(() => ({ "no-hold": {}, "indefinite": {} })),
  "job-priority": any,
  "job-sheets": among(() => ({ none: {} })),
  "media": (given, name, offer) => paperOptions(sizeNamed(given.text(name) ?? "", offer.traits), offer),
  "media-col": (given, name, offer) => columnOptions(given.collections(name)[0], offer),
  "multiple-document-handling": among(() => ({
    [HANDLINGS[0]]: { collate: true },
    [HANDLINGS[1]]: { collate: false },
    "single-document": { collate: true },
  })),
  "number-up": among(() => each(NUMBERS_UP, (nUp) => [nUp, nUp > 1 ? { nUp } : {}])),
  // Clients say "portrait" (3) by habit, so a wide page is turned all the same.
  "orientation-requested": among(() => ({ 3: {}, 4: { orientation: "landscape" }, 7: {} })),
  "output-bin": among(({ traits }) => ({
    auto: {},
    ...each(traits.bins, (bin) => [bin.toLowerCase(), { outputBin: bin }]),
  })),
  "page-ranges"(given, name) {
    const spans = given.spans(name);
    const isSound = spans.length > 0 && spans.every(({ low, high }) => low >= 1 && low <= high);
    return isSound ? { pages: spans.map(({ low, high }) => `${low}-${high}`).join() } : undefined;
  },
  "print-color-mode": among(({ traits }) => ({
    "auto": {},
    "monochrome": traits.color ? { colorMode: "gray" } : {},
    "bi-level": { colorMode: "mono" },
    ...traits.color && { color: {} },
  })),
  "print-content-optimize": any,
  "print-quality": among(({ traits }) => ({
    [QUALITY_CODES.normal]: {},
    ...each(traits.qualities, (quality) => [QUALITY_CODES[quality], { quality }]),
  })),
  "print-rendering-intent": any,
  "print-scaling": among(() => each(Object.entries(FITS_OF_SCALINGS), ([word, fit]) => [word, fit ? { fit } : {}])),
  "printer-resolution"(given, name, { traits }) {
    const [asked] = given.resolutions(name);
    const place = traits.resolutions.findIndex(({ x, y }) => x === asked?.x && y === asked.y);
    return place < 0 ? undefined : place === 0 ? {} : { resolution: asked };
  },
  "sides": among(({ traits }) => each(traits.sides, (duplex) => [SIDES_KEYWORDS[duplex], { duplex }])),
};

export const JOB_ATTRIBUTES: readonly string[] = Object.keys(RULES);

export function ticketOf(attributes: Attributes, offer: Offer): Ticket {
  const given = new AttributeReader(attributes);
  const ticket = { options: {}, accepted: new Map(), unsupported: new Map() };
  for (const [name, list] of attributes) {
    const isKnown = Object.hasOwn(RULES, name);
    const options = isKnown ? RULES[name](given, name, offer) : undefined;
    if (options) ticket.accepted.set(name, list);
    else ticket.unsupported.set(name, isKnown ? list : values(Tag.unsupported, undefined));
    Object.assign(ticket.options, options);
  }
  // A job that was to wait for some time must not print at once.
  return { ...ticket, isHeld: (given.keywords("job-hold-until")[0] ?? "no-hold") !== "no-hold" };
}

function sizeNamed(name: string, { media }: Traits): Pick<Medium, "width" | "height"> | undefined {
  try {
    return media.find((medium) => medium.name === name) ?? PageSize.from(name).hundredthsOfMm;
  } catch {
    return undefined;
  }
}

function paperOptions(size: Pick<Medium, "width" | "height"> | undefined, offer: Offer): PrintFilesOptions | undefined {
  if (!size) return undefined;
  const { traits: { media, customSizes, defaultMedium }, preset } = offer;
  const within = (length: number, { low, high }: { low: number; high: number }): boolean =>
    length >= Math.max(1, low - SAME_PAPER) && length <= high + SAME_PAPER;
  const turned = { width: size.height, height: size.width };
  const listed = [size, turned].flatMap((way) => media.filter((medium) => isNear(medium, way, SAME_PAPER)))[0];
  if (!listed && !customSizes.some(({ width, height }) => within(size.width, width) && within(size.height, height))) {
    return undefined;
  }
  const isRoll = preset.pageSize === undefined
    ? /escpos/.test(offer.traits.contentType)
    : PageSize.from(preset.pageSize).isRoll;
  // A roll is cut where each page's ink ends.
  if (isRoll && (!listed || listed === defaultMedium)) return {};
  return { pageSize: pageSizeOf(listed ?? { ...defaultMedium, ...size, name: undefined }).pwgName };
}

function columnOptions(column: AttributeReader | undefined, offer: Offer): PrintFilesOptions | undefined {
  if (!column) return undefined;
  const { traits } = offer;
  const [measured] = column.collections("media-size");
  const [[width = 0], [height = 0]] = ["x-dimension", "y-dimension"].map((name) => measured?.numbers(name) ?? []);
  const sizeName = column.text("media-size-name");
  const size = measured
    ? { width, height }
    : sizeName === undefined
    ? traits.defaultMedium
    : sizeNamed(sizeName, traits);
  const paper = measured || sizeName ? paperOptions(size, offer) : {};
  const options: Record<string, unknown> = { ...paper };
  const members = [["media-source", "paperSource", traits.paperSources], [
    "media-type",
    "paperType",
    traits.paperTypes,
  ]] as const;
  for (const [member, option, listed] of members) {
    const word = column.text(member) ?? "auto";
    // A printer that lists none has just what is loaded.
    if (word === "auto" || listed.length === 0) continue;
    options[option] = spelledAs(listed, word);
    if (!options[option]) return undefined;
  }
  const medium = size && traits.media.find((each) => isNear(each, size, SAME_PAPER));
  const hasBorder = medium?.borderless && SIDES.some((side) => medium.margins[side] > 0);
  if (hasBorder && SIDES.every((side) => column.numbers(`media-${side}-margin`)[0] === 0)) options.borderless = true;
  return paper && options;
}
