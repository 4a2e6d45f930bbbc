// Paints what a pane's cells hold: their text, and the bars, icons, pictures and check boxes that go with it.
import { inflate, type Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import { type Cell, isSpecial, type Row } from "../cells.ts";
import { paintCheckBox } from "../drawing/check-box.ts";
import type { CellPictures } from "../drawing/pictures.ts";
import { lossOfNumber } from "../number-format.ts";
import { LAST_COLUMN, nameOfCell, type Range } from "../range.ts";
import { isCamouflaged, MIN_HEIGHT, MIN_NUMBER_SCALE, MIN_WIDTH } from "../visibility.ts";
import { type Content, type Contents, INSET, widthOf } from "./content.ts";
import { lineWidthOf, type Merge } from "./measure.ts";
import { type Painted, TextPainter } from "./paint-text.ts";
import type { Pane, Place } from "./pane.ts";

const ICON_SIZE = 11;
/** The General format gives up decimals to fit, but keeps at least this many digits. */
const MIN_DIGITS = 3;

export class CellPainter {
  /** The places whose leading edge some text runs over. */
  readonly crossed = new Set<number>();
  readonly #text: TextPainter;

  constructor(
    private readonly painter: Painter,
    private readonly pane: Pane,
    private readonly contents: Contents,
    private readonly pictures: CellPictures | undefined,
  ) {
    this.#text = new TextPainter(painter, pane.rectOf(pane.range));
  }

  paint(): void {
    const { pane } = this;
    const { rows, columns, places, mergeAt, range } = pane;
    const done = new Set<Merge>();
    rows.forEach((row, line) => {
      const stored = pane.stored.get(row);
      this.#fromBeside(stored?.cells.findLast(({ column, value }) => column < range.left && value !== ""), row, line);
      for (let index = line * columns.length; index < (line + 1) * columns.length; index++) {
        const merge = mergeAt[index];
        if (!merge && places[index].value !== "") this.#cell(places[index], line);
        if (!merge || done.has(merge)) continue;
        done.add(merge);
        this.#cell(pane.anchorOf(merge), line, merge);
      }
      this.#fromBeside(stored?.cells.find(({ column, value }) => column > range.right && value !== ""), row, line);
    });
  }

  /** The nearest text on either side may run on into the pane. */
  #fromBeside(cell: Cell | undefined, row: number, line: number): void {
    const { pane } = this;
    if (!cell || typeof cell.value === "number" || isSpecial(cell.value) || pane.grid.columns.size(cell.column) === 0) {
      return;
    }
    if (this.#mergesOf(row).some(({ left, right }) => cell.column >= left && cell.column <= right)) return;
    const place = pane.placeOf(row, cell.column, cell);
    if (!place.format.wraps && !place.format.isStacked) this.#cell({ ...place, effects: undefined }, line);
  }

  #cell(place: Place, line: number, merge?: Merge): void {
    const { pane, painter, contents } = this;
    const { row, column, value, format, effects } = place;
    const { losses } = contents.typefaces;
    const range = merge ?? { top: row, left: column, bottom: row, right: this.#lastCentred(place) };
    let rect = pane.rectOf(range);
    if (isSpecial(value) && this.pictures?.paint(painter, rect, value)) return;
    if (format.isCheckBox && typeof value === "boolean") {
      return paintCheckBox(painter, centred(rect, format.font.size), { isChecked: value, color: format.font.color });
    }
    effects?.bar?.(painter, inflate(rect, -1), pane.grid.stored.settings.isRightToLeft);
    if (effects?.icon) {
      const size = Math.min(rect.height - 1, rect.width, ICON_SIZE * format.font.size / 11);
      const shift = effects.hidesValue && format.horizontal === "center" ? (rect.width - size) / 2 : 1;
      const share = format.vertical === "bottom" ? 1 : format.vertical === "top" ? 0 : 0.5;
      const y = rect.y + 0.5 + (rect.height - 1 - size) * share;
      effects.icon(painter, { x: rect.x + shift, y, width: size, height: size });
      if (rect.width > 2 * size) rect = { ...rect, x: rect.x + size, width: rect.width - size };
    }
    let content = effects?.hidesValue ? undefined : contents.of(value, format, row, column);
    if (!content || !this.#shows(place, content, rect)) return;
    const loss = lossOfNumber(value, format.pattern);
    if (loss) losses.format(loss, nameOfCell(row, column));
    if (typeof value === "number" && format.pattern === "General") content = rounded(content, value, rect);
    if (content.kind === "number" && !format.shrinks && !format.rotation && !this.#fits(content, rect, range)) {
      const text = "#".repeat(Math.max(0, rect.width - 2 * INSET) / widthOf("#", content.type));
      content = { ...content, text, spans: undefined, before: 0, after: 0, lead: undefined };
      const what = "a number that is too wide for its column, and prints as ###, as in the spreadsheet";
      losses.add("cut-text", what, nameOfCell(row, column), "Make the column wider.");
    }
    const reach = (): [number, number] => {
      const { x, width } = merge || format.horizontal === "fill" ? rect : pane.rectOf(this.#freeAround(range));
      return [x, x + width];
    };
    const painted = this.#text.paint({ content, format, rect, indent: format.indent * pane.grid.indent, reach });
    if (pane.grid.stored.settings.printsGrid) this.#noteCrossed(painted, line);
    if (!painted.isCut || format.horizontal === "fill") return;
    const advice = 'Make the cell larger, or give the sheet layout "table".';
    losses.add("cut-text", "text that its cell cuts off, as in the spreadsheet", nameOfCell(row, column), advice);
  }

  /** What the sheet hides would still be there to find in a PDF. */
  #shows({ row, column, format, ground, effects }: Place, content: Content, rect: Rect): boolean {
    const { size } = format.font;
    const runsOn = content.kind === "text" && !format.wraps && !format.shrinks;
    if (rect.height < MIN_HEIGHT * size) return false;
    if (rect.width < MIN_WIDTH * size) {
      const own = { top: row, left: column, bottom: row, right: column };
      const free = this.#freeAround(own);
      const { horizontal } = format;
      const reach = {
        ...free,
        ...horizontal === "right" ? { right: column } : horizontal !== "center" && { left: column },
      };
      if (!runsOn || this.pane.rectOf(reach).width < MIN_WIDTH * size) return false;
    }
    if (content.spans || effects?.bar || !isCamouflaged(content.type.color, ground)) return true;
    return runsOn && lineWidthOf(content) > rect.width &&
      this.pane.places.some((it) => it.row === row && it.ground !== ground);
  }

  /** A column that nobody narrowed hides nothing, so a number shrinks to fit it. */
  #fits(content: Content, rect: Rect, { left, right }: Range): boolean {
    if (left < right || this.pane.grid.stored.settings.shareOf(left) >= 1) return true;
    return MIN_NUMBER_SCALE * lineWidthOf(content) <= Math.max(rect.width / 2, rect.width - 2 * INSET);
  }

  #mergesOf(row: number): Merge[] {
    return this.pane.merges.filter(({ top, bottom }) => row >= top && row <= bottom);
  }

  /** Text may be centred across the empty cells after it that ask for the same. */
  #lastCentred({ row, column, format }: Place): number {
    if (format.horizontal !== "centerContinuous") return column;
    const { formats } = this.pane.grid.stored.book;
    let last = column;
    for (const cell of (this.pane.stored.get(row) as Row).cells) {
      if (cell.column === last + 1 && cell.value === "" && formats[cell.format].horizontal === format.horizontal) {
        last++;
      }
    }
    return last;
  }

  /** A range of one row, with the empty cells at both sides. */
  #freeAround(range: Range): Range {
    const cells = this.pane.stored.get(range.top)?.cells.filter(({ value }) => value !== "") ?? [];
    const taken = [...cells.map(({ column }) => ({ left: column, right: column })), ...this.#mergesOf(range.top)];
    let [left, right] = [0, LAST_COLUMN];
    for (const other of taken) {
      if (other.right < range.left) left = Math.max(left, other.right + 1);
      if (other.left > range.right) right = Math.min(right, other.left - 1);
    }
    return { ...range, left, right };
  }

  #noteCrossed({ left, right }: Painted, line: number): void {
    const { pane } = this;
    pane.columns.forEach((column, at) => {
      const edge = pane.xOf(pane.grid.columns.start(column));
      if (edge > left + INSET && edge < right - INSET) this.crossed.add(line * pane.columns.length + at);
    });
  }
}

function centred({ x, y, width, height }: Rect, size: number): Rect {
  return { x: x + (width - size) / 2, y: y + (height - size) / 2, width: size, height: size };
}

function rounded(content: Content, value: number, { width }: Rect): Content {
  let { text } = content;
  const point = /^-?\d+([.,])\d+$/.exec(text)?.[1];
  if (content.spans || !point) return content;
  const minDecimals = Math.max(0, MIN_DIGITS - 1 - Math.floor(Math.log10(Math.abs(value))));
  let decimals = text.length - text.indexOf(point) - 1;
  while (decimals > minDecimals && widthOf(text, content.type) > width - 2 * INSET) {
    text = value.toFixed(--decimals).replace(".", point);
  }
  return text === content.text ? content : { ...content, text };
}
