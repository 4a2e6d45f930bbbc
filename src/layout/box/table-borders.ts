// Collapsed borders (CSS 2, 17.6.2).
import { LimitError } from "../../base/errors.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import type { GridLines, Rule } from "../grid-lines.ts";
import type { Box } from "./box.ts";
import { FLAGS, type Fragment } from "./fragment.ts";
import { type BorderStyle, isRightToLeft, type Sides, type Style } from "./style.ts";
import type { TableGrid } from "./table-grid.ts";

interface Border extends Rule {
  readonly style: BorderStyle;
}

/** Of two that are as wide, the later wins. */
const STYLES: readonly BorderStyle[] = [
  "none",
  "inset",
  "groove",
  "outset",
  "ridge",
  "dotted",
  "dashed",
  "solid",
  "double",
];
const HIDDEN: Border = { style: "hidden", width: 0, color: "transparent", rank: Infinity };
const MAX_PLACES = 20_000_000;

const known = new WeakMap<Style, Sides<Border | undefined>>();

function bordersOf(style: Style): Sides<Border | undefined> {
  let sides = known.get(style);
  if (!sides) {
    const at = (kind: BorderStyle, width: number, color = style.text.color): Border | undefined =>
      kind === "hidden"
        ? HIDDEN
        : width > 0
        ? { style: kind, width, color, rank: 100 * width + STYLES.indexOf(kind) }
        : undefined;
    sides = {
      top: at(style.borderTopStyle, style.borderTopWidth, style.borderTopColor),
      right: at(style.borderRightStyle, style.borderRightWidth, style.borderRightColor),
      bottom: at(style.borderBottomStyle, style.borderBottomWidth, style.borderBottomColor),
      left: at(style.borderLeftStyle, style.borderLeftWidth, style.borderLeftColor),
    };
    known.set(style, sides);
  }
  return sides;
}

export class CollapsedBorders {
  /** By line and column, and by row and line. Within a cell that spans, they are hidden. */
  readonly #across: (Border | undefined)[];
  readonly #down: (Border | undefined)[];
  readonly #count: number;
  readonly #isMirrored: boolean;
  readonly #halved = new Map<Style, { sides: Sides; style: Style }[]>();

  /** It gives the table and each of its cells half of each border around it, to make room for that. */
  constructor(table: Box, { rows, sections, columns, count }: TableGrid) {
    if (rows.length * count > MAX_PLACES) {
      throw new LimitError(
        "limit-exceeded",
        `A table has over ${MAX_PLACES} places for cells. Split it, or span fewer.`,
      );
    }
    this.#count = count;
    this.#isMirrored = isRightToLeft(table.style);
    this.#across = new Array((rows.length + 1) * count).fill(undefined);
    this.#down = new Array(rows.length * (count + 1)).fill(undefined);
    for (const { cells } of rows) {
      for (const { box, row, rowEnd, column, columnEnd } of cells) {
        this.#add(box.style, row, rowEnd, column, columnEnd);
        for (let at = row; at < rowEnd; at++) {
          if (at > row) this.#across.fill(HIDDEN, at * count + column, at * count + columnEnd);
          if (columnEnd > column + 1) {
            this.#down.fill(HIDDEN, at * (count + 1) + column + 1, at * (count + 1) + columnEnd);
          }
        }
      }
    }
    rows.forEach(({ box }, at) => this.#add(box.style, at, at + 1, 0, count));
    for (const { box, start, end } of sections) this.#add(box.style, start, end, 0, count);
    columns.forEach((boxes, at) => boxes?.forEach(({ style }) => this.#add(style, 0, rows.length, at, at + 1)));
    this.#add(table.style, 0, rows.length, 0, count);
    for (const { cells } of rows) {
      for (const { box, row, rowEnd, column, columnEnd } of cells) {
        box.style = this.#halve(box.style, row, rowEnd, column, columnEnd);
      }
    }
    const halved = this.#halve(table.style, 0, rows.length, 0, count);
    table.style = { ...halved, paddingTop: 0, paddingRight: 0, paddingBottom: 0, paddingLeft: 0 };
  }

  /** Adds those of a row. `lines` are the places of the lines between its columns, from its left. */
  addTo(grid: GridLines, row: number, lines: readonly number[], { x, y, height }: Rect, { flags }: Fragment): void {
    const count = this.#count;
    for (let column = 0; column <= count; column++) {
      const upright = this.#down[row * (count + 1) + column];
      const from = x + lines[column];
      if (upright?.width) grid.addDown(upright, from, y, y + height);
      if (column === count) break;
      const top = flags & FLAGS.openTop ? undefined : this.#across[row * count + column];
      const bottom = flags & FLAGS.openBottom ? undefined : this.#across[(row + 1) * count + column];
      if (top?.width) grid.addAcross(top, y, from, x + lines[column + 1]);
      if (bottom?.width) grid.addAcross(bottom, y + height, from, x + lines[column + 1]);
    }
  }

  /** Of two that are alike, the one that came first stays. */
  #add(style: Style, row: number, rowEnd: number, column: number, columnEnd: number): void {
    const { top, right, bottom, left } = bordersOf(style);
    const count = this.#count;
    const [start, end] = this.#isMirrored ? [right, left] : [left, right];
    for (let at = column; (top || bottom) && at < columnEnd; at++) {
      offer(this.#across, row * count + at, top);
      offer(this.#across, rowEnd * count + at, bottom);
    }
    for (let at = row; (start || end) && at < rowEnd; at++) {
      offer(this.#down, at * (count + 1) + column, start);
      offer(this.#down, at * (count + 1) + columnEnd, end);
    }
  }

  #halve(given: Style, row: number, rowEnd: number, column: number, columnEnd: number): Style {
    const count = this.#count;
    const top = widest(this.#across, row * count + column, columnEnd - column, 1) / 2;
    const bottom = widest(this.#across, rowEnd * count + column, columnEnd - column, 1) / 2;
    const start = widest(this.#down, row * (count + 1) + column, rowEnd - row, count + 1) / 2;
    const end = widest(this.#down, row * (count + 1) + columnEnd, rowEnd - row, count + 1) / 2;
    const left = this.#isMirrored ? end : start;
    const right = this.#isMirrored ? start : end;
    const made = this.#halved.get(given) ?? [];
    for (const { sides, style } of made) {
      if (sides.top === top && sides.right === right && sides.bottom === bottom && sides.left === left) return style;
    }
    // deno-fmt-ignore
    const style: Style = {
      ...given, borderTopWidth: top, borderRightWidth: right, borderBottomWidth: bottom, borderLeftWidth: left,
      borderTopStyle: "none", borderRightStyle: "none", borderBottomStyle: "none", borderLeftStyle: "none",
    };
    this.#halved.set(given, [...made, { sides: { top, right, bottom, left }, style }]);
    return style;
  }
}

function offer(borders: (Border | undefined)[], at: number, border: Border | undefined): void {
  if (border && border.rank > (borders[at]?.rank ?? 0)) borders[at] = border;
}

function widest(borders: readonly (Border | undefined)[], first: number, count: number, step: number): number {
  let width = 0;
  for (let at = 0; at < count; at++) width = Math.max(width, borders[first + at * step]?.width ?? 0);
  return width;
}
