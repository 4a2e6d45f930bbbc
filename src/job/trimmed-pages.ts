// Gives each page of a job its bleed and its marks. A file's page grows around them. A printer's paper cannot.
import { ArgumentError, type Warning } from "../base/errors.ts";
import { toPoints } from "../base/geometry/length.ts";
import { rectData } from "../base/geometry/path-data.ts";
import { contains, inflate, type Rect, unite } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { PageLayout } from "../base/page/page-layout.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";
import { Recorder } from "../record/recorder.ts";
import { fitRect } from "../sheets/fit.ts";
import { bleedOf, drawMarks, slugFor } from "../sheets/printers-marks.ts";
import { appendTransformed } from "../sheets/reach.ts";
import type { JobPlan } from "./plan.ts";

const SHRUNK: Warning = {
  code: "shrunk-for-marks",
  message: "The printer's paper has no room around the page for its bleed and marks, so the page is shrunk. " +
    "To keep its size, write it to a PDF, and print that on larger paper.",
};

export async function* trimmedPages(
  pages: AsyncIterable<JobPage>,
  { options, settings }: JobPlan,
  warn: (warning: Warning) => void,
): AsyncGenerator<JobPage> {
  const { marks = false } = options;
  for await (const page of pages) {
    const { layout, boxes: given, content } = page;
    if (layout.pageSize.isRoll) {
      throw new ArgumentError(
        "invalid-option",
        "A roll is not trimmed, so it takes no bleed or marks. Give a page size.",
      );
    }
    const bleed = options.bleed === undefined ? (given ? bleedOf(given) : 0) : toPoints(options.bleed);
    const own = given?.trim ?? layout.fullRect();
    const slug = slugFor(bleed, marks);
    const { sheet, trim } = settings.forPrinter ? onPaper(layout, own, slug) : grown(layout, own, slug);
    if (trim.width < own.width - 0.01) warn(SHRUNK);
    const boxes = { trim, bleed: inflate(trim, bleed) };
    const recorder = new Recorder();
    recorder.pushClip(rectData(boxes.bleed), "nonzero", "rects");
    await appendTransformed(recorder, content.value, Transform.between(own, trim));
    for (const warning of content.value.warnings) recorder.warn(warning);
    recorder.popClip();
    content.release();
    if (marks) drawMarks(recorder, [trim], bleed);
    yield { ...page, content: ownedContent(recorder.finish()), layout: sheet, boxes };
  }
}

function grown(layout: PageLayout, own: Rect, slug: number): { sheet: PageLayout; trim: Rect } {
  const needed = inflate(own, slug);
  if (contains(inflate(layout.fullRect(), 0.01), needed)) return { sheet: layout, trim: own };
  const { x, y, width, height } = unite(layout.fullRect(), needed);
  const { orientation } = layout;
  const pageSize = orientation === "portrait" ? { width, height } : { width: height, height: width };
  return { sheet: new PageLayout({ pageSize, orientation }), trim: { ...own, x: own.x - x, y: own.y - y } };
}

function onPaper(sheet: PageLayout, own: Rect, slug: number): { sheet: PageLayout; trim: Rect } {
  // The front and the back of a sheet must meet, so the page stays in its middle.
  const room = inflate(sheet.fullRect(), -slug - Math.max(...Object.values(sheet.minimumMargins)));
  if (room.width > 0 && room.height > 0) return { sheet, trim: fitRect(own, room, "shrink") };
  throw new ArgumentError(
    "invalid-option",
    "The paper has no room for the bleed and the marks. Give a larger page size.",
  );
}
