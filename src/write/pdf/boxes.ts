// Where a page for a press is trimmed, when the job does not say.
import { intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import type { PdfPlacing } from "../../devices/engine/placed-pages.ts";
import type { PageBoxes } from "../../record/page-content.ts";

/** Those of the one PDF's page that a sheet shows, or else the whole paper. */
export async function ownBoxes(placings: readonly PdfPlacing[], paper: Rect): Promise<PageBoxes> {
  const [placing, ...others] = placings.filter(({ isArtifact }) => !isArtifact);
  if (!placing || others.length > 0) return { trim: paper, bleed: paper };
  const [{ pdfOf }, { boxesOf }] = await Promise.all([import("../../pdf/embedded.ts"), import("../../pdf/pages.ts")]);
  const boxes = boxesOf((await pdfOf(placing.document)).document.pages.page(placing.page));
  const shown = (box: Rect): Rect => intersect(placing.visible, placing.transform.mapRect(box));
  return boxes && !isEmpty(shown(boxes.trim))
    ? { trim: shown(boxes.trim), bleed: shown(boxes.bleed) }
    : { trim: paper, bleed: paper };
}
