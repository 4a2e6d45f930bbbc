// Functions of single values that are not left to the library: it lacks them, differs from Excel in them, or cannot
// be handed an error or the workbook's clock.
import { dateFromSerial, format, parseDate, round } from "npm:numfmt@4.1.5";
import { DAYS_FROM_1900_TO_1904 } from "../serials.ts";
import { CellError, type Plain } from "../values.ts";
import { type Definition, type Definitions, ofValues } from "./definition.ts";
import { ArrayValue } from "./operands.ts";
import {
  BAD_NUMBER,
  BAD_VALUE,
  finite,
  NOT_AVAILABLE,
  parseNumber,
  textOf,
  toBoolean,
  toFifteenDigits,
  toInteger,
  toNumber,
} from "./scalars.ts";
import { search } from "./wildcards.ts";
import { clamp } from "../../../base/arithmetic.ts";

const LAST_DAY = 2_958_465;

const test = (holds: (value: Plain) => boolean): Definition => ofValues("e", ([value]) => holds(value));

/** By the decimal digits that show, so that 1.005 rounds to 1.01. */
function rounder(toWhole: (size: number) => number): Definition {
  return ofValues("v|v", ([given, digits = 0]) => {
    const value = toNumber(given);
    const places = clamp(toInteger(digits), -308, 308);
    const scale = 10 ** Math.abs(places);
    const size = places < 0 ? Math.abs(value) / scale : Math.abs(value) * scale;
    if (size >= 1e15) return value;
    const whole = Math.sign(value) * toWhole(toFifteenDigits(size));
    return finite(places < 0 ? whole * scale : whole / scale);
  });
}

/** An empty cell is a date too: day 0 of January 1900. */
function datePart(index: number): Definition {
  return ofValues("v", ([given], { workspace: { is1904 } }) => {
    const serial = toNumber(given, is1904);
    if (serial < 0 || serial >= LAST_DAY + 1) return BAD_NUMBER;
    return dateFromSerial(round(serial * 86_400) / 86_400 + (is1904 ? DAYS_FROM_1900_TO_1904 : 0))[index];
  });
}

export const OVERRIDES: Definitions = {
  TRUE: ofValues("", () => true),
  FALSE: ofValues("", () => false),
  NOT: ofValues("v", ([value]) => !toBoolean(value)),
  ISBLANK: test((value) => value === null),
  ISNUMBER: test((value) => typeof value === "number"),
  ISTEXT: test((value) => typeof value === "string"),
  ISNONTEXT: test((value) => typeof value !== "string"),
  ISLOGICAL: test((value) => typeof value === "boolean"),
  ISERROR: test((value) => value instanceof CellError),
  ISERR: test((value) => value instanceof CellError && value !== NOT_AVAILABLE),
  ISNA: test((value) => value === NOT_AVAILABLE),
  ROUND: rounder(Math.round),
  ROUNDUP: rounder(Math.ceil),
  ROUNDDOWN: rounder(Math.floor),
  TRUNC: rounder(Math.floor),
  INT: ofValues("v", ([value]) => Math.floor(toFifteenDigits(toNumber(value))) + 0),
  TODAY: ofValues("", (_, { workspace }) => Math.floor(workspace.now)),
  NOW: ofValues("", (_, { workspace }) => workspace.now),
  YEAR: datePart(0),
  MONTH: datePart(1),
  DAY: datePart(2),
  HOUR: datePart(3),
  MINUTE: datePart(4),
  SECOND: datePart(5),
  VALUE: ofValues(
    "v",
    ([value], { workspace }) => typeof value === "boolean" ? BAD_VALUE : toNumber(value, workspace.is1904),
  ),
  DATEVALUE: ofValues(
    "v",
    ([text], { workspace }) =>
      typeof text === "string" && parseDate(text.replace(/ {2,}/g, " "))
        ? Math.floor(toNumber(text, workspace.is1904))
        : BAD_VALUE,
  ),
  // Other formulas may test the text, so it does not change with the job's language.
  TEXT: ofValues("vv", ([given, pattern], { workspace: { is1904 } }) => {
    const code = textOf(pattern);
    const value = typeof given === "string" ? parseNumber(given, is1904) ?? given : given ?? 0;
    const isShifted = is1904 && typeof value === "number" && /[dy]|mmm/i.test(code.replace(/"[^"]*"|\[[^\]]*\]/g, ""));
    try {
      return code && format(code, isShifted ? value + DAYS_FROM_1900_TO_1904 : value, { nbsp: false });
    } catch {
      return BAD_VALUE;
    }
  }),
  SEARCH: ofValues("vv|v", ([pattern, text, given = 1]) => {
    const start = toInteger(given);
    const place = start < 1 ? -1 : search(textOf(pattern), textOf(text), start - 1);
    return place < 0 ? BAD_VALUE : place + 1;
  }),
  HYPERLINK: ofValues("v|v", ([address, label = address]) => label),
  SEQUENCE: ofValues("v|vvv", (args) => {
    const [rows, columns, start, step] = [0, 1, 2, 3].map((at) => toNumber(args[at] ?? 1));
    const width = Math.trunc(columns);
    if (rows < 1 || width < 1) return BAD_VALUE;
    return new ArrayValue(Math.trunc(rows), width, (row, column) => start + step * (row * width + column));
  }),
};
