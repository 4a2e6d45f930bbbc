// Measures what each column holds.
import { breakOpportunities } from "../../text/breaks.ts";
import { layoutLine } from "../../text/line.ts";
import { LINE_END } from "../../text/unicode.ts";
import type { CellStyles, ComputedCellStyle } from "./styles.ts";
import { looksNumeric } from "./numbers.ts";
import { type CellContent, type GridRow, reachOf, spanAt } from "./reader.ts";

/** In ems. Text is not wrapped narrower than this to save a page. */
export const NARROWEST_TEXT = 9;
/** In ems. Hardly any character is wider, so a short word need not be measured. */
const WIDE_CHARACTER = 1.05;

/** Widths include padding. */
export class Extent {
  /** Of the widest word or number. */
  word = 0;
  /** Of the widest line in the body. */
  body = 0;
  /** Of the widest line anywhere. */
  whole = 0;
  /** The sum of the squares of all its lines' widths, which says how much it gains from being wide. */
  bulk = 0;
  hasLineEnds = false;
  /** The body's numbers, less its other texts. */
  numberLead = 0;
}

export class Survey {
  readonly columns: Extent[] = [];
  /** What the cells that cover several columns need, by their place. */
  readonly spans = new Map<string, { column: number; columns: number; extent: Extent }>();

  /** A table among text must fit its column, so it wraps what one on its own would keep whole. */
  constructor(private readonly cellStyles: CellStyles, readonly isAmongText = false) {}

  reach(columns: number): void {
    while (this.columns.length < columns) this.columns.push(new Extent());
  }

  /** With `isUnbroken`, each cell counts as one word. */
  add(row: GridRow, isUnbroken = false): void {
    const { texts } = row;
    const isBody = row.section === "body";
    this.reach(reachOf(row));
    for (let column = 0; column < texts.length; column++) {
      const text = texts[column];
      const columns = spanAt(row, column)?.columns ?? 1;
      const extent = columns > 1 ? this.#spanExtent(column, columns) : this.columns[column];
      const content = row.contents?.[column];
      if (text === "" && !content) continue;
      const style = this.cellStyles.at(row, column);
      if (content) {
        addContent(extent, content, style, isBody);
        continue;
      }
      const isNumber = looksNumeric(text);
      if (isBody) extent.numberLead += isNumber || style.specified.align === "right" ? 1 : -1;
      const isOneWord = isNumber || isUnbroken || style.specified.wrap === false;
      const unbroken = isOneWord ? Infinity : isBody && !this.isAmongText ? NARROWEST_TEXT : 0;
      if (isNumber || !LINE_END.test(text)) addLine(extent, text, style, unbroken, isBody);
      else {
        extent.hasLineEnds = true;
        for (const line of text.split(LINE_END)) addLine(extent, line, style, unbroken, isBody);
      }
    }
  }

  #spanExtent(column: number, columns: number): Extent {
    const key = `${column}+${columns}`;
    if (!this.spans.has(key)) this.spans.set(key, { column, columns, extent: new Extent() });
    return this.spans.get(key)!.extent;
  }
}

function addContent(extent: Extent, content: CellContent, style: ComputedCellStyle, isBody: boolean): void {
  const { inset, specified } = style;
  const { min: word, max: whole } = content.measure();
  extent.bulk += whole ** 2;
  extent.word = Math.max(extent.word, (specified.wrap === false ? whole : word) + inset);
  extent.whole = Math.max(extent.whole, whole + inset);
  if (isBody) extent.body = Math.max(extent.body, whole + inset);
}

/** A line of up to `unbroken` ems counts as one word. */
function addLine(
  extent: Extent,
  line: string,
  { resolved, inset }: ComputedCellStyle,
  unbroken: number,
  isBody: boolean,
): void {
  const width = layoutLine(line, resolved, 0) + inset;
  extent.bulk += (width - inset) ** 2;
  if (width > extent.whole) extent.whole = width;
  if (isBody && width > extent.body) extent.body = width;
  if (width <= extent.word) return;
  if (width - inset <= unbroken * resolved.size) {
    extent.word = width;
    return;
  }
  let start = 0;
  for (const end of breakOpportunities(line)) {
    if ((end - start) * WIDE_CHARACTER * resolved.size + inset > extent.word) {
      extent.word = Math.max(extent.word, layoutLine(line.slice(start, end).trimEnd(), resolved, 0) + inset);
    }
    start = end;
  }
}
