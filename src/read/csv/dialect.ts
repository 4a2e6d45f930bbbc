// Tells from the start of a text how its cells are separated, and whether it is a table at all.
import { isValue } from "./head.ts";

/** In order of preference: a comma is the likeliest to be part of a cell, as in "1,5". */
const DELIMITERS = ["\t", ";", "|", ","];
/** A time whose milliseconds follow a comma. */
const LOG_TIME = /^[^,;\t\n]*\d:\d\d:\d\d,\d{3}[ \]]/;
const SAMPLE_RECORDS = 200;
const TITLE_RECORDS = 8;

/** The first line with which a spreadsheet names the delimiter. */
export const SEP_LINE = /^"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n|$)/i;

interface Reading {
  readonly delimiter: string;
  /** The records from the first that has several cells. A quoted cell is just a pair of quotes. */
  readonly records: readonly string[][];
  /** The commonest number of cells, and the share of records that have it. */
  readonly columns: number;
  readonly share: number;
}

function readWith(text: string, delimiter: string): Reading {
  const quoted = new RegExp(`(^|[${delimiter}]) ?"[^"]*(?:""[^"]*)*"`, "gm");
  const all = text.replace(quoted, '$1""').split(/[\r\n]+/, SAMPLE_RECORDS)
    .map((line) => line.split(delimiter)).filter((cells) => cells.some((cell) => cell.trim()));
  const records = all.slice(Math.min(TITLE_RECORDS, Math.max(0, all.findIndex((cells) => cells.length > 1))));
  const counts = new Map<number, number>();
  for (const { length } of records) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [columns, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  // A delimiter that only a later line has may be part of a cell, so lines before it count a little.
  return { delimiter, records, columns, share: count / (records.length + (all.length - records.length) / 4 || 1) };
}

function bestReading(text: string): Reading {
  const score = ({ share, columns, records }: Reading): number =>
    share * (columns > 2 ? 1.2 : 1) * (records.length > 1 ? 1 : 0.5);
  return DELIMITERS.map((delimiter) => readWith(text, delimiter))
    .reduce((leader, reading) => score(reading) > score(leader) ? reading : leader);
}

/** The delimiter that splits the text most evenly. */
export function findDelimiter(text: string): string {
  const { delimiter, share } = bestReading(text);
  return share > 0 ? delimiter : ",";
}

/** Whether a text with no telling name is a table. Prose, source code and logs have delimiters too. */
export function looksLikeTable(text: string): boolean {
  if (SEP_LINE.test(text)) return true;
  if (LOG_TIME.test(text)) return false;
  const { delimiter, records, columns, share } = bestReading(text);
  const even = records.filter((cells) => cells.length === columns);
  const cells = even.flat();
  if (delimiter === "|" || share < 0.7 || even.length < (columns > 2 ? 2 : 3)) return false;
  const mostly = <T>(items: readonly T[], test: (item: T) => boolean): boolean =>
    items.filter(test).length >= items.length * 0.8;
  // Indented code starts its lines with the delimiter, and statements and lists end theirs with it.
  if (!mostly(even, (record) => record.filter((cell) => cell.trim()).length > 1)) return false;
  if (!mostly(even, (record) => !record.some(isCode))) return false;
  const body = even.slice(1);
  const isShort = (cell: string): boolean => cell.trim().split(/\s+/).length <= 4;
  const hasValues = even[0].some((_, column) => mostly(body, (record) => isValue(record[column])));
  const hasLabels = even[0].every((cell) => isShort(cell) && !isValue(cell) && !/\d:\d\d|[.!?]$/.test(cell));
  if (hasValues && (hasLabels || mostly(cells, isShort))) return true;
  const isSpaced = even.some((record) => record.slice(1).every((cell) => cell.startsWith(" ")));
  return hasLabels && !isSpaced && even.length >= 3 && (columns > 2 || cells.every(isShort));
}

function isCode(cell: string): boolean {
  return /[{}]|\s=\s|;\s*$|^\s*(\/\/|#\s)/.test(cell) || cell.split(/[([]/).length !== cell.split(/[)\]]/).length;
}
