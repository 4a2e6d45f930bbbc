import { checkBoolean, checkChoice, checkKeys } from "../check.ts";
import { ArgumentError } from "../errors.ts";
import { fromPoints, toPixels, type Unit } from "../geometry/length.ts";
import type { Rect, Size } from "../geometry/rect.ts";
import { eachSide, type Margins, type MarginsLike, SIDES, toMargins } from "./margins.ts";
import { PageSize, type PageSizeLike } from "./page-size.ts";
import { type Resolution, toResolution } from "./resolution.ts";
import { isSameSize } from "./size-names.ts";

export { type Margins, type MarginsLike, toMargins } from "./margins.ts";

/** `landscape` is the page size turned by 90°, whichever of its sides is longer. */
export type Orientation = "portrait" | "landscape";

/** What a `PageLayout` is made from. */
export interface PageLayoutOptions {
  /** The sheet. A4 by default. */
  readonly pageSize?: PageSizeLike;
  /** `portrait` by default. */
  readonly orientation?: Orientation;
  /** The margins of the page as it is read. Sides that are left out get the minimum. */
  readonly margins?: MarginsLike;
  /** The minimum margins, such as where a printer cannot reach. 0 by default. */
  readonly minimumMargins?: MarginsLike;
  /** Whether the whole sheet is painted on. The margins are then kept as given, and have no effect. */
  readonly fullPage?: boolean;
  /** Whether a margin below its minimum is an error (the default), or is raised to it. */
  readonly outOfBounds?: "reject" | "clamp";
}

const OPTIONS = ["pageSize", "orientation", "margins", "minimumMargins", "fullPage", "outOfBounds"];
const OPPOSITE = { top: "bottom", right: "left", bottom: "top", left: "right" } as const;
/** In points. The same length in two units can differ by a rounding error. */
const SLACK = 1e-6;

/** The immutable size, orientation and margins of a page. */
export class PageLayout {
  /** The sheet, before the orientation. */
  readonly pageSize: PageSize;
  /** Whether the sheet is turned. */
  readonly orientation: Orientation;
  /** The margins, in points. */
  readonly margins: Margins;
  /** The minimum of each margin, in points. */
  readonly minimumMargins: Margins;
  /** The maximum of each margin, in points: the page less the opposite minimum. */
  readonly maximumMargins: Margins;
  /** Whether the whole sheet is painted on, whatever the margins. */
  readonly fullPage: boolean;
  /** The page's width in points, after the orientation. */
  readonly width: number;
  /** The page's height in points, after the orientation. */
  readonly height: number;
  readonly #outOfBounds: "reject" | "clamp";

  /**
   * Makes a layout, by default of A4 in portrait.
   *
   * @throws {ArgumentError} If an option makes no sense, or the margins are out of bounds or leave no room.
   */
  constructor(options: PageLayoutOptions = {}) {
    checkKeys("PageLayout", options, OPTIONS);
    const { pageSize = "A4", orientation = "portrait", margins = {}, minimumMargins = 0 } = options;
    const { fullPage = false, outOfBounds = "reject" } = options;
    this.pageSize = PageSize.from(pageSize);
    this.orientation = checkChoice("orientation", orientation, ["portrait", "landscape"]);
    this.fullPage = checkBoolean("fullPage", fullPage);
    this.#outOfBounds = checkChoice("outOfBounds", outOfBounds, ["reject", "clamp"]);
    this.width = orientation === "portrait" ? this.pageSize.width : this.pageSize.height;
    this.height = orientation === "portrait" ? this.pageSize.height : this.pageSize.width;

    const minimum = toMargins(minimumMargins);
    this.minimumMargins = minimum;
    const negative = SIDES.find((side) => minimum[side] < 0);
    if (negative) throw marginsError(`The minimum ${negative} margin is ${spell(minimum[negative])}. Give 0 or more.`);
    this.maximumMargins = eachSide((side) =>
      Math.max(0, (isAcross(side) ? this.width : this.height) - minimum[OPPOSITE[side]])
    );
    const wanted = toMargins(margins, minimum);
    this.margins = fullPage ? wanted : this.#fit(wanted);
    Object.freeze(this);
  }

  /**
   * A layout that differs from this one by `changes`. Sides that are left out keep their margins, raised to the
   * minimum if need be.
   */
  with(changes: PageLayoutOptions): PageLayout {
    checkKeys("PageLayout", changes, OPTIONS);
    const { pageSize = this.pageSize, orientation = this.orientation, fullPage = this.fullPage } = changes;
    const { margins = {}, minimumMargins = {}, outOfBounds = this.#outOfBounds } = changes;
    const minimum = toMargins(minimumMargins, this.minimumMargins);
    const kept = fullPage ? this.margins : eachSide((side) => Math.max(this.margins[side], minimum[side]));
    return new PageLayout({
      pageSize,
      orientation,
      margins: toMargins(margins, kept),
      minimumMargins: minimum,
      fullPage,
      outOfBounds,
    });
  }

  /** The whole page. */
  fullRect(unit: Unit = "pt"): Rect {
    return { x: 0, y: 0, width: fromPoints(this.width, unit), height: fromPoints(this.height, unit) };
  }

  /** The part of the page that is painted on: inside the margins, or all of it with `fullPage`. */
  paintRect(unit: Unit = "pt"): Rect {
    if (this.fullPage) return this.fullRect(unit);
    const { x, y, width, height } = inside(this, this.margins);
    const convert = (points: number): number => fromPoints(points, unit);
    return { x: convert(x), y: convert(y), width: convert(width), height: convert(height) };
  }

  /** The margins in a unit. */
  marginsIn(unit: Unit): Margins {
    return eachSide((side) => fromPoints(this.margins[side], unit));
  }

  /** The whole page in whole pixels. */
  fullRectPixels(resolution: number | Resolution): Rect {
    const { x, y } = toResolution(resolution);
    return { x: 0, y: 0, width: toPixels(this.width, x), height: toPixels(this.height, y) };
  }

  /** `fullRectPixels` less `marginsPixels`, or all of it with `fullPage`. */
  paintRectPixels(resolution: number | Resolution): Rect {
    const full = this.fullRectPixels(resolution);
    return this.fullPage ? full : inside(full, this.marginsPixels(resolution));
  }

  /** The margins in whole pixels, each rounded down. */
  marginsPixels(resolution: number | Resolution): Margins {
    const { x, y } = toResolution(resolution);
    return eachSide((side) => toPixels(this.margins[side], isAcross(side) ? x : y));
  }

  /** Whether the two are the same in every way, the page size's names included. */
  equals(other: PageLayout): boolean {
    return this.pageSize.equals(other.pageSize) && this.orientation === other.orientation &&
      this.fullPage === other.fullPage && areSame(this.margins, other.margins) &&
      areSame(this.minimumMargins, other.minimumMargins);
  }

  /** Whether the two have the same size, orientation and margins, whatever their sizes are called. */
  isEquivalentTo(other: PageLayout): boolean {
    return isSameSize(this, other) && this.orientation === other.orientation && areSame(this.margins, other.margins);
  }

  #fit(wanted: Margins): Margins {
    // A margin past its maximum leaves no room even when it is clamped, so only the minimum can be moved to.
    const margins = eachSide((side) => {
      const min = this.minimumMargins[side];
      if (this.#outOfBounds === "clamp" || wanted[side] >= min - SLACK) return Math.max(wanted[side], min);
      throw marginsError(
        `The ${side} margin of ${spell(wanted[side])} is below the minimum of ${spell(min)}. ` +
          `Give a larger one${min > 0 ? ', or set outOfBounds to "clamp"' : ""}.`,
      );
    });
    const room = inside(this, margins);
    if (room.width > SLACK && room.height > SLACK) return margins;
    const [first, second, extent] = room.width > SLACK
      ? ["top", "bottom", `${spell(this.height)} high`] as const
      : ["left", "right", `${spell(this.width)} wide`] as const;
    throw marginsError(
      `The ${first} and ${second} margins of ${spell(margins[first])} and ${spell(margins[second])} leave no room ` +
        `on a page that is ${extent}. Give smaller margins or a larger page.`,
    );
  }
}

function inside(page: Size, { top, right, bottom, left }: Margins): Rect {
  return { x: left, y: top, width: page.width - left - right, height: page.height - top - bottom };
}

function isAcross(side: keyof Margins): boolean {
  return side === "left" || side === "right";
}

function areSame(a: Margins, b: Margins): boolean {
  return SIDES.every((side) => Math.abs(a[side] - b[side]) <= SLACK);
}

function spell(points: number): string {
  return `${Number(fromPoints(points, "mm").toFixed(2))} mm`;
}

function marginsError(message: string): ArgumentError {
  return new ArgumentError("invalid-margins", message);
}
