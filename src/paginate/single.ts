// One page to a sheet.
import type { Size } from "../geometry/rect.ts";
import { Transform } from "../geometry/transform.ts";
import { paperOfSize } from "../page/paper-of-size.ts";
import type { Picture } from "../paint/picture.ts";
import type { PageOptions } from "../print/options.ts";
import { drawContentInTurns, type Fit, fitTransform, scaleToFit } from "./place.ts";
import { best, bothWays, paintSheet, roomFor, type SourcePage, type Stock } from "./sheet.ts";

/** In points. A page this near to the paper's size is that size, rounded by whatever made it. */
const SAME_SIZE = 3;

export function singleSheet(page: SourcePage, stock: Stock, given: Fit | undefined): Picture | Promise<Picture> {
  const { kind, area, picture } = page;
  const fit = given ?? (kind === "art" ? "contain" : "shrink");
  if (kind === "laid-out") return picture;
  const layouts = bothWays(stock, kind === "art" ? {} : { margins: 0 });
  const layout = kind === "page" && !stock.hasPaper
    ? stock.layout({ ...ownPaper(page), margins: 0 })
    : best(layouts, (layout) => scaleToFit(area, roomFor(page, layout, stock), "contain"));
  const room = roomFor(page, layout, stock);
  if (kind === "page" && stock.wishes.margins === undefined && given !== "contain" && isSameSize(area, layout)) {
    return paintSheet(
      layout,
      (painter) => drawContentInTurns(painter, page, Transform.identity.translate(-area.x, -area.y)),
    );
  }
  if (fit === "none" && (area.width > layout.width + SAME_SIZE || area.height > layout.height + SAME_SIZE)) {
    const message = "At its actual size a page is larger than the paper, and is cut off. Shrink it, or print a poster.";
    stock.warn({ code: "larger-than-paper", message });
  }
  return paintSheet(layout, (painter) => {
    return drawContentInTurns(painter, page, fitTransform(area, room, fit), fit === "cover" ? room : undefined);
  });
}

/** The paper that a page is the size of. */
export function ownPaper({ area, picture: { layout } }: SourcePage): PageOptions {
  if (layout?.width === area.width && layout.height === area.height) {
    return { pageSize: layout.pageSize, orientation: layout.orientation };
  }
  return paperOfSize(area);
}

export function isSameSize(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) <= SAME_SIZE && Math.abs(a.height - b.height) <= SAME_SIZE;
}
