// The text around a table: its caption, and each page's header and footer. The table's scale leaves them alone.
import type { Point } from "../../base/geometry/rect.ts";
import type { Painter, TextColor } from "../../paint/painter.ts";
import { measureText } from "../../paint/measure-text.ts";
import { checkRunningText, type Edge, hasField, type RunningParts } from "../../options/running-text.ts";
import { paintRunningText, RUNNING_STYLE, type RunningStyle } from "../../options/running-line.ts";
import { lineMetrics } from "../../text/measure.ts";
import type { TextBoxStyle } from "../../text/style.ts";
import type { CellStyles } from "./styles.ts";
import type { Table, TablePage } from "./types.ts";
import { sum } from "../../base/arithmetic.ts";

const GAP = 6;

/** A header or a footer that is ready to paint. */
export interface RunningLine {
  readonly edge: Edge;
  readonly parts: RunningParts;
  /** `pages` is the number of the table's own last page. */
  readonly fields: Readonly<Record<"page" | "pages" | "tile", string | number>>;
  readonly place: Point & { readonly width: number };
  readonly style: RunningStyle;
}

/** Whether the pages must be counted before the first is painted. */
export function countsPages({ pageHeader, pageFooter }: Table, isCountedByJob = false): boolean {
  return [pageHeader, pageFooter].some((text = "") =>
    typeof text === "function" || (!isCountedByJob && hasField(text, "pages"))
  );
}

export function paintRunningLine(painter: Painter, { place, parts, fields, style }: RunningLine): void {
  paintRunningText(painter, place, parts, fields, style);
}

export class RunningTexts {
  readonly headerHeight: number;
  readonly footerHeight: number;
  readonly captionHeight: number;
  readonly #style: RunningStyle;
  readonly #caption: { text: string; style: TextBoxStyle & TextColor }[];

  constructor(private readonly table: Table, cellStyles: CellStyles, private readonly width: number, height: number) {
    const { root } = cellStyles;
    const title = cellStyles.with(root, { bold: true, size: root.resolved.size * 4 / 3 });
    this.#style = { ...RUNNING_STYLE, font: root.text.font };
    const line = lineMetrics(this.#style).lineHeight + GAP;
    this.headerHeight = table.pageHeader ? line : 0;
    this.footerHeight = table.pageFooter ? line : 0;
    // A long caption is set smaller, so that it leaves half the page to the rows.
    for (let scale = 1;; scale *= 0.9) {
      this.#caption = (table.caption ?? []).map((text, index) => {
        const base = index === 0 ? title : root;
        return { text, style: { ...base.text, size: base.resolved.size * scale, lineHeight: 1.3 } };
      });
      const depth = sum(this.#caption.map(({ text, style }) => measureText(text, { ...style, width }).height));
      this.captionHeight = depth > 0 ? depth + GAP : 0;
      if (depth <= height / 2) break;
    }
  }

  paintCaption(painter: Painter, y: number): void {
    for (const { text, style } of this.#caption) {
      y += painter.drawTextBox({ x: 0, y, width: this.width, height: Infinity }, text, style).height;
    }
  }

  /** The line that a page has at an edge, if any. */
  lineOf(edge: Edge, page: TablePage, y: number): RunningLine | undefined {
    const name = edge === "header" ? "pageHeader" : "pageFooter";
    const given = this.table[name];
    const text = typeof given === "function" ? given(page) : given;
    if (!text) return undefined;
    checkRunningText(name, text);
    const { row, column } = page.tile;
    return {
      edge,
      parts: typeof text === "string" ? { center: text } : text,
      fields: { page: page.number, pages: page.total, tile: `row ${row}, column ${column}` },
      place: { x: 0, y: y + (edge === "footer" ? GAP : 0), width: this.width },
      style: this.#style,
    };
  }
}
