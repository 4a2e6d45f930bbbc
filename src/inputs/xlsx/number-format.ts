// Shows a stored number as the spreadsheet does.
import { format, formatColor, isDateFormat, isValidFormat } from "numfmt";
import { BoundedCache } from "../../text/bounded-cache.ts";
import { DAYS_FROM_1900_TO_1904 } from "./serials.ts";

/**
 * The formats that a workbook names only by number. The short date follows the reader's locale, so it is in ISO form.
 */
// deno-fmt-ignore
export const BUILT_IN_FORMATS: Readonly<Record<number, string>> = {
  1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00",
  5: "$#,##0_);($#,##0)", 6: "$#,##0_);[Red]($#,##0)", 7: "$#,##0.00_);($#,##0.00)", 8: "$#,##0.00_);[Red]($#,##0.00)",
  9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
  14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy",
  18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd h:mm",
  ...Object.fromEntries([27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58].map((id) => [id, "yyyy-mm-dd"])),
  32: "h:mm", 33: "h:mm:ss", 34: "h:mm", 35: "h:mm:ss", 55: "h:mm", 56: "h:mm:ss",
  37: "#,##0_);(#,##0)", 38: "#,##0_);[Red](#,##0)", 39: "#,##0.00_);(#,##0.00)", 40: "#,##0.00_);[Red](#,##0.00)",
  41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', 42: '_($* #,##0_);_($* (#,##0);_($* "-"_);_(@_)',
  43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', 44: '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)',
  45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
};

/** Without "@" or a fourth section, a format leaves text as it is. */
const HAS_TEXT_SECTION = /@|;.*;.*;/;
/** The locale of a currency sign, as in "[$€-407]". It names the sign's country, and changes no separator. */
const CURRENCY_LOCALE = /(?<=\[\$[^\]-]+)-[^\]]*/g;
/** A long locale code that names the Japanese, Taiwanese, Korean or Thai calendar. */
const ERA_CALENDAR = /\[\$-([\da-f]{0,2}0)?[3457][\da-f]{4}\]/i;
/** In Japan and Taiwan, the field "e" is the year of the era. */
const ERA_LOCALE = /\[\$-(0?(404|411)\]|ja\b|zh-TW)/i;

/** In padded text: the next character is left blank, or is repeated to fill the cell. */
export const SKIP = "\x01";
export const FILL = "\x02";
const PADDING = { nbsp: false, skipChar: SKIP, fillChar: FILL };
/** By the first byte of a long locale code: the zero of the digits that it asks for. */
// deno-fmt-ignore
const ZEROS: Readonly<Record<number, number>> = {
  2: 0x660, 3: 0x6f0, 4: 0x966, 5: 0x9e6, 6: 0xa66, 7: 0xae6, 8: 0xb66, 9: 0xbe6, 10: 0xc66, 11: 0xce6, 12: 0xd66,
  13: 0xe50, 14: 0xed0, 15: 0xf20, 16: 0x1040, 18: 0x17e0, 19: 0x1810,
};

export interface Shown {
  readonly text: string;
  /** The colour that the format asks for, as in "[Red]". */
  readonly color?: string;
}

interface Pattern {
  readonly code: string;
  readonly takesText: boolean;
  readonly isDate: boolean;
  /** A length of time, as in "[h]:mm", has no epoch. */
  readonly isDuration: boolean;
  readonly hasColor: boolean;
  readonly zero: number | undefined;
  readonly loss: string | undefined;
  /** Dates are slow to write, and come again and again. */
  readonly days: Map<number, string>;
}

const MOST_DAYS = 4096;
const patterns = new BoundedCache<string, Pattern>(2 ** 20);

function patternOf(given: string): Pattern {
  return patterns.get(given) ?? patterns.set(given, {
    code: given.replace(CURRENCY_LOCALE, ""),
    takesText: given !== "@" && HAS_TEXT_SECTION.test(given),
    isDate: isDateFormat(given),
    isDuration: /\[(h+|m+|s+)\]/i.test(given),
    hasColor: /\[[a-z]{3}/i.test(given),
    zero: ZEROS[parseInt(/\[\$[^\]-]*-([\da-f]{1,2})[\da-f]{6}\]/i.exec(given)?.[1] ?? "", 16)],
    loss: lossIn(given),
    days: new Map(),
  }, 4 * given.length + 2 ** 14);
}

function lossIn(code: string): string | undefined {
  if (!isValidFormat(code)) return "a number format that cannot be read, so its number prints plainly";
  if (/\[DBNum\d\]/i.test(code)) return "Chinese, Japanese or Korean numerals, which print as 0 to 9";
  return isDateFormat(code) && showsEra(code) ? "a year of an era, which prints as the Western year" : undefined;
}

function showsEra(code: string): boolean {
  const fields = code.replace(/"[^"]*"|\[[^\]]*\]|\\.|general/gi, " ");
  if (ERA_CALENDAR.test(code) && /[ye]/i.test(fields)) return true;
  return /ge/i.test(fields) || ERA_LOCALE.test(code) && /e/i.test(fields);
}

/** What a value loses of its format. It follows "The sheet has". */
export function lossOfNumber(value: unknown, pattern: string): string | undefined {
  return typeof value === "number" && pattern !== "General" ? patternOf(pattern).loss : undefined;
}

export function formatValue(value: number | string, pattern: string, is1904: boolean): Shown {
  const shown = formatPadded(value, pattern, is1904);
  return shown.text === value ? shown : { text: withoutPadding(shown.text).trim(), color: shown.color };
}

export function withoutPadding(text: string): string {
  return text.replace(new RegExp(`${SKIP}.`, "gu"), " ").replace(new RegExp(`${FILL}.`, "gu"), "");
}

/** The text may have `SKIP` and `FILL`. */
export function formatPadded(value: number | string, given: string, is1904: boolean): Shown {
  if (given === "General") return { text: general(value) };
  try {
    const { code, takesText, isDate, isDuration, hasColor, zero, days } = patternOf(given);
    if (typeof value === "string" && !takesText) return { text: value };
    const isFrom1904 = is1904 && isDate && typeof value === "number";
    // Only the 1904 system can show a negative time.
    if (isFrom1904 && value < 0) return { text: `-${formatPadded(-value, given, is1904).text}` };
    const serial = isFrom1904 && !isDuration ? value + DAYS_FROM_1900_TO_1904 : value;
    const text = days.get(serial as number) ?? format(code, serial, PADDING);
    if (isDate && Number.isInteger(serial) && days.size < MOST_DAYS) days.set(serial as number, text);
    if (text.startsWith("###") && /^#+$/.test(text)) return { text: general(value) };
    const color = hasColor ? formatColor(code, value) : undefined;
    return {
      text: zero ? text.replace(/\d/g, (digit) => String.fromCharCode(zero + Number(digit))) : text,
      color: typeof color === "string" ? color : undefined,
    };
  } catch {
    // A format that cannot be understood must not hide the value.
    return { text: general(value) };
  }
}

/** Long whole numbers are mostly codes, which an exponent would spoil. */
function general(value: number | string): string {
  return typeof value === "string" || (Number.isInteger(value) && Math.abs(value) < 1e15)
    ? String(value)
    : format("General", value);
}
