// A printer's papers. Every length here is in hundredths of a millimetre, as IPP gives it.
import type { Size } from "../../base/geometry/rect.ts";
import { eachSide, type Margins, SIDES } from "../../base/page/margins.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { AttributeReader, Span } from "./attribute-reader.ts";

/** A size of paper as it feeds, in hundredths of a millimetre. */
export interface Medium extends Size {
  /** The printer's name for it, if it lists one. */
  readonly name: string | undefined;
  /** Where the printer cannot reach, unless it prints borderless. */
  readonly margins: Margins;
  /** Whether it can be printed to its edges. */
  readonly borderless: boolean;
}

/** Paper that is in the printer now. */
export interface LoadedMedium extends Medium {
  /** Its tray, if the printer says. */
  readonly source: string | undefined;
  /** Its kind, if the printer says. */
  readonly type: string | undefined;
}

/** A range of sizes that a printer takes, in hundredths of a millimetre. */
export interface CustomSizes extends Pick<Medium, "margins" | "borderless"> {
  /** Across the feed. */
  readonly width: Span;
  /** Along the feed. */
  readonly height: Span;
}

/** The papers of a printer. */
export interface MediaSupport {
  /** The sizes that it lists. */
  readonly media: readonly Medium[];
  /** The other sizes that it takes. */
  readonly customSizes: readonly CustomSizes[];
  /** What is loaded. It is empty if the printer does not say. */
  readonly loadedMedia: readonly LoadedMedium[];
  /** The size that it is set to, which need not be loaded. */
  readonly defaultMedium: Medium | undefined;
}

/** One `media-col`. */
interface Entry {
  readonly width: Span;
  readonly height: Span;
  readonly margins?: Margins;
  readonly source?: string;
  readonly type?: string;
}

/** Printers round a size in inches up or down, some to a tenth of a millimetre. */
const ROUNDING = 10;
const LIMIT_NAME = /^(custom|roll)_(min|max)_/i;

export function isNear(a: Size, b: Size, tolerance: number = ROUNDING): boolean {
  return Math.abs(a.width - b.width) <= tolerance && Math.abs(a.height - b.height) <= tolerance;
}

export function readMedia(printer: AttributeReader): MediaSupport {
  const entries = (name: string): Entry[] => printer.collections(name).flatMap(readEntry);
  const database = entries("media-col-database");
  const ready = entries("media-col-ready");
  const preset = entries("media-col-default");
  const described = [...database, ...ready, ...preset];
  const listed = [...printer.collections("media-size-supported").flatMap(readSpans), ...database];
  const sizes = listed.filter(isFixed).map(sizeOf);
  const names = printer.texts("media-supported");

  const lists = (side: keyof Margins): number[] => printer.numbers(`media-${side}-margin-supported`);
  const edges = (isAbout: (entry: Entry) => boolean): Pick<Medium, "margins" | "borderless"> => {
    const marginsIn = (some: Entry[]): Margins[] => some.filter(isAbout).flatMap(({ margins }) => margins ?? []);
    const stated = marginsIn(database);
    const seen = marginsIn(described);
    // Zeros offer borderless. They are the ordinary margins only where the database gives no others.
    const ordinary = seen.filter((margins) => !isZero(margins));
    const known = ordinary.length > 0 ? ordinary : stated;
    return {
      margins: eachSide((side) => Math.max(0, ...known.length > 0 ? known.map((each) => each[side]) : lists(side))),
      borderless: seen.some(isZero) || (stated.length === 0 && SIDES.every((side) => lists(side).includes(0))),
    };
  };
  const medium = (size: Size, name?: string): Medium => {
    const { width, height } = sizes.find((own) => isNear(own, size, 0)) ?? sizes.find((own) => isNear(own, size)) ??
      size;
    return { name, width, height, ...edges((entry) => isFixed(entry) && isNear(sizeOf(entry), size)) };
  };

  const media = names.filter((name) => !LIMIT_NAME.test(name)).flatMap((name) =>
    sizeNamed(name).map((size) => medium(size, name))
  );
  for (const size of sizes) if (!media.some((known) => isNear(known, size))) media.push(medium(size));
  const find = (size: Size): Medium => media.find((known) => isNear(known, size)) ?? medium(size);
  const named = (name: string): Size[] => printer.texts(name).filter((it) => !LIMIT_NAME.test(it)).flatMap(sizeNamed);

  const loaded = [
    ...ready.filter(isFixed).map((entry) => ({ ...find(sizeOf(entry)), source: entry.source, type: entry.type })),
    ...named("media-ready").filter((size) => !ready.some((entry) => isNear(sizeOf(entry), size)))
      .map((size) => ({ ...find(size), source: undefined, type: undefined })),
  ];
  const ranges = listed.filter((entry) => !isFixed(entry));
  return {
    media,
    customSizes: distinct((ranges.length > 0 ? ranges : rangesNamed(names)).map(({ width, height }) => {
      return { width, height, ...edges((entry) => !isFixed(entry)) };
    })),
    loadedMedia: distinct(loaded),
    defaultMedium: [...named("media-default"), ...preset.filter(isFixed).map(sizeOf)].map(find)[0],
  };
}

function readSpans(size: AttributeReader): Entry[] {
  const [width] = size.spans("x-dimension");
  const [height] = size.spans("y-dimension");
  return width?.high > 0 && height?.high > 0 ? [{ width, height }] : [];
}

function readEntry(column: AttributeReader): Entry[] {
  const margins = eachSide((side) => column.numbers(`media-${side}-margin`)[0]);
  return column.collections("media-size").flatMap(readSpans).map((size) => ({
    ...size,
    margins: SIDES.every((side) => margins[side] >= 0) ? margins : undefined,
    source: column.text("media-source"),
    type: column.text("media-type"),
  }));
}

/** Nothing for a name that is no size, such as a tray's or a vendor's own. */
function sizeNamed(name: string): Size[] {
  try {
    return [PageSize.from(/_([\d.]+x[\d.]+(?:mm|in))(?:_|$)/i.exec(name)?.[1] ?? name).hundredthsOfMm];
  } catch {
    return [];
  }
}

function rangesNamed(names: readonly string[]): Entry[] {
  return ["custom", "roll"].flatMap((family) => {
    const [[min], [max]] = ["min", "max"].map((end) =>
      names.filter((name) => name.toLowerCase().startsWith(`${family}_${end}_`)).flatMap(sizeNamed)
    );
    if (!min || !max) return [];
    return [{ width: { low: min.width, high: max.width }, height: { low: min.height, high: max.height } }];
  });
}

function isFixed({ width, height }: Entry): boolean {
  return width.low === width.high && height.low === height.high;
}

function sizeOf({ width, height }: Entry): Size {
  return { width: width.low, height: height.low };
}

function isZero(margins: Margins): boolean {
  return SIDES.every((side) => margins[side] === 0);
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
