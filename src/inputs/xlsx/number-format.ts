// Shows a stored number as the spreadsheet does.
import { format, formatColor, isDateFormat } from "numfmt";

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
  41: '#,##0_);(#,##0);"-"_)', 42: '$#,##0_);$(#,##0);$"-"_)',
  43: '#,##0.00_);(#,##0.00);"-"_)', 44: '$#,##0.00_);$(#,##0.00);$"-"_)',
  45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
};

/** Without "@" or a fourth section, a format leaves text as it is. */
const HAS_TEXT_SECTION = /@|;.*;.*;/;
/** The locale of a currency sign, as in "[$€-407]". It names the sign's country, and changes no separator. */
const CURRENCY_LOCALE = /(?<=\[\$[^\]-]+)-[^\]]*/g;

export const DAYS_FROM_1900_TO_1904 = 1462;

export interface Shown {
  readonly text: string;
  /** The colour that the format asks for, as in "[Red]". */
  readonly color?: string;
}

export function formatValue(value: number | string, pattern: string, is1904: boolean): Shown {
  if (typeof value === "string" && (pattern === "@" || !HAS_TEXT_SECTION.test(pattern))) return { text: value };
  if (pattern === "General") return { text: general(value) };
  try {
    // Only the 1904 system can show a negative time.
    if (is1904 && typeof value === "number" && value < 0 && isDateFormat(pattern)) {
      return { text: `-${formatValue(-value, pattern, is1904).text}` };
    }
    // A length of time, as in "[h]:mm", has no epoch.
    const isShifted = is1904 && typeof value === "number" && isDateFormat(pattern) && !/\[(h+|m+|s+)\]/i.test(pattern);
    const text = format(pattern.replace(CURRENCY_LOCALE, ""), isShifted ? value + DAYS_FROM_1900_TO_1904 : value, {
      nbsp: false,
    }).trim();
    const color = pattern.includes("[") ? formatColor(pattern, value) : undefined;
    return { text: /^#{3,}$/.test(text) ? general(value) : text, color: typeof color === "string" ? color : undefined };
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
