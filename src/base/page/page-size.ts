import { checkBoolean, checkKeys } from "../check.ts";
import { ArgumentError, show } from "../errors.ts";
import { fromPoints, type Length, POINTS_PER_UNIT, toPixels, toPoints, type Unit } from "../geometry/length.ts";
import type { Size } from "../geometry/rect.ts";
import { type Resolution, toResolution } from "./resolution.ts";
import { findSize, isSameSize, type NamedSize, nameSize, similarNames, standardSizes } from "./size-names.ts";

/** A `PageSize`, a name such as `"A4"`, dimensions such as `"4x6in"`, `"roll-80mm"`, or a width and a height. */
export type PageSizeLike = PageSize | string | { readonly width: Length; readonly height: Length };

/** How `PageSize.nearest` searches. */
export interface NearestPageSizeOptions {
  /** How far each side may be off: 3 points by default, as in Qt. `Infinity` takes the nearest however far. */
  readonly tolerance?: Length;
  /** Whether a size also matches when turned by 90°. False by default. */
  readonly rotate?: boolean;
  /** The sizes to choose from, such as a printer's. By default, all that Qt or the PWG names. */
  readonly among?: Iterable<PageSizeLike>;
}

const MAX_SIDE = 200_000 * POINTS_PER_UNIT.mm;
const HUNDREDTHS_OF_MM_PER_INCH = 2540;

/** The immutable size of a sheet, before any orientation. */
export class PageSize {
  /** A server asks for one size over and over. */
  static #last: { name: string; size: PageSize } | undefined;
  static #all: readonly PageSize[] | undefined;
  static readonly #made = new WeakMap<NamedSize, PageSize>();

  /** The width in points, unrounded. */
  readonly width: number;
  /** The height in points, unrounded. */
  readonly height: number;
  /** A name to show, which `PageSize.from` reads back: Qt's id, else the standard PWG name, else the dimensions. */
  readonly name: string;
  /** Qt's id, such as `"A4"`, if Qt has this size. */
  readonly id: string | undefined;
  /** The PWG 5101.1 media name, such as `"iso_a4_210x297mm"`. A size that has none gets a `custom_` name. */
  readonly pwgName: string;
  /** The `DMPAPER` number, if Windows has this size. */
  readonly windowsId: number | undefined;
  /** Whether it is a roll. A job's page on one is cut to its content, and `height` is where flowing text turns. */
  readonly isRoll: boolean;

  private constructor(size: NamedSize) {
    this.width = size.width;
    this.height = size.height;
    this.name = size.name;
    this.id = size.id;
    this.pwgName = size.pwgName;
    this.windowsId = size.windowsId;
    this.isRoll = size.isRoll ?? false;
    Object.freeze(this);
  }

  /**
   * The size that a value names. It takes Qt's ids, PPD keys and PWG media names in any letter case, and dimensions.
   * Dimensions within 0.01 mm of a standard size give that size.
   *
   * @throws {ArgumentError} If the name is unknown, or a side is not above 0 and at most 200 m.
   */
  static from(value: PageSizeLike): PageSize {
    if (value instanceof PageSize) return value;
    if (PageSize.#last && value === PageSize.#last.name) return PageSize.#last.size;
    const size = typeof value === "string" ? findSize(value) : measure(value);
    if (!size) throw unknownSize(value);
    if (!(Math.min(size.width, size.height) > 0 && Math.max(size.width, size.height) <= MAX_SIDE)) {
      const given = typeof value === "string" ? show(value) : `${show(value.width)} by ${show(value.height)}`;
      throw new ArgumentError("invalid-page-size", `A page cannot be ${given}. Give sides above 0 and at most 200 m.`);
    }
    if (typeof value === "string") PageSize.#last = { name: value, size: PageSize.#of(size) };
    return PageSize.#of(size);
  }

  /** The size that Windows knows by a `DMPAPER` number, if there is one. */
  static fromWindowsId(windowsId: number): PageSize | undefined {
    return PageSize.all.find((size) => size.windowsId !== undefined && size.windowsId === windowsId);
  }

  /** Each size that has a Qt id, in Qt's order. */
  static get all(): readonly PageSize[] {
    PageSize.#all ??= Object.freeze(standardSizes().filter(({ id }) => id).map(PageSize.#of));
    return PageSize.#all;
  }

  /** The standard size that is closest to a size, if one is close enough. */
  static nearest(size: PageSizeLike, options: NearestPageSizeOptions = {}): PageSize | undefined {
    checkKeys("PageSize.nearest", options, ["tolerance", "rotate", "among"]);
    const { tolerance = 3, rotate = false, among } = options;
    const max = tolerance === Infinity ? Infinity : toPoints(tolerance);
    const { width, height } = PageSize.from(size);
    const turns = checkBoolean("rotate", rotate) ? [[width, height], [height, width]] : [[width, height]];
    const candidates = among ? Array.from(among, PageSize.from) : standardSizes().map(PageSize.#of);
    let best: PageSize | undefined;
    let min = Infinity;
    for (const [wantedWidth, wantedHeight] of turns) {
      for (const candidate of candidates) {
        const across = Math.abs(candidate.width - wantedWidth);
        const down = Math.abs(candidate.height - wantedHeight);
        if (across > max || down > max || across + down >= min) continue;
        best = candidate;
        min = across + down;
      }
    }
    return best;
  }

  /** The size in whole hundredths of a millimetre, rounded down, as IPP gives it. */
  get hundredthsOfMm(): Size {
    return this.pixels(HUNDREDTHS_OF_MM_PER_INCH);
  }

  /** The size in a unit. */
  size(unit: Unit = "pt"): Size {
    return { width: fromPoints(this.width, unit), height: fromPoints(this.height, unit) };
  }

  /** The size in whole pixels, rounded down. */
  pixels(resolution: number | Resolution): Size {
    const { x, y } = toResolution(resolution);
    return { width: toPixels(this.width, x), height: toPixels(this.height, y) };
  }

  /** Whether the two have the same size and the same names. */
  equals(other: PageSizeLike): boolean {
    const { width, height, name, pwgName } = PageSize.from(other);
    return this.width === width && this.height === height && this.name === name && this.pwgName === pwgName;
  }

  /** Whether the two have the same size, to 0.01 mm, whatever they are called. */
  isEquivalentTo(other: PageSizeLike): boolean {
    return isSameSize(this, PageSize.from(other));
  }

  /** The name. */
  toString(): string {
    return this.name;
  }

  static #of(size: NamedSize): PageSize {
    let made = PageSize.#made.get(size);
    if (!made) {
      made = new PageSize(size);
      PageSize.#made.set(size, made);
    }
    return made;
  }
}

function measure(value: { readonly width: Length; readonly height: Length }): NamedSize | undefined {
  if (value?.width === undefined || value.height === undefined) return undefined;
  // A number that is not finite is left for the check of the sides, whose message fits it better.
  const side = (length: Length): number => typeof length === "number" ? length : toPoints(length);
  return nameSize({ width: side(value.width), height: side(value.height) });
}

function unknownSize(value: unknown): ArgumentError {
  const similar = typeof value === "string" ? similarNames(value) : [];
  const hint = similar.length > 0 ? ` The nearest names are: ${similar.join(", ")}.` : "";
  return new ArgumentError(
    "invalid-page-size",
    `${show(value)} is not a page size.${hint} Give a name such as "A4" or "Letter", ` +
      `or a width and a height with their unit, such as "4x6in" or "210x297mm", or a roll such as "roll-80mm".`,
  );
}
