import "../host/sha256-in-script.ts";
import type { InputFile } from "../host/input-file.ts";
import type { Size } from "../base/geometry/rect.ts";
import { SIDES } from "../base/page/margins.ts";
import { PageSize } from "../base/page/page-size.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { naturalSize } from "../paint/art.ts";
import { Picture } from "../devices/picture.ts";
import { Image } from "../image/image.ts";
import type { ReaderContext } from "./input.ts";

/** What scanners take, whatever the job's own paper is. */
const OFFICE_PAPERS = ["A3", "A4", "A5", "Letter", "Legal", "Tabloid"];
/** A scan is cut this near to its paper's size, as a share of each side. */
const TOLERANCE = 0.015;

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { sizeToImage, fit } = context.options;
  // The margins are more than the printer's only if the caller gave some.
  const { pageSize, margins, minimumMargins } = await context.layout({ margins: 0 });
  const mayBePage = fit === undefined && SIDES.every((side) => margins[side] <= minimumMargins[side]);
  // Loading by path puts the path into messages.
  for await (const image of Image.loadPages(file.path ?? await file.bytes())) {
    const area = { x: 0, y: 0, ...naturalSize(image) };
    const picture = new Picture();
    await picture.print((painter) => painter.drawImage(area, image));
    const papers = [pageSize, ...image.resolution ? OFFICE_PAPERS.map((name) => PageSize.from(name)) : []];
    const isPage = sizeToImage ?? (mayBePage && papers.some((paper) => isOfSize(area, paper)));
    yield { kind: isPage ? "page" : "art", picture, area };
  }
}

/** Either way round. */
function isOfSize({ width, height }: Size, paper: Size): boolean {
  return [Math.min, Math.max].every((side) =>
    Math.abs(side(width, height) / side(paper.width, paper.height) - 1) <= TOLERANCE
  );
}
