// Puts each page of an input onto the job's paper.
import type { Rect, Size } from "../geometry/rect.ts";
import type { PageLayout } from "../page/page-layout.ts";
import { PageSize } from "../page/page-size.ts";
import { fitTransform, scaleToFit } from "../paginate/place.ts";
import { Picture } from "../paint/picture.ts";
import type { PageOptions } from "../print/options.ts";
import type { InputContext, InputPage } from "./input.ts";

/** In points. A page this near to the paper's size is that size, rounded by whatever made it. */
const SAME_SIZE = 3;

export async function placePage(page: InputPage, context: InputContext): Promise<Picture> {
  const { kind, area, picture } = page, fit = context.options.fit ?? (kind === "art" ? "contain" : "shrink");
  if (kind === "laid-out") return picture;
  const layout = kind === "page" && !context.hasPaper ? ownLayout(page, context) : bestLayout(page, context);
  const isFullSize = kind === "page" && context.wishes.margins === undefined && isSameSize(area, layout);
  const sheet = new Picture(layout), origin = layout.paintRect();
  await sheet.print((painter) => {
    painter.translate(-origin.x, -origin.y);
    if (isFullSize) painter.translate(-area.x, -area.y);
    else {
      const room = roomFor(page, layout, context);
      if (fit === "cover") painter.clipRect(room);
      painter.transform = painter.transform.multiply(fitTransform(area, room, fit));
    }
    painter.clipRect(area);
    painter.drawPicture({ x: 0, y: 0 }, picture);
  });
  return sheet;
}

/** A page has its own margins, so it gets only those that the printer forces or the caller gave. */
function roomFor({ kind }: InputPage, layout: PageLayout, { wishes }: InputContext): Rect {
  const isBare = kind === "page" && wishes.margins === undefined;
  return (isBare ? layout.with({ margins: layout.minimumMargins }) : layout).paintRect();
}

function ownLayout({ area, picture }: InputPage, context: InputContext): PageLayout {
  const { width, height } = area, turned = { width: height, height: width };
  // A wide page of a standard size is that paper on its side.
  const isLandscape = width > height && PageSize.nearest(turned) !== undefined;
  const own: PageOptions = picture.layout
    ? { pageSize: picture.layout.pageSize, orientation: picture.layout.orientation }
    : { pageSize: isLandscape ? turned : { width, height }, orientation: isLandscape ? "landscape" : "portrait" };
  return context.layout({ ...own, margins: 0 });
}

/** The job's paper, the way round that shows the page larger. */
function bestLayout(page: InputPage, context: InputContext): PageLayout {
  const margins = page.kind === "page" ? 0 : undefined;
  const [upright, turned] = (["portrait", "landscape"] as const).map((orientation) =>
    context.layout({ orientation, margins })
  );
  const scale = (layout: PageLayout): number => scaleToFit(page.area, roomFor(page, layout, context), "contain");
  return scale(turned) > scale(upright) * 1.001 ? turned : upright;
}

function isSameSize(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) <= SAME_SIZE && Math.abs(a.height - b.height) <= SAME_SIZE;
}
