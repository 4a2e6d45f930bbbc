// An HTML table as a table of the tiler's.
import { LimitError } from "../../base/errors.ts";
import { leaveMainThread } from "../../host/turn-guard.ts";
import { SIDES } from "../../base/page/margins.ts";
import type { Block, BlockStyle, BlockTextStyle, TableBlock } from "../../layout/flow/blocks.ts";
import { definedOf } from "../../layout/flow/computed-style.ts";
import { isTyped } from "../../layout/flow/blocks-to-fragments.ts";
import type { Border, CellBorders, CellStyle, Column, DetailedRow, StyledCell } from "../../layout/table/types.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import type { Converter, Styled } from "./convert.ts";
import { integerOf, lengthOf, PIXEL } from "./values.ts";
import { anchorBlock, isBare } from "./blocks.ts";
import { clamp, maxOf } from "../../base/arithmetic.ts";

interface Row {
  readonly own: Styled;
  /** Its group, if it has one. */
  readonly group: Styled | undefined;
  readonly cells: readonly Styled[];
}

interface CellAppearance {
  readonly style: CellStyle;
  /** What a cell's style has no place for. */
  readonly others: BlockTextStyle | undefined;
}

const MAX_SPAN = 1000;
/** As many as a worksheet has. */
const MAX_COLUMNS = 2 ** 14;
const QUICK_PLACES = 100_000;
const RULE: Border = { color: "#808080", width: PIXEL };

/** Cells share a style only where their rows, groups and tables do too. */
const appearances = new WeakMap<Styled["style"], CellAppearance>();

export function tableBlocks(table: Styled, converter: Converter): Block[] {
  const { element, style: { text, box } } = table;
  const children = converter.shownParts(table);
  const rows = children.flatMap((child) => rowsOf(child, undefined, converter));
  const head = rows.filter(({ group }) => group?.style.display === "table-header");
  const foot = rows.filter(({ group }) => group?.element.name === "tfoot");
  const all = [
    ...head,
    ...rows.filter((row) => row.group?.style.display !== "table-header" && row.group?.element.name !== "tfoot"),
    ...foot,
  ];
  const columns = columnsOf(all, element);
  // A table's time grows with its rows times its columns, however few cells it has, and it is cut outside any step.
  if (all.length * columns.length > QUICK_PLACES) leaveMainThread();
  const cells = all.map((row) => row.cells.map((cell) => cellOf(cell, row, table, converter)));
  const anchor = converter.anchorOf(element);
  const caption = children.find((child) => child.element.name === "caption");
  const isHeading = (row: Row | undefined): boolean => row?.cells.every((cell) => cell.element.name === "th") ?? false;
  const headerRows = head.length || Number(all.length > 1 && isHeading(all[0]) && !isHeading(all[1]));
  if (!caption && headerRows === 0 && isScaffold(cells)) {
    return [{ type: "group", blocks: cells.flat().map(groupOf), style: { ...text, ...box }, anchor }];
  }
  if (all.length === 0) return caption ? converter.contentOf(caption) : [];

  const { background, border, width, ...room } = box;
  const hasRules = (integerOf(element.attributes.border) ?? Number(element.attributes.border === "")) > 0;
  // The room that a table stands in is as wide as the table only if its width is given.
  const frame = width === undefined ? (border as CellBorders | undefined)?.top : undefined;
  const block: TableBlock = {
    type: "table",
    rows: cells.map((own, index) => rowOf(all[index], own)),
    columns: columns.some(({ width }) => width !== undefined) ? columns : undefined,
    headerRows,
    caption: caption && converter.spansOf(caption),
    anchor,
    blockStyle: { ...text, ...room, ...width !== undefined && definedOf({ background, border, width }) },
    width: width === undefined ? undefined : "100%",
    style: definedOf({ fill: width === undefined && typeof background === "string" ? background : undefined }),
    borders: hasRules
      ? { ...RULE, horizontal: true, vertical: true, outer: true }
      : frame
      ? { ...frame as Border, horizontal: false, vertical: false, outer: true }
      : undefined,
  };
  return [block];
}

/** What is in no row, or in no cell, gets one of its own. */
function rowsOf(child: Styled, group: Styled | undefined, converter: Converter): Row[] {
  const { display } = child.style;
  if (child.element.name === "caption") return [];
  if (display === "table-row") return [{ own: child, group, cells: converter.shownParts(child) }];
  if (display !== "table-rows" && display !== "table-header") {
    return [{ own: { ...child, style: { ...child.style, text: {}, box: {} } }, group, cells: [child] }];
  }
  return converter.shownParts(child).flatMap((row) => rowsOf(row, child, converter));
}

function rowOf({ own: { style: { box } }, cells: styled }: Row, cells: readonly StyledCell[]): DetailedRow {
  const heights = [box, ...styled.map(({ style }) => style.box)].map(({ minHeight }) => Number(minHeight) || 0);
  const height = maxOf(heights) || undefined;
  return { cells, height, keepWithNext: box.keepWithNext, breakBefore: box.breakBefore === "page" };
}

function appearanceOf(cell: Styled, row: Row, table: Styled, converter: Converter): CellAppearance {
  const { element: { name }, style: own } = cell;
  const layers = [row.group?.style, row.own.style, own].flatMap((style) => style ?? []);
  const text: BlockTextStyle = Object.assign({}, ...layers.map((style) => style.text));
  const { font, size, bold, italic, underline, strikeOut, color, lineHeight, align: _, ...others } = text;
  const given = own.align ?? (name === "th" && converter.isDesigned ? "center" : undefined);
  const vertical = layers.map(({ longhands }) => longhands?.get("vertical-align")).findLast(Boolean);
  const fill = layers.map(({ box }) => box.background).findLast((paint) => paint && paint !== "transparent");
  const spacing = integerOf(table.element.attributes.cellpadding);
  const padding = SIDES.map((side) => {
    const length = (own.box.padding as Record<string, unknown> | undefined)?.[side];
    return [side, typeof length === "number" ? Math.max(0, length) : spacing && Math.max(0, spacing) * PIXEL];
  }).filter(([, length]) => length !== undefined);
  const defaultPadding = converter.isDesigned ? { top: 1.5, right: 1.5, bottom: 1.5, left: 1.5 } : {};
  const around = row.own.style.box.border as CellBorders | undefined;
  const borders = { ...definedOf({ top: around?.top, bottom: around?.bottom }), ...own.box.border as CellBorders };
  const style = definedOf({
    font,
    size,
    bold,
    italic,
    underline,
    strikeOut,
    color,
    lineHeight,
    fill,
    align: given === "center" || given === "right" ? given : given === "end" ? "right" : "left",
    verticalAlign: vertical === "middle" || vertical === "bottom" ? vertical : vertical && "top",
    wrap: own.whiteSpace === "nowrap" ? false : undefined,
    padding: padding.length > 0 ? { ...defaultPadding, ...Object.fromEntries(padding) } : undefined,
    borders: Object.keys(borders).length > 0 ? borders : undefined,
  }) as CellStyle;
  return { style, others: Object.keys(others).length > 0 ? others : undefined };
}

function cellOf(cell: Styled, row: Row, table: Styled, converter: Converter): StyledCell {
  if (!appearances.has(cell.style)) appearances.set(cell.style, appearanceOf(cell, row, table, converter));
  const { style, others } = appearances.get(cell.style)!;
  const rows = integerOf(cell.element.attributes.rowspan) ?? 1;
  const rowSpan = rows === 0 ? Number.MAX_SAFE_INTEGER : Math.max(1, rows);
  const columnSpan = columnSpanOf(cell.element);
  const blocks = converter.contentOf(cell);
  const anchors = anchorsOf(cell, row, converter);
  if (others || anchors.length > 0) {
    const group = { type: "group", blocks: [...anchors.map(anchorBlock), ...blocks], style: others } as const;
    return { rowSpan, columnSpan, style, blocks: [group] };
  }
  if (blocks.length === 0) return { rowSpan, columnSpan, style, text: "" };
  return blocks.length === 1 && isBare(blocks[0])
    ? { rowSpan, columnSpan, style, text: blocks[0].text }
    : { rowSpan, columnSpan, style, blocks };
}

/** A row's place, and a group's, is that of its first cell. */
function anchorsOf(cell: Styled, { own, group, cells }: Row, converter: Converter): string[] {
  const startsRow = cell === cells[0];
  const startsGroup = startsRow && group?.element.children.find((child) => typeof child !== "string") === own.element;
  const holders = startsGroup ? [group!, own, cell] : startsRow ? [own, cell] : [cell];
  return holders.map(({ element }) => converter.anchorOf(element)).filter((anchor) => anchor !== undefined);
}

function columnSpanOf({ attributes }: Element): number {
  return clamp(integerOf(attributes.colspan ?? attributes.span) ?? 1, 1, MAX_SPAN);
}

/** A table of one column that holds blocks is there only to place them, as in most mail. */
function isScaffold(rows: readonly (readonly StyledCell[])[]): boolean {
  return rows.every((cells) => cells.length <= 1) && rows.some(([cell]) => cell?.blocks?.some(isTyped));
}

function groupOf(
  { text, blocks, style: { fill, borders, verticalAlign: _, wrap: __, ...rest } = {} }: StyledCell,
): Block {
  const style = definedOf({ ...rest, background: fill, border: borders }) as BlockStyle;
  return { type: "group", blocks: blocks ?? (text ? [{ type: "paragraph", text, style: { margin: 0 } }] : []), style };
}

/** Each has the first width that `col`, or a cell of that column alone, gives it. */
function columnsOf(rows: readonly Row[], table: Element): Column[] {
  const cols = childrenOf(table).flatMap((child) => child.name === "colgroup" ? childrenOf(child) : []);
  const widths = cols.flatMap((col) => {
    const given = /width\s*:\s*([^;\s]+)/.exec(col.attributes.style ?? "")?.[1] ?? col.attributes.width;
    return new Array<Column["width"]>(columnSpanOf(col)).fill(lengthOf(given, { em: 12, rem: 12 }));
  });
  const coveredUntil: number[] = [];
  rows.forEach(({ cells }, row) => {
    let column = 0;
    for (const { element, style } of cells) {
      while (coveredUntil[column] > row) column++;
      const span = columnSpanOf(element);
      if (column + span > MAX_COLUMNS) {
        throw new LimitError("limit-exceeded", `A table has over ${MAX_COLUMNS} columns. Split it, or span fewer.`);
      }
      if (span === 1) widths[column] ??= style.box.width;
      for (const end = column + span; column < end; column++) {
        coveredUntil[column] = row + ((integerOf(element.attributes.rowspan) ?? 1) || rows.length);
      }
    }
  });
  return Array.from(coveredUntil, (_, column) => {
    const width = widths[column];
    const amount = parseFloat(`${width}`);
    // All of the width, for one of several columns, means what the others leave.
    return { width: !(amount > 0) ? undefined : typeof width === "string" && amount >= 100 ? "*" : width };
  });
}
