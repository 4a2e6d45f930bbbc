// Turns a caller's rows into rows of a grid.
import { checkBoolean, checkInteger, checkKeys, checkNumber, checkText, optionError } from "../../base/check.ts";
import { toPoints } from "../../base/geometry/length.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { plainTextOf, type RichText } from "../../paint/spans.ts";
import type { Block } from "../blocks/blocks.ts";
import type { Extent, Note } from "../box/box.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import type { CellStyles, ComputedCellStyle, Section } from "./styles.ts";
import { amountOf } from "./numbers.ts";
import type { Cell, CellStyle, CellValue, Column, DetailedRow, Row, StyledCell, Table } from "./types.ts";

export interface Span {
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

/** Spans or blocks in a cell. Widths are without its padding. */
export interface CellContent {
  /** The widths of its widest word, and of its widest line if none wraps. */
  measure(): Extent;
  lay(width: number): Stack;
}

/** A cell's content, laid out. */
export interface Stack {
  readonly height: number;
  /** The footnotes that it calls. */
  notes(): Note[];
  /** What fits some room, and the rest. With `mustAdvance`, something always fits. */
  cut(room: number, mustAdvance: boolean): [Stack, Stack | undefined];
  paint(tagged: TaggedPainter, x: number, y: number): void;
}

export type ContentMaker = (
  cell: { text?: RichText; blocks?: readonly Block[] },
  style: ComputedCellStyle,
) => CellContent;

/** A row, which can be spooled unless it has `contents`. Its lists are by column, and may have gaps. */
export interface GridRow {
  readonly section: Section;
  readonly index: number;
  /** Empty where a span covers the place. */
  texts: string[];
  /** The ids of the styles that are not the column's own. */
  cellStyles?: number[];
  contents?: CellContent[];
  /** The spans that start here. */
  spans?: Span[];
  amounts?: number[];
  minHeight?: number;
  keepWithNext?: boolean;
  breakBefore?: boolean;
}

const BATCH_ROWS = 256;
const BATCH_CHARACTERS = 2 ** 16;
const MAX_SPAN = 2 ** 14;
const ROW_KEYS = ["cells", "height", "keepWithNext", "breakBefore"];
const CELL_KEYS = ["value", "text", "blocks", "rowSpan", "columnSpan", "style"];
const RIGHT: CellStyle = { align: "right" };

export class RowReader {
  /** The caller's columns, or those found so far among the keys of objects. */
  readonly columns: Column[];
  bodyRows = 0;
  readonly #table: Table;
  readonly #cellStyles: CellStyles;
  readonly #header: GridRow[] = [];
  readonly #keys = new Set<string>();
  /** By column: the count of rows read at which a span from above stops covering it. */
  #coveredUntil: number[] = [];
  #count = 0;
  #characters = 0;

  constructor(table: Table, cellStyles: CellStyles, private readonly makeContent?: ContentMaker) {
    this.#table = table;
    this.#cellStyles = cellStyles;
    this.columns = [...table.columns ?? []];
  }

  /** The body. A synchronous source is read without an await for each row. */
  async *batches(): AsyncGenerator<GridRow[]> {
    const { rows } = this.#table;
    let batch: GridRow[] = [];
    const fills = (row: Row): boolean => {
      this.readInto(batch, row);
      return batch.length >= BATCH_ROWS || (batch.length > 0 && this.#characters >= BATCH_CHARACTERS);
    };
    const take = (): GridRow[] => {
      const full = batch;
      batch = [];
      this.#characters = 0;
      return full;
    };
    if (Symbol.asyncIterator in rows) {
      for await (const row of rows) if (fills(row)) yield take();
    } else for (const row of rows) if (fills(row)) yield take();
    if (batch.length > 0) yield batch;
  }

  /** A row of the header is kept here instead. */
  readInto(body: GridRow[], row: Row): void {
    if (this.#header.length >= (this.#table.headerRows ?? 0)) body.push(this.#read(row, "body", this.bodyRows++));
    else this.#header.push(this.#read(row, "header", this.#header.length + Number(this.#hasHeadings(row))));
  }

  /** The header rows and the footer rows. Ask once, after the body or its first batch. */
  repeatedRows(): { header: GridRow[]; footer: GridRow[] } {
    const covered = this.#coveredUntil;
    const count = this.#count;
    this.#coveredUntil = [];
    const headings = this.columns.map(({ header, key }) => header ?? key ?? "");
    const header = this.#hasHeadings([]) ? [this.#read(headings, "header", 0), ...this.#header] : this.#header;
    const footer = (this.#table.footerRows ?? []).map((row, index) => this.#read(row, "footer", index));
    this.#coveredUntil = covered;
    this.#count = count;
    return { header, footer };
  }

  #hasHeadings(row: Row): boolean {
    if (!this.#table.columns && !Array.isArray(row) && !isDetailed(row)) return true;
    return this.columns.some(({ header, key }) => header ?? key);
  }

  #read(given: Row, section: Section, index: number): GridRow {
    const row: GridRow = { section, index, texts: [] };
    const covered = this.#coveredUntil;
    if (typeof given !== "object" || given === null) {
      throw optionError(`Row ${index + 1}`, given, "a list of cells, or an object");
    }
    if (Array.isArray(given) || isDetailed(given)) {
      const cells = Array.isArray(given) ? given : readDetails(given as DetailedRow, row);
      for (let at = 0; at < cells.length; at++) {
        while (row.texts.length < covered.length && covered[row.texts.length] > this.#count) row.texts.push("");
        this.#add(row, cells[at]);
      }
    } else {
      this.#findKeys(given);
      this.columns.forEach(({ key }, column) => {
        const cell = key === undefined ? null : (given as Record<string, Cell>)[key];
        if (covered[column] > this.#count) row.texts.push("");
        else this.#add(row, cell);
      });
    }
    this.#count++;
    return row;
  }

  #findKeys(row: object): void {
    if (this.#table.columns) {
      if (this.columns.some(({ key }) => key !== undefined)) return;
      throw optionError("A row", row, "a list of cells, or give the columns keys");
    }
    for (const key of Object.keys(row)) {
      if (this.#keys.has(key)) continue;
      this.#keys.add(key);
      this.columns.push({ key });
    }
  }

  #add(row: GridRow, cell: Cell): void {
    const column = row.texts.length;
    const { section } = row;
    const settings = this.#table.columns?.[column];
    const isObject = typeof cell === "object" && cell !== null && !(cell instanceof Date);
    const styled = (!isObject ? undefined : Array.isArray(cell) ? { text: cell } : cell) as StyledCell | undefined;
    if (styled) this.#readSpan(row, styled);
    const shown = styled?.text === undefined ? undefined : plainTextOf(styled.text);
    const value = styled ? styled.value ?? shown : cell as CellValue;
    const format = section === "body" && value !== null && value !== undefined && value !== "" && settings?.format;
    const text = shown ?? (format ? String(format(value)) : textOf(value));
    if (text.length > jobLimits().cellLength) {
      const place = `row ${row.index + 1}, column ${column + 1}`;
      throw limitError("cellLength", `The cell in ${place} has ${text.length} characters`);
    }
    row.texts.push(text);
    this.#characters += text.length + 1;
    if (settings?.total && section === "body") {
      row.amounts ??= [];
      row.amounts[column] = amountOf(value);
    }
    const { cellStyle } = this.#table;
    if (!styled && !format && !cellStyle) return;
    const cellStyles = this.#cellStyles;
    const base = cellStyles.base(section, column);
    let style = cellStyles.with(base, cellStyle?.({ row: row.index, column, section, text, value }));
    style = cellStyles.with(style, styled?.style);
    // Its text may no longer show that it is a number.
    if (typeof value === "number" && (style.specified.align ?? "auto") === "auto") {
      style = cellStyles.with(style, RIGHT);
    }
    if (style !== base) {
      row.cellStyles ??= [];
      row.cellStyles[column] = style.id;
    }
    if (styled?.blocks !== undefined || typeof styled?.text === "object") {
      row.contents ??= [];
      row.contents[column] = this.makeContent!(styled, style);
    }
  }

  #readSpan(row: GridRow, cell: StyledCell): void {
    checkKeys("A cell", cell, CELL_KEYS);
    if (cell.text !== undefined && typeof cell.text !== "object") checkText("A cell's text", cell.text);
    const column = row.texts.length;
    const covered = this.#coveredUntil;
    const rows = checkInteger("rowSpan", cell.rowSpan ?? 1, 1);
    const wanted = checkInteger("columnSpan", cell.columnSpan ?? 1, 1, MAX_SPAN);
    // It stops short of a span from above, so that no two overlap.
    let columns = 1;
    while (columns < wanted && !(covered[column + columns] > this.#count)) columns++;
    if (rows === 1 && columns === 1) return;
    row.spans ??= [];
    row.spans.push({ column, rows, columns });
    for (let at = column; at < column + columns; at++) covered[at] = this.#count + rows;
  }
}

/** How many columns a row reaches into. */
export function reachOf({ texts, spans }: GridRow): number {
  const last = spans?.at(-1);
  return Math.max(texts.length, last ? last.column + last.columns : 0);
}

export function spanAt(row: GridRow, column: number): Span | undefined {
  return row.spans?.find((span) => span.column === column);
}

function isDetailed(row: Row): boolean {
  return Array.isArray((row as DetailedRow)?.cells);
}

function readDetails(given: DetailedRow, row: GridRow): readonly Cell[] {
  checkKeys("A row", given, ROW_KEYS);
  if (given.height !== undefined) row.minHeight = checkNumber("height", toPoints(given.height), 0);
  if (checkBoolean("keepWithNext", given.keepWithNext ?? false)) row.keepWithNext = true;
  if (checkBoolean("breakBefore", given.breakBefore ?? false)) row.breakBefore = true;
  return given.cells;
}

function textOf(value: CellValue): string {
  if (typeof value === "string") return value;
  if (value === null || value === undefined) return "";
  if (value instanceof Date) {
    return value.toJSON()?.replace(/T00:00:00.000Z$|\.000Z$|Z$/, "").replace("T", " ") ?? "Invalid Date";
  }
  if (typeof value === "object" || typeof value === "function") {
    throw optionError("A cell's value", value, "a string, a number, a boolean, a date or null");
  }
  return String(value);
}
