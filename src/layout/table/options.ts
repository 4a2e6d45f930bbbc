// Checks what a caller says about a table. Styles are checked as they are resolved.
import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkNumber,
  checkPositive,
  checkText,
  optionError,
} from "../../base/check.ts";
import { toPoints } from "../../base/geometry/length.ts";
import { checkRunningText } from "../../options/running-text.ts";
import { TILE_ORDERS } from "../tiler.ts";
import { checkColor } from "./styles.ts";
import type { Table } from "./types.ts";
import { partOf, sharesOf } from "./widths.ts";

type Check = (name: string, value: never) => unknown;

const LABELS = { total: "Total", subtotal: "Page total", carried: "Carried forward", brought: "Brought forward" };
export type SumKind = keyof typeof LABELS;

const checkCount: Check = (name, value) => checkInteger(name, value, 0);
const checkMax: Check = (name, value) => checkInteger(name, value, 1);
const checkedLater: Check = () => {};

const COLUMN: Record<string, Check> = {
  key: checkText,
  header: checkText,
  width: (name, value) => checkPositive(name, sharesOf(value) ?? partOf(value, 1)),
  align: checkedLater,
  style: checkedLater,
  total: checkBoolean,
  format: checkFunction,
  breakBefore: checkBoolean,
};
const BORDERS: Record<string, Check> = {
  color: checkColor,
  width: (name, value) => checkNumber(name, value, 0),
  horizontal: checkBoolean,
  vertical: checkBoolean,
  outer: checkBoolean,
};
const TABLE: Record<string, Check> = {
  rows: checkedLater,
  columns: listOf((_, column) => checkMembers("A column", column, COLUMN)),
  width: (name, value) => checkPositive(name, partOf(value, 1)),
  headerRows: checkCount,
  headerColumns: checkCount,
  rowsPerPage: checkMax,
  columnsPerPage: checkMax,
  pagesWide: checkMax,
  tileOrder: (name, value) => checkChoice(name, value, TILE_ORDERS),
  style: checkedLater,
  headerStyle: checkedLater,
  footerStyle: checkedLater,
  stripes: (name, value) => value === false || checkColor(name, value),
  borders: (name, value) => value === false || checkMembers(name, value, BORDERS),
  cellStyle: checkFunction,
  paintCell: checkFunction,
  footerRows: listOf(checkedLater),
  subtotals: checkBoolean,
  carryForward: checkBoolean,
  totalLabels: (name, value) => checkTexts(name, value, Object.keys(LABELS)),
  pageHeader: (name, value) => typeof value === "function" || checkRunningText(name, value),
  pageFooter: (name, value) => typeof value === "function" || checkRunningText(name, value),
  caption: listOf(checkText),
  top: (name, value) => checkNumber(name, toPoints(value), 0),
};

export function checkTable(table: Table): void {
  checkMembers("A table", table, TABLE);
  const { rows } = table;
  if (typeof rows !== "object" || rows === null || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
    throw optionError("rows", rows, "a list of rows, or an iterable or async iterable of them");
  }
  for (const name of ["subtotals", "carryForward"] as const) {
    if (table[name] && !hasTotals(table)) throw optionError(name, true, "a column total: true as well");
  }
}

export function hasTotals(table: Table): boolean {
  return table.columns?.some((column) => column.total) ?? false;
}

export function labelOf(table: Table, kind: SumKind): string {
  return table.totalLabels?.[kind] ?? LABELS[kind];
}

function checkMembers(owner: string, members: object, checks: Record<string, Check>): void {
  checkKeys(owner, members, Object.keys(checks));
  for (const [name, value] of Object.entries(members)) if (value !== undefined) checks[name](name, value as never);
}

function checkTexts(owner: string, members: object, names: readonly string[]): void {
  checkMembers(owner, members, Object.fromEntries(names.map((name) => [name, checkText])));
}

function checkFunction(name: string, value: unknown): void {
  if (typeof value !== "function") throw optionError(name, value, "a function");
}

function listOf(check: Check): Check {
  return (name, list: unknown) => {
    if (!Array.isArray(list)) throw optionError(name, list, "a list");
    for (const item of list) check(`An item of ${name}`, item as never);
  };
}
