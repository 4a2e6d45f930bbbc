// The text around a table: its caption, and each page's header and footer. The table's scale leaves them alone.
import type { Painter, TextColor } from "../../paint/painter.ts";
import { lineMetrics, measureText } from "../../text/measure.ts";
import type { TextBoxStyle } from "../../text/style.ts";
import type { Looks } from "./looks.ts";
import { checkRunningText } from "./options.ts";
import { LINE_END } from "./survey.ts";
import type { Table, TablePage } from "./types.ts";

const GAP = 6;
const PARTS = ["left", "center", "right"] as const;

/** Whether the pages must be counted before the first is painted. */
export function countsPages({ pageHeader, pageFooter }: Table): boolean {
  return [pageHeader, pageFooter].some((text) =>
    typeof text === "function" || JSON.stringify(text)?.includes("{pages}")
  );
}

export class RunningTexts {
  readonly headerHeight: number;
  readonly footerHeight: number;
  readonly captionHeight: number;
  readonly #style: TextBoxStyle & TextColor & { size: number };
  readonly #caption: { text: string; style: TextBoxStyle & TextColor }[];

  constructor(private readonly table: Table, looks: Looks, private readonly width: number, height: number) {
    const { root } = looks;
    const title = looks.with(root, { bold: true, size: root.settled.size * 4 / 3 });
    this.#style = { font: root.text.font, size: 8, color: "#555" };
    const line = lineMetrics(this.#style).lineHeight + GAP;
    this.headerHeight = table.pageHeader ? line : 0;
    this.footerHeight = table.pageFooter ? line : 0;
    // A long caption is set smaller, so that it leaves half the page to the rows.
    for (let scale = 1;; scale *= 0.9) {
      this.#caption = (table.caption ?? []).map((text, index) => {
        const look = index === 0 ? title : root;
        return { text, style: { ...look.text, size: look.settled.size * scale, lineHeight: 1.3 } };
      });
      const depth = this.#caption.reduce(
        (sum, { text, style }) => sum + measureText(text, { ...style, width }).height,
        0,
      );
      this.captionHeight = depth > 0 ? depth + GAP : 0;
      if (depth <= height / 2) break;
    }
  }

  paintCaption(painter: Painter, y: number): void {
    for (const { text, style } of this.#caption) {
      y += painter.drawTextBox({ x: 0, y, width: this.width, height: Infinity }, text, style).height;
    }
  }

  paintLine(painter: Painter, name: "pageHeader" | "pageFooter", page: TablePage, top: number): void {
    const given = this.table[name];
    const text = typeof given === "function" ? given(page) : given;
    if (!text) return;
    checkRunningText(name, text);
    const parts = typeof text === "string" ? { center: text } : text;
    const { row, column } = page.tile;
    const fields = { page: page.number, pages: page.total, tile: `row ${row}, column ${column}` };
    const texts = PARTS.map((part) =>
      (parts[part] ?? "").split(LINE_END).join(" ").replace(
        /\{(pages?|tile)\}/g,
        (_, field: "page") => `${fields[field]}`,
      )
    );
    const [left, center, right] = texts.map((part) => part ? measureText(part, this.#style).width + GAP : 0);
    // Parts that would collide are set smaller, since cutting them would lose text.
    const scale = Math.min(1, this.width / (center > 0 ? center + 2 * Math.max(left, right) : left + right));
    const box = { x: 0, y: top + (name === "pageFooter" ? GAP : 0), width: this.width, height: Infinity };
    PARTS.forEach((align, index) => {
      if (texts[index]) {
        painter.drawTextBox(box, texts[index], { ...this.#style, size: this.#style.size * scale, align, wrap: false });
      }
    });
  }
}
