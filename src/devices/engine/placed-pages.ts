// Where the pages of PDFs lie in a recording, and what shows of them.
import { roughBounds, transformData } from "../../base/geometry/path-data.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { Region } from "../../base/geometry/region.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { Op, Reader } from "../../record/reader.ts";
import { type EmbeddedDocument, hasPdfPages, type Recording } from "../../record/recording.ts";
import type { PdfPage } from "./engine.ts";

/** What the clips leave of a page, in the recording's coordinates. */
export interface ClippedPdfPage extends PdfPage {
  readonly region: Region;
}

export interface PdfPlacing extends ClippedPdfPage {
  readonly document: EmbeddedDocument;
  /** From its own points to the recording's. */
  readonly transform: Transform;
  /** The box of its region. */
  readonly visible: Rect;
  /** Whether it is no part of the text, as a letterhead is not. */
  readonly isArtifact: boolean;
  /** Whether it is in no layer, and neither faded nor blended. */
  readonly isPlain: boolean;
  /** The title of the bookmark that was painted just before it. */
  readonly bookmark: string | undefined;
}

export function placedPdfPages(recording: Recording, paper: Rect): PdfPlacing[] {
  if (!hasPdfPages(recording)) return [];
  const pages: PdfPlacing[] = [];
  const regions = [Region.of(paper)];
  let layers = 0;
  let isArtifact = false;
  let bookmark: string | undefined;
  for (const reader = new Reader(recording); reader.next();) {
    const { op, transform, style } = reader;
    if (op === Op.PushClip) regions.push(regions.at(-1)!.intersect(clipRegion(reader)));
    else if (op === Op.PopClip) regions.pop();
    else if (op === Op.BeginLayer) layers++;
    else if (op === Op.EndLayer) layers--;
    else if (op === Op.Mark && reader.mark.kind === "tag") isArtifact = reader.mark.text.startsWith(ARTIFACT);
    else if (op === Op.Mark && reader.mark.kind === "bookmark") bookmark = reader.mark.text;
    if (reader.isPdfPage) {
      const { embedded } = reader;
      const region = regions.at(-1)!.intersect(Region.of({ x: 0, y: 0, ...embedded.size }).transformed(transform));
      const isPlain = layers === 0 && style.opacity === 1 && style.blendMode === "normal";
      if (!region.isEmpty) {
        pages.push({ ...embedded, transform, region, visible: region.box, isArtifact, isPlain, bookmark });
      }
    }
    if (reader.isInk) bookmark = undefined;
  }
  return pages;
}

/** What the clip that a reader is at leaves, in the recording's coordinates. */
export function clipRegion({ shape, transform, pathData }: Reader): Region {
  if (shape === "rects" && transform.isUpright) return Region.of(transform.mapRect(roughBounds(pathData)));
  return Region.aroundPath(transformData(pathData, transform));
}
