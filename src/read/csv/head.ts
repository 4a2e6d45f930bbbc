// Finds the title and the header among a table's first rows.

/** How many rows are enough to tell. */
export const HEAD_ROWS = 60;
/** More lines than this above a header are part of the table. */
export const MAX_CAPTION_ROWS = 8;

const NUMBER = /^[-+−(]?\s?\p{Sc}?\s?[-+−]?[.,]?\d[\d.,'’\s]*(e[-+]?\d+)?\s?[%\p{Sc}]?[-)]?$/iu;
const MOMENT =
  /^(\d{1,4}[-./ ](\d{1,2}|\p{L}{3,9})[-./ ]\d{2,4}|\d\d?:\d\d)([T ,:]+\d[\d:.]*)?\s?([ap]m|Z|[-+][\d:]+)?$/iu;

/** Whether a cell is a number, money, a date or a time, which a heading seldom is. */
export function isValue(cell: string): boolean {
  const text = cell.trim();
  return text.length < 40 && (NUMBER.test(text) || MOMENT.test(text));
}

export interface TableHead {
  /** The row that the table starts with. Those before it are a caption. */
  readonly start: number;
  readonly headerRows: number;
}

const filled = (row: readonly string[]): string[] => row.filter((cell) => cell.trim());

export function findHead(rows: readonly (readonly string[])[]): TableHead {
  const counts = rows.map((row) => filled(row).length);
  const sorted = counts.filter(Boolean).sort((a, b) => a - b);
  const typical = sorted[Math.floor(sorted.length * 0.75)] ?? 0;
  const first = Math.max(0, counts.findIndex(Boolean));
  // The corner above a column of row names may be empty.
  const isFull = (row: readonly string[], index: number): boolean =>
    counts[index] > typical / 2 || (typical === 2 && counts[index] === 1 && !row[0].trim());
  const start = rows.findIndex(isFull);
  if (start >= 0 && start - first <= MAX_CAPTION_ROWS && isHeader(rows[start], rows.slice(start + 1))) {
    // Headings over groups of columns stand apart from each other, which the words of a title do not.
    const hasGroups = rows[start - 1]?.some((cell, at, row) => at > 1 && cell.trim() && !row[at - 1].trim()) &&
      counts[start - 1] > 1 && !rows[start - 1].some(isValue);
    return hasGroups ? { start: start - 1, headerRows: 2 } : { start, headerRows: 1 };
  }
  return { start: first, headerRows: isHeader(rows[first] ?? [], rows.slice(first + 1)) ? 1 : 0 };
}

/** The rows above a table as lines of text. */
export function captionOf(rows: readonly (readonly string[])[]): string[] {
  return rows.map((row) => filled(row).map((cell) => cell.trim()).join("   ")).filter(Boolean);
}

function isHeader(row: readonly string[], below: readonly (readonly string[])[]): boolean {
  const labels = filled(row);
  const body = below.filter((cells) => filled(cells).length > 0);
  if (labels.length === 0 || body.length === 0) return false;
  let votes = 0;
  const values = labels.filter(isValue);
  const arePeriods = values.length > 1 && values.every(isPeriod) &&
    new Set(values).size === values.length;
  row.forEach((label, column) => {
    const cells = filled(body.map((cells) => cells[column] ?? ""));
    if (!label.trim() || cells.length === 0) return;
    if (isValue(label)) votes += arePeriods && !cells.every(isPeriod) ? 1 : -1;
    else if (cells.filter(isValue).length >= cells.length * 0.6) votes++;
    else if (cells.includes(label) || /@|:\/\//.test(label)) votes--;
  });
  // Where all is text, distinct short words are likelier headings than not.
  return votes > 0 ||
    (votes === 0 && values.length === 0 && labels.length > 1 && new Set(labels).size === labels.length &&
      labels.every((label) => label.length <= 60) && !isLikeBody(row, body));
}

function isPeriod(cell: string): boolean {
  return /^(19|20)\d\d$/.test(cell.trim()) || MOMENT.test(cell.trim());
}

/** Whether a cell has the pattern of digits and letters that its whole column has, as codes such as "AB-12" do. */
function isLikeBody(row: readonly string[], body: readonly (readonly string[])[]): boolean {
  const shape = (cell = ""): string => cell.replace(/\d+/g, "0").replace(/\p{L}+/gu, "a");
  return row.every((label, column) => body.every((cells) => shape(cells[column]) === shape(label))) &&
    row.some((label) => /\d/.test(label));
}
