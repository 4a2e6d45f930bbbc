// A page's layout from its options, and how the page lies in a raster.
import type { Sides } from "./format.ts";
import { toPoints } from "../base/geometry/length.ts";
import type { Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { eachSide, type Margins, NO_MARGINS, toMargins } from "../base/page/margins.ts";
import { PageLayout } from "../base/page/page-layout.ts";
import { PageSize } from "../base/page/page-size.ts";
import type { Resolution } from "../base/page/resolution.ts";
import { receiptMargin } from "../base/page/roll.ts";
import type { Settlement } from "./destination.ts";
import type { DecorationOptions } from "./decorations.ts";
import { isManual } from "./office.ts";
import type { BackSide, PageOptions, PrinterOptions } from "./printer.ts";

const DEFAULT_MARGIN = "10mm";
/** Paper this narrow is a label or a card, and has no room for margins. */
const MAX_LABEL_WIDTH = "4.25in";

/** At a roll's ends, and there where a header or a footer needs room. */
const ROLL_MARGIN = "2mm";
const RUNNING_MARGIN = "8mm";
const MAX_RECEIPT_WIDTH = "83mm";

export function layoutFor(
  options: PageOptions & DecorationOptions & Pick<PrinterOptions, "defaultPageSize">,
  settlement: Settlement,
): PageLayout {
  const wanted = PageSize.from(options.pageSize ?? options.defaultPageSize ?? "A4");
  const paper = settlement.paper?.(wanted);
  const pageSize = paper && !wanted.isRoll ? paper.pageSize : wanted;
  // A short page on a roll may have been lengthened, which is no turn.
  const isTurned = pageSize.width > pageSize.height !== wanted.width > wanted.height &&
    Math.abs(pageSize.width - wanted.height) < Math.abs(pageSize.width - wanted.width);
  const isLandscape = (options.orientation === "landscape") !== isTurned;
  const defaults = wanted.isRoll ? rollMargins(wanted, options) : sheetMargins(wanted);
  const reach = paper?.minimumMargins ?? NO_MARGINS;
  return new PageLayout({
    pageSize,
    orientation: isLandscape ? "landscape" : "portrait",
    margins: toMargins(options.margins ?? {}, isLandscape && wanted.isRoll ? turnMargins(defaults, false) : defaults),
    minimumMargins: isLandscape ? turnMargins(reach, settlement.turnsClockwise ?? false) : reach,
    fullPage: options.fullPage,
    outOfBounds: paper ? "clamp" : "reject",
  });
}

export function isLabel({ width, height }: Size): boolean {
  return Math.min(width, height) <= toPoints(MAX_LABEL_WIDTH) + 1e-6;
}

function sheetMargins(paper: Size): Margins {
  return eachSide(() => isLabel(paper) ? 0 : toPoints(DEFAULT_MARGIN));
}

/** A receipt has the same lines in each format, so its sides are always those that its printer needs. */
function rollMargins(roll: Size, { header, footer }: DecorationOptions): Margins {
  const margin = toPoints(isLabel(roll) ? ROLL_MARGIN : DEFAULT_MARGIN);
  const side = Math.max(margin, roll.width <= toPoints(MAX_RECEIPT_WIDTH) ? receiptMargin(roll.width) : 0);
  const end = (text: unknown): number => Math.max(margin, text ? toPoints(RUNNING_MARGIN) : 0);
  return { top: end(header), right: side, bottom: end(footer), left: side };
}

/** A sheet's margins, as the sides of a landscape page meet them. */
function turnMargins({ top, right, bottom, left }: Margins, clockwise: boolean): Margins {
  return clockwise
    ? { top: right, right: bottom, bottom: left, left: top }
    : { top: left, right: top, bottom: right, left: bottom };
}

/** The axes along which the raster of a back is mirrored. */
export function mirrorOfBack(kind: BackSide, sides: Sides): { x: boolean; y: boolean } {
  const isLong = sides === "long-edge";
  const isTurned = kind === (isLong ? "rotated" : "manual-tumble");
  return { x: isTurned || (kind === "flipped" && !isLong), y: isTurned || (kind === "flipped" && isLong) };
}

/** From a page's points to the pixels of its sheet as it feeds. Turns and flips are about whole pixels. */
export function feedTransform(
  layout: PageLayout,
  pixels: Size,
  resolution: Resolution,
  turnsClockwise: boolean,
  mirrored: { x: boolean; y: boolean },
): Transform {
  const x = resolution.x / 72;
  const y = resolution.y / 72;
  const { width, height } = pixels;
  const placed = layout.orientation === "portrait"
    ? new Transform(x, 0, 0, y, 0, 0)
    : turnsClockwise
    ? new Transform(0, y, -x, 0, width, 0)
    : new Transform(0, -y, x, 0, 0, height);
  const [scaleX, left] = mirrored.x ? [-1, width] : [1, 0];
  const [scaleY, top] = mirrored.y ? [-1, height] : [1, 0];
  return new Transform(scaleX, 0, 0, scaleY, left, top).multiply(placed);
}

/** The edge that the job's sheets turn over. `preset` is the printer's own setting. */
export function edgeFor(options: PrinterOptions, settlement: Settlement, preset: Sides = "none"): Sides {
  const { duplex = "none" } = options;
  const edge = duplex === "book"
    ? bookEdge(layoutFor(options, settlement), settlement)
    : duplex === "default"
    ? preset
    : duplex;
  return edge === "none" && isManual(options) ? "long-edge" : edge;
}

/** The edge that binds a page at its left. A printer's edges are those of the paper as it feeds, whatever its shape. */
export function bookEdge({ width, height, orientation }: PageLayout, { paper }: Settlement): Sides {
  const isOnItsSide = paper ? orientation === "landscape" : width > height;
  return isOnItsSide ? "short-edge" : "long-edge";
}
