// References to the parts of tables, such as "Sales[Amount]", as references to cells.
import type * as Parser from "@borgar/fx";
import { nameOfColumn, parseRanges, type Range } from "../range.ts";
import { readLinks, readPart, type Workbook } from "../workbook.ts";
import { child, childrenOf, numberOf, unescapeText } from "../xml.ts";

export interface NamedTable {
  readonly sheet: string;
  readonly whole: Range;
  /** The rows of its data. */
  readonly top: number;
  readonly bottom: number;
  /** In lower case. */
  readonly columns: readonly string[];
}

/** By their names in lower case. */
export async function readTables({ archive, sheets }: Workbook): Promise<Map<string, NamedTable>> {
  const tables = new Map<string, NamedTable>();
  for (const { name: sheet, path = "none" } of sheets) {
    for (const link of (await readLinks(archive, path)).filter(({ type }) => type === "table")) {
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
      });
    }
  }
  return tables;
}

/** `row` is the one that the formula is written for. */
export function cellsOf(
  { table: name = "", columns = [], sections = [] }: NonNullable<ReturnType<typeof Parser.parseStructRef>>,
  tables: ReadonlyMap<string, NamedTable>,
  row: number,
): string | undefined {
  const table = tables.get(name.toLowerCase());
  const places = columns.map((column) => table?.columns.indexOf(column.toLowerCase()) ?? -1);
  if (!table || places.includes(-1)) return undefined;
  const { sheet, whole } = table;
  const has = (section: string): boolean => sections.includes(section) || sections.includes("all");
  const hasData = sections.length === 0 || has("data");
  const top = has("headers") ? whole.top : hasData ? table.top : table.bottom + 1;
  const bottom = has("totals") ? whole.bottom : hasData ? table.bottom : table.top - 1;
  const [from, to] = [top, bottom].map((end) => sections.includes("this row") ? `${row + 1}` : `$${end + 1}`);
  const [left, right] = [places[0] ?? 0, places.at(-1) ?? whole.right - whole.left].map((at) =>
    nameOfColumn(whole.left + at)
  );
  return `'${sheet.replaceAll("'", "''")}'!$${left}${from}:$${right}${to}`;
}
