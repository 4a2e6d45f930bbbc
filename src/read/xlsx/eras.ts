// Years that a number format counts from an era: in Japan, Taiwan, Korea and Thailand. numfmt shows the Western year.
import { dateFromSerial } from "npm:numfmt@4.1.5";

/** A run of "g", "e" or "y", outside what is quoted, escaped or in brackets. */
const FIELD = /"[^"]*"|\[[^\]]*\]|\\.|general|(g+|e+|y+)/gi;
/** A locale's code ends in four digits of language, after two of calendar. */
const CALENDAR = /\[\$-(?:[\da-f]{0,2}0)?([3457])[\da-f]{4}\]|\[\$-[a-z-]+,[\da-f]{0,2}?0?([3457])\]/i;
const JAPANESE = /\[\$-(0*411\]|ja\b)/i;
const TAIWANESE = /\[\$-(0*404\]|zh-TW)/i;
/** The first day of each as a number such as 20190501, its letter, and its name. The latest is first. */
const JAPANESE_ERAS = [
  [20190501, "R", "令和"],
  [19890108, "H", "平成"],
  [19261225, "S", "昭和"],
  [19120730, "T", "大正"],
  [18680908, "M", "明治"],
] as const;

interface EraYear {
  readonly year: number;
  /** For "g", "gg" and "ggg". */
  readonly names: readonly string[];
}

type Calendar = (year: number, month: number, day: number) => EraYear;

const CALENDARS: Readonly<Record<string, Calendar>> = {
  3(year, month, day): EraYear {
    const [start, letter, name] = JAPANESE_ERAS.find(([start]) => start <= year * 1e4 + month * 100 + day)!;
    return { year: year - Math.floor(start / 1e4) + 1, names: [letter, name[0], name] };
  },
  4: (year) => ({ year: year - 1911, names: ["民國", "民國", "中華民國"] }),
  5: (year) => ({ year: year + 2333, names: ["단기", "단기", "단기"] }),
  7: (year) => ({ year: year + 543, names: ["พ.ศ.", "พ.ศ.", "พ.ศ."] }),
};

/** For a date's format that shows an era: gives the format with a day's era and year written into it. */
export function eraWriterOf(code: string): ((serial: number) => string) | undefined {
  const [, long, short] = CALENDAR.exec(code) ?? [];
  const fields = Array.from(code.matchAll(FIELD), ([, field = ""]) => field.toLowerCase()).join("");
  const stated = long ?? short;
  const calendar = stated ??
    (TAIWANESE.test(code) ? "4" : JAPANESE.test(code) || fields.includes("g") ? "3" : undefined);
  if (calendar === undefined || !(stated ? /[gey]/ : /[ge]/).test(fields)) return undefined;
  return (serial) => {
    const [western, month, day] = dateFromSerial(Math.max(1, serial));
    const { year, names } = CALENDARS[calendar](western, month, day);
    return code.replace(FIELD, (token, field = "") => {
      const letter = field[0]?.toLowerCase();
      if (letter === "g") return `"${names[Math.min(field.length, 3) - 1]}"`;
      if (letter !== "e" && !(letter === "y" && stated)) return token;
      if (year === 1 && /x-gannen/i.test(code)) return '"元"';
      return `"${field.length === 2 ? `${letter === "y" && year > 999 ? year % 100 : year}`.padStart(2, "0") : year}"`;
    });
  };
}
