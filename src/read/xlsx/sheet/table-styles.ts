// The styles of tables and pivot tables: which parts of a style a cell has.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { type Borders, type Overlay, readOverlay } from "../formats.ts";
import type { Losses } from "../losses.ts";
import { holds, nameOfCell, parseRanges, type Range } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { readPart, type Workbook } from "../workbook.ts";
import { child, isTrue, numberOf } from "../xml.ts";
import { builtInStyle, type TableStyle } from "./built-in-styles.ts";

export interface StyledRange extends Range {
  overlayAt(row: number, column: number): Overlay;
}

/** The name of a part of a style, and the range that its borders go around. */
type Part = readonly [string, Range];
/** The parts that a cell is in. Later ones win. */
type PartsAt = (row: number, column: number) => (Part | false)[];

export async function readStyledRanges({ book, links }: StoredSheet, losses: Losses): Promise<StyledRange[]> {
  const styled = [];
  for (const { type, path } of links) {
    const root = /^(pivotT|t)able$/.test(type) ? await readPart(book.archive, path) : undefined;
    const info = (child(root, "tableStyleInfo") ?? child(root, "pivotTableStyleInfo"))?.attributes;
    const [range] = parseRanges((child(root, "location") ?? root)?.attributes.ref ?? "");
    if (!root || !range || !info?.name) continue;
    const style = ownStyle(book, info.name) ?? builtInStyle(info.name, book.theme);
    if (!style) {
      losses.format(`the table style ${info.name}, which it does not define`, nameOfCell(range.top, range.left));
    } else styled.push(styledRange(range, style, (type === "table" ? tableParts : pivotParts)(root, range, info)));
  }
  return styled;
}

function ownStyle(book: Workbook, name: string): TableStyle | undefined {
  const { styles, dxfs } = book;
  const own = childrenOf(child(styles, "tableStyles")).find(({ attributes }) => attributes.name === name);
  return own && Object.fromEntries(
    childrenOf(own).map(({ attributes: { type, dxfId } }) => {
      return [type, readOverlay(dxfs[Number(dxfId)], book)];
    }),
  );
}

function styledRange(range: Range, style: TableStyle, partsAt: PartsAt): StyledRange {
  const known = new Map<string, Overlay>();
  return {
    ...range,
    overlayAt(row, column): Overlay {
      const parts = partsAt(row, column).filter((part) =>
        part && style[part[0]] && holds(part[1], row, column)
      ) as Part[];
      const edgesOf = ({ top, right, bottom, left }: Range): boolean[] => {
        return [row === top, column === right, row === bottom, column === left];
      };
      let key = "";
      for (const [name, { top, right, bottom, left }] of parts) {
        key += name + (+(row === top) + 2 * +(column === right) + 4 * +(row === bottom) + 8 * +(column === left));
      }
      if (!known.has(key)) {
        known.set(key, parts.reduce((under: Overlay, [name, part]) => laid(under, style[name]!, edgesOf(part)), {}));
      }
      return known.get(key)!;
    },
  };
}

function laid(under: Overlay, { font, fill, borders = {} }: Overlay, [top, right, bottom, left]: boolean[]): Overlay {
  const own: Borders = {
    top: top ? borders.top : borders.horizontal,
    right: right ? borders.right : borders.vertical,
    bottom: bottom ? borders.bottom : borders.horizontal,
    left: left ? borders.left : borders.vertical,
  };
  const lines = Object.fromEntries(Object.entries(own).filter(([, line]) => line));
  return { font: { ...under.font, ...font }, fill: fill ?? under.fill, borders: { ...under.borders, ...lines } };
}

function tableParts({ attributes }: Element, whole: Range, info: Element["attributes"]): PartsAt {
  const top = whole.top + (numberOf(attributes.headerRowCount, 0, 1) ?? 1);
  const bottom = whole.bottom - (numberOf(attributes.totalsRowCount, 0, 1) ?? 0);
  const body = { ...whole, top, bottom };
  const fixed = [
    isTrue(info.showLastColumn) && ["lastColumn", { ...whole, left: whole.right }] as const,
    isTrue(info.showFirstColumn) && ["firstColumn", { ...whole, right: whole.left }] as const,
    ["headerRow", { ...whole, bottom: top - 1 }] as const,
    ["totalRow", { ...whole, top: bottom + 1 }] as const,
  ];
  return (row, column) => [["wholeTable", whole], ...stripesAt(row, column, body, info), ...fixed];
}

function stripesAt(row: number, column: number, body: Range, info: Element["attributes"]): ReturnType<PartsAt> {
  if (!holds(body, row, column)) return [];
  const { top, left, bottom, right } = body;
  const inColumns = isTrue(info.showColumnStripes ?? info.showColStripes);
  return [
    inColumns &&
    [(column - left) % 2 ? "secondColumnStripe" : "firstColumnStripe", { top, left: column, bottom, right: column }],
    isTrue(info.showRowStripes) &&
    [(row - top) % 2 ? "secondRowStripe" : "firstRowStripe", { top: row, left, bottom: row, right }],
  ];
}

function pivotParts(root: Element, whole: Range, info: Element["attributes"]): PartsAt {
  const { firstDataRow, firstDataCol } = child(root, "location")?.attributes ?? {};
  const top = whole.top + (numberOf(firstDataRow, 0) ?? 1);
  const levels = childrenOf(child(root, "rowFields"), "field").length;
  const kinds = childrenOf(child(root, "rowItems"), "i").map((item) => {
    const { t = "data", r } = item.attributes;
    const level = numberOf(r, 0) ?? 0;
    const rank = level % 2 === 0 ? "first" : "second";
    if (t === "grand") return "totalRow";
    if (t !== "data") return t === "blank" ? "blankRow" : `${rank}SubtotalRow`;
    return level + childrenOf(item).length < levels && `${rank}RowSubheading`;
  });
  const labels = { ...whole, right: whole.left + (numberOf(firstDataCol, 0) ?? 1) - 1 };
  return (row, column) => {
    const kind = kinds[row - top] as string | false;
    return [
      ["wholeTable", whole],
      ...stripesAt(row, column, { ...whole, top }, info),
      isTrue(info.showRowHeaders) && ["firstColumn", labels],
      isTrue(info.showColHeaders) && ["headerRow", { ...whole, bottom: top - 1 }],
      Boolean(kind) && [kind as string, { ...whole, top: row, bottom: row }],
    ];
  };
}
