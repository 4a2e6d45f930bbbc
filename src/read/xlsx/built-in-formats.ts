// The number formats that a workbook names only by number. Some follow the reader's language, and some the region of
// the spreadsheet that wrote them (ECMA-376, part 1, 18.8.30).
import type { HanLanguage } from "../../text/han.ts";
import { shortDateOf, shortTimeOf } from "./locale.ts";

type Formats = Readonly<Record<number, string>>;

// deno-fmt-ignore
const COMMON: Formats = {
  1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00",
  5: "$#,##0_);($#,##0)", 6: "$#,##0_);[Red]($#,##0)", 7: "$#,##0.00_);($#,##0.00)", 8: "$#,##0.00_);[Red]($#,##0.00)",
  9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy",
  18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss",
  23: "$#,##0_);($#,##0)", 24: "$#,##0_);[Red]($#,##0)", 25: "$#,##0.00_);($#,##0.00)",
  26: "$#,##0.00_);[Red]($#,##0.00)",
  37: "#,##0_);(#,##0)", 38: "#,##0_);[Red](#,##0)", 39: "#,##0.00_);(#,##0.00)", 40: "#,##0.00_);[Red](#,##0.00)",
  41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', 42: '_($* #,##0_);_($* (#,##0);_($* "-"_);_(@_)',
  43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', 44: '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)',
  45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
};

/** Thai digits, and with "b" the Buddhist year. */
// deno-fmt-ignore
const THAI: Formats = Object.fromEntries(Object.entries({
  59: "0", 60: "0.00", 61: "#,##0", 62: "#,##0.00", 67: "0%", 68: "0.00%", 69: "# ?/?", 70: "# ??/??",
  71: "d/m/bbbb", 72: "d-mmm-bb", 73: "d-mmm", 74: "mmm-bb", 75: "h:mm", 76: "h:mm:ss", 77: "d/m/bbbb h:mm",
  78: "mm:ss", 79: "[h]:mm:ss", 80: "mm:ss.0", 81: "d/m/bb",
}).map(([id, code]) => [id, id === "81" ? code : `[$-D00041E]${code}`]));

/** Each format, with the numbers that stand for it. */
const REGIONAL: Readonly<Record<HanLanguage, Readonly<Record<string, readonly number[]>>>> = {
  "ja": {
    "[$-411]ge.m.d": [27, 36, 50, 57],
    '[$-411]ggge"年"m"月"d"日"': [28, 29, 51, 54, 58],
    "m/d/yy": [30],
    'yyyy"年"m"月"d"日"': [31],
    'h"時"mm"分"': [32],
    'h"時"mm"分"ss"秒"': [33],
    'yyyy"年"m"月"': [34, 52, 55],
    'm"月"d"日"': [35, 53, 56],
  },
  "ko": {
    'yyyy"年" mm"月" dd"日"': [27, 36, 50, 57],
    "mm-dd": [28, 29, 51, 54, 58],
    "mm-dd-yy": [30],
    'yyyy"년" mm"월" dd"일"': [31],
    'h"시" mm"분"': [32],
    'h"시" mm"분" ss"초"': [33],
    "yyyy-mm-dd": [34, 35, 52, 53, 55, 56],
  },
  "zh-Hans": {
    'yyyy"年"m"月"': [27, 36, 50, 52, 57],
    'm"月"d"日"': [28, 29, 51, 53, 54, 58],
    "m-d-yy": [30],
    'yyyy"年"m"月"d"日"': [31],
    'h"时"mm"分"': [32],
    'h"时"mm"分"ss"秒"': [33],
    '上午/下午h"时"mm"分"': [34, 55],
    '上午/下午h"时"mm"分"ss"秒"': [35, 56],
  },
  "zh-Hant": {
    "[$-404]e/m/d": [27, 36, 50, 57],
    '[$-404]e"年"m"月"d"日"': [28, 29, 51, 54, 58],
    "m/d/yy": [30],
    'yyyy"年"m"月"d"日"': [31],
    'hh"時"mm"分"': [32],
    'hh"時"mm"分"ss"秒"': [33],
    '上午/下午hh"時"mm"分"': [34, 52, 55],
    '上午/下午hh"時"mm"分"ss"秒"': [35, 53, 56],
  },
  get "zh-HK"() {
    return this["zh-Hant"];
  },
};

/** `region` is the one whose spreadsheet wrote the workbook, if that is known. */
export function builtInFormats(language: string | undefined, region: HanLanguage | undefined): Formats {
  const date = shortDateOf(language);
  // Some are dates in one region and times in another, which the value then tells apart.
  const unplaced = {
    [date]: [27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58],
    "h:mm": [32],
    "h:mm:ss": [33],
    [`[<1]h:mm;${date}`]: [34, 52, 55],
    [`[<1]h:mm:ss;${date}`]: [35, 53, 56],
  };
  const regional = Object.entries(region ? REGIONAL[region] : unplaced)
    .flatMap(([code, ids]) => ids.map((id) => [id, code]));
  return { ...COMMON, ...THAI, ...Object.fromEntries(regional), 14: date, 22: `${date} ${shortTimeOf(language)}` };
}
