import { ArgumentError } from "../../base/errors.ts";
import { NO_MARGINS } from "../../base/page/margins.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { Paper } from "../../options/destination.ts";
import { paperOfSize } from "./cups-options.ts";
import type { Ppd, PpdPaper } from "./ppd.ts";

/** The queue's papers. With a `resolution`, each has the nearest number of pixels, as Ghostscript gives it. */
export class Papers {
  readonly preset: PpdPaper;

  constructor(
    private readonly ppd: Ppd,
    private readonly requested: PpdPaper | undefined,
    private readonly resolution: { x: number; y: number } | undefined,
  ) {
    const { papers } = ppd;
    this.preset = papers.find(({ name }) => name === ppd.value("DefaultPageSize")) ?? papers[0];
    if (!this.preset) throw new ArgumentError("invalid-option", "The PPD lists no paper. Check the queue's driver.");
  }

  of({ width, height }: PageSize): PpdPaper {
    const sizes = [{ width, height }, { width: height, height: width }];
    const listed = sizes.map((size) => paperOfSize(this.ppd, size));
    return this.requested ?? [...listed, ...sizes.map((size) => this.ppd.customPaper(size))].find(Boolean) ??
      this.preset;
  }

  sizeOf({ width, height }: PpdPaper): PageSize {
    if (!this.resolution) return PageSize.from({ width, height });
    const whole = (points: number, dpi: number): number => (Math.round(points * dpi / 72) + 0.01) * 72 / dpi;
    return PageSize.from({ width: whole(width, this.resolution.x), height: whole(height, this.resolution.y) });
  }

  paper(size: PageSize, hasMargins: boolean): Paper {
    const paper = this.of(size);
    return { pageSize: this.sizeOf(paper), minimumMargins: hasMargins ? paper.margins : NO_MARGINS };
  }
}
