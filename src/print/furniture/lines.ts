// Headers and footers, in the margins.
import { POINTS_PER_UNIT } from "../../geometry/length.ts";
import { reachesOutside } from "../../paint/bounds.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { lineMetrics } from "../../text/measure.ts";
import {
  hasField,
  paintRunningText,
  partsOf,
  RUNNING_STYLE,
  type RunningParts,
  type RunningStyle,
} from "../running-text.ts";
import type { BarePage, Fitting } from "./dresser.ts";
import type { FurnitureOptions, PageInfo } from "./options.ts";
import type { PdfText } from "./pdf-text.ts";

export type Edge = "header" | "footer";

/** A page with no margin of the job's, such as a PDF's, is taken to have this much of its own. */
const ASSUMED_MARGIN = 10 * POINTS_PER_UNIT.mm;
const FAR = 1e9;

export function lineFitting(edge: Edge, given: NonNullable<FurnitureOptions[Edge]>, pdfText?: PdfText): Fitting {
  const fixed = typeof given === "function" ? undefined : partsOf(edge, given);
  return {
    countsPages: typeof given === "function" || hasField(given, "pages"),
    async paint(painter, page): Promise<void> {
      const text = typeof given === "function" ? given(infoOf(page)) : given;
      if (!text) return;
      const recording = await pdfText?.reveal(page.recording) ?? page.recording;
      paintInMargin(painter, edge, fixed ?? partsOf(edge, text), { ...page, recording });
    },
  };
}

export function infoOf({ page, pages, title, date, width, height, margins }: PageInfo): PageInfo {
  return { page, pages, title, date, width, height, margins };
}

export function fieldsOf({ page, pages, title, date }: PageInfo): Record<string, string | number> {
  return { page, pages, title, date };
}

export function paintInMargin(
  painter: Painter,
  edge: Edge,
  parts: RunningParts,
  page: BarePage,
  style: RunningStyle = RUNNING_STYLE,
): void {
  const { width, height, margins, minimumMargins: reach } = page;
  const { lineHeight } = lineMetrics(style);
  const assumed = Math.min(ASSUMED_MARGIN, width / 20, height / 12);
  const marginAt = (side: keyof typeof margins): number =>
    margins[side] > reach[side] ? margins[side] : Math.max(reach[side], assumed);
  const side = edge === "header" ? "top" : "bottom";
  const inset = Math.max(reach[side], (marginAt(side) - lineHeight) / 2);
  const y = edge === "header" ? inset : height - inset - lineHeight;
  const x = marginAt("left");
  paintRunningText(painter, { x, y, width: width - x - marginAt("right") }, parts, fieldsOf(page), style);
  if (!hasInkBeyond(page, edge, edge === "header" ? y + lineHeight : y, "text")) return;
  recorderOf(painter).warn({
    code: "crowded-margin",
    message: `The ${edge} is level with some of the page's own text. Give a larger ${side} margin.`,
  });
}

/** Whether a page has any between the height `y` and an edge. */
export function hasInkBeyond({ recording, area }: BarePage, edge: Edge, y: number, what: "ink" | "text"): boolean {
  const top = area.y + y - (edge === "header" ? 0 : FAR);
  return reachesOutside(recording, { x: -FAR, y: top, width: 2 * FAR, height: FAR }, what);
}
