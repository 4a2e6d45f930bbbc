// Headers and footers, in the margins.
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import type { Painter } from "../../paint/painter.ts";
import { lineMetrics } from "../../text/measure.ts";
import { type Edge, hasField, partsOf, type RunningParts } from "../../options/running-text.ts";
import { paintRunningText, RUNNING_STYLE, type RunningStyle, setRunningText } from "../../options/running-line.ts";
import type { BarePage, Decoration } from "./decorator.ts";
import type { DecorationOptions, PageInfo } from "../../options/decorations.ts";

/** A header or a footer that may yet move up or down. Its places are from the paper's corner. */
export interface MarginLine {
  readonly edge: Edge;
  /** Where it lies if that is clear. */
  readonly box: Rect;
  /** Where its parts lie across the page. */
  readonly spans: readonly Pick<Rect, "x" | "width">[];
  paint(painter: Painter, top: number): void;
}

/** A page with no margin of the job's, such as a PDF's, is taken to have this much of its own. */
const ASSUMED_MARGIN = 10 * POINTS_PER_UNIT.mm;

export function lineDecoration(edge: Edge, given: NonNullable<DecorationOptions[Edge]>): Decoration {
  const fixed = typeof given === "function" ? undefined : partsOf(edge, given);
  return {
    countsPages: typeof given === "function" || hasField(given, "pages"),
    lineOn(page): MarginLine | undefined {
      const text = typeof given === "function" ? given(infoOf(page)) : given;
      return text ? marginLine(edge, fixed ?? partsOf(edge, text), page) : undefined;
    },
  };
}

export function infoOf({ page, pages, title, file, date, width, height, margins }: PageInfo): PageInfo {
  return { page, pages, title, file, date, width, height, margins };
}

export function fieldsOf({ page, pages, title, file, date }: PageInfo): Record<string, string | number> {
  return { page, pages, title, file, date };
}

export function marginLine(
  edge: Edge,
  parts: RunningParts,
  page: BarePage,
  style: RunningStyle = { ...RUNNING_STYLE, language: page.language },
): MarginLine {
  const { width, height, margins, minimumMargins: reach } = page;
  const { lineHeight } = lineMetrics(style);
  const assumed = Math.min(ASSUMED_MARGIN, width / 20, height / 12);
  const marginAt = (side: keyof typeof margins): number =>
    margins[side] > reach[side] ? margins[side] : Math.max(reach[side], assumed);
  const side = edge === "header" ? "top" : "bottom";
  const inset = Math.max(reach[side], (marginAt(side) - lineHeight) / 2);
  const x = marginAt("left");
  const y = edge === "header" ? inset : height - inset - lineHeight;
  const box = { x, y, width: width - x - marginAt("right"), height: lineHeight };
  const fields = fieldsOf(page);
  return {
    edge,
    box,
    spans: setRunningText(box, parts, fields, style).spans,
    paint: (painter, top) => paintRunningText(painter, { ...box, y: top }, parts, fields, style),
  };
}
