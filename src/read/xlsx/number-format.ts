// Shows a stored number as the spreadsheet does.
import { format, formatColor, isDateFormat, isValidFormat } from "npm:numfmt@4.1.5";
import { BoundedCache } from "../../base/cache.ts";
import { eraWriterOf } from "./eras.ts";
import { localeOf } from "./locale.ts";
import { DAYS_FROM_1900_TO_1904 } from "./serials.ts";

/** What decides how a workbook's numbers show, besides their formats. */
export interface Notation {
  readonly is1904: boolean;
  /** The job's. Without one, numbers have a decimal point. */
  readonly language: string | undefined;
}

/** Without "@" or a fourth section, a format leaves text as it is. */
const HAS_TEXT_SECTION = /@|;.*;.*;/;
/** The locale of a currency sign, as in "[$€-407]". It names the sign's country, and changes no separator. */
const CURRENCY_LOCALE = /(?<=\[\$[^\]-]+)-[^\]]*/g;
/** A locale within a format names its months and days. The separators are the reader's. */
const OWN_LOCALE = /\[\$-[^\]]*\]/g;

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
  readonly withEra: ((serial: number) => string) | undefined;
  readonly options: Parameters<typeof format>[2];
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

const MAX_DAYS = 4096;
const patterns = new BoundedCache<string, Pattern>(2 ** 20);

function patternOf(given: string, language?: string): Pattern {
  const key = language === undefined ? given : `${language} ${given}`;
  return patterns.get(key) ?? patterns.set(key, readPattern(given, language), 4 * key.length + 2 ** 14);
}

function readPattern(given: string, language: string | undefined): Pattern {
  const isDate = isDateFormat(given);
  let code = given.replace(CURRENCY_LOCALE, "");
  if (language !== undefined && !isDate) code = code.replace(OWN_LOCALE, "");
  if (code.includes("上午/下午")) code = `[$-804]${code.replace(OWN_LOCALE, "").replaceAll("上午/下午", "AM/PM")}`;
  return {
    code,
    withEra: isDate ? eraWriterOf(code) : undefined,
    options: { ...PADDING, locale: localeOf(language) },
    takesText: given !== "@" && HAS_TEXT_SECTION.test(given),
    isDate,
    isDuration: /\[(h+|m+|s+)\]/i.test(given),
    hasColor: /\[[a-z]{3}/i.test(given),
    zero: ZEROS[parseInt(/\[\$[^\]-]*-([\da-f]{1,2})[\da-f]{6}\]/i.exec(given)?.[1] ?? "", 16)],
    loss: lossIn(given),
    days: new Map(),
  };
}

function lossIn(code: string): string | undefined {
  if (!isValidFormat(code)) return "a number format that cannot be read, so its number prints plainly";
  return /\[DBNum\d\]/i.test(code) ? "Chinese, Japanese or Korean numerals, which print as 0 to 9" : undefined;
}

/** What a value loses of its format. It follows "The sheet has". */
export function lossOfNumber(value: unknown, pattern: string): string | undefined {
  return typeof value === "number" && pattern !== "General" ? patternOf(pattern).loss : undefined;
}

export function formatValue(value: number | string, pattern: string, notation: Notation): Shown {
  const shown = formatPadded(value, pattern, notation);
  return shown.text === value ? shown : { text: withoutPadding(shown.text).trim(), color: shown.color };
}

/** A truth is text to its format, which may hide it. */
export function formatBoolean(value: boolean, pattern: string, notation: Notation): string {
  return formatValue(`${value}`.toUpperCase(), pattern, notation).text;
}

export function withoutPadding(text: string): string {
  return text.replace(new RegExp(`${SKIP}.`, "gu"), " ").replace(new RegExp(`${FILL}.`, "gu"), "");
}

/** The text may have `SKIP` and `FILL`. */
export function formatPadded(value: number | string, given: string, notation: Notation): Shown {
  const { is1904, language } = notation;
  if (given === "General" || given === "@" || given === "GENERAL") return { text: general(value, language) };
  try {
    const { code, withEra, options, takesText, isDate, isDuration, hasColor, zero, days } = patternOf(given, language);
    if (typeof value === "string" && !takesText) return { text: value };
    const isFrom1904 = is1904 && isDate && typeof value === "number";
    // Only the 1904 system can show a negative time.
    if (isFrom1904 && value < 0) return { text: `-${formatPadded(-value, given, notation).text}` };
    const serial = isFrom1904 && !isDuration ? value + DAYS_FROM_1900_TO_1904 : value;
    const text = days.get(serial as number) ??
      format(withEra && typeof serial === "number" ? withEra(serial) : code, serial, options);
    if (isDate && Number.isInteger(serial) && days.size < MAX_DAYS) days.set(serial as number, text);
    if (text.startsWith("###") && /^#+$/.test(text)) return { text: general(value, language) };
    const color = hasColor ? formatColor(code, value) : undefined;
    return {
      text: zero ? text.replace(/\d/g, (digit) => String.fromCharCode(zero + Number(digit))) : text,
      color: typeof color === "string" ? color : undefined,
    };
  } catch {
    // A format that cannot be understood must not hide the value.
    return { text: general(value, language) };
  }
}

/** Long whole numbers are mostly codes, which an exponent would spoil. */
function general(value: number | string, language: string | undefined): string {
  return typeof value === "string" || (Number.isInteger(value) && Math.abs(value) < 1e15)
    ? String(value)
    : format("General", value, { locale: localeOf(language) });
}
