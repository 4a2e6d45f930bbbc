// References to the parts of tables, such as "Sales[Amount]", as references to cells.
import type { RangeA1, ReferenceStruct } from "npm:@borgar/fx@5.1.4";
import { childrenOf } from "../../../base/xml/element.ts";
import { parseRanges, type Range } from "../range.ts";
import { readLinks, readPart, type Sheet, type Workbook } from "../workbook.ts";
import { child, descendants, numberOf, unescapeText } from "../xml.ts";

export interface NamedTable {
  readonly sheet: Sheet;
  readonly whole: Range;
  /** The rows of its data. */
  readonly top: number;
  readonly bottom: number;
  /** In lower case. */
  readonly columns: readonly string[];
  readonly isFiltered: boolean;
}

/** By their names in lower case. */
export async function readTables({ archive, sheets }: Workbook): Promise<Map<string, NamedTable>> {
  const tables = new Map<string, NamedTable>();
  for (const sheet of sheets) {
    for (const link of (await readLinks(archive, sheet.path ?? "none")).filter(({ type }) => type === "table")) {
      const root = await readPart(archive, link.path);
      const { displayName = "", ref = "", headerRowCount, totalsRowCount } = root?.attributes ?? {};
      const [whole] = parseRanges(ref);
      if (!whole) continue;
      const columns = childrenOf(child(root, "tableColumns"), "tableColumn");
      tables.set(displayName.toLowerCase(), {
        sheet,
        whole,
        top: whole.top + (numberOf(headerRowCount, 0, 1) ?? 1),
        bottom: whole.bottom - (numberOf(totalsRowCount, 0, 1) ?? 0),
        columns: columns.map(({ attributes }) => unescapeText(attributes.name ?? "").toLowerCase()),
        isFiltered: descendants(root, "filterColumn").some(({ children }) => children.length > 0),
      });
    }
  }
  return tables;
}

/** `row` is the one that the formula is written for. */
export function cellsOf(
  { columns = [], sections = [] }: ReferenceStruct,
  table: NamedTable,
  row: number,
): RangeA1 | undefined {
  const places = columns.map((column) => table.columns.indexOf(column.toLowerCase()));
  if (places.includes(-1)) return undefined;
  const { whole } = table;
  const left = whole.left + (places[0] ?? 0);
  const right = places.length > 0 ? whole.left + places.at(-1)! : whole.right;
  const across = { left, right, $left: true, $right: true };
  if (sections.includes("this row")) return { ...across, top: row, bottom: row };
  const has = (section: string): boolean => sections.includes(section) || sections.includes("all");
  const hasData = sections.length === 0 || has("data");
  const top = has("headers") ? whole.top : hasData ? table.top : table.bottom + 1;
  const bottom = has("totals") ? whole.bottom : hasData ? table.bottom : table.top - 1;
  return { ...across, top, bottom, $top: true, $bottom: true };
}
