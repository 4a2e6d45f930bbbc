// Splits delimited text into records, a piece at a time.
// @ts-types="./papaparse.d.ts"
import Papa from "npm:papaparse@5.7.2";
import { InputError } from "../../base/errors.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { findDelimiter, SEP_LINE } from "./dialect.ts";

/** Without an end to a record, an unclosed quote would pull the rest of the file into memory. */
const LONGEST_RECORD = 2 ** 24;

/** A terminal's colour codes, and the NULs that pad fixed-width exports. */
// deno-lint-ignore no-control-regex
const INVISIBLE = /\x1b\[[\d;]*m|\0/g;

/** The records of a text, in batches. `given` is the delimiter, if the caller chose it. */
export async function* readRecords(
  text: AsyncIterable<string>,
  name: string,
  given?: string,
): AsyncGenerator<string[][]> {
  let delimiter: string | undefined;
  let rest = "";
  let line = 1;
  const parse = (isLast: boolean): string[][] => {
    if (delimiter === undefined) {
      const [sepLine, named] = SEP_LINE.exec(rest) ?? [];
      if (sepLine) [rest, line] = [rest.slice(sepLine.length), 2];
      delimiter = given ?? named ?? findDelimiter(rest.slice(0, 2 ** 16));
    }
    // A piece that ends within a line could end between a closing quote and its delimiter.
    const end = isLast ? rest.length : rest.lastIndexOf("\n") + 1;
    const whole = withoutSpaceBeforeQuotes(rest.slice(0, end).replace(INVISIBLE, "").normalize(), delimiter);
    rest = whole + rest.slice(end);
    const { data, errors, meta } = new Papa.Parser({ delimiter, newline: "\n" }).parse(whole, 0, !isLast);
    if (errors.length > 0) {
      const { index, code } = errors[0];
      throw quoteError(name, line + countLines(rest, index), code === "InvalidQuotes");
    }
    line += countLines(rest, meta.cursor);
    rest = rest.slice(meta.cursor);
    if (rest.length > Math.max(LONGEST_RECORD, 2 * jobLimits().cellLength)) {
      if (rest.includes('"')) throw quoteError(name, line, false);
      throw limitError("cellLength", `Line ${line} of the table ${name} has over ${rest.length} characters`);
    }
    return data;
  };
  for await (const piece of withPlainLineEnds(text)) {
    rest += piece;
    yield parse(false);
  }
  // DOS programs end a file with Ctrl-Z.
  if (rest.endsWith("\x1a")) rest = rest.slice(0, -1);
  yield parse(true);
}

/** People type a space after the delimiter, which would hide a cell's quotes from the parser. */
function withoutSpaceBeforeQuotes(lines: string, delimiter: string): string {
  if (delimiter === " " || !lines.includes(`${delimiter} "`)) return lines;
  const edge = `[\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}]`;
  return lines.replace(new RegExp(`(^|${edge}) *("[^"]*(?:""[^"]*)*(?:"(?= *(?:${edge}|$))|$))`, "g"), "$1$2");
}

/** One file may mix its line ends, and a piece may end between CR and LF. */
async function* withPlainLineEnds(text: AsyncIterable<string>): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const piece of text) {
    if (!piece) continue;
    yield (afterReturn && piece[0] === "\n" ? piece.slice(1) : piece).replace(/\r\n?/g, "\n");
    afterReturn = piece.endsWith("\r");
  }
}

function countLines(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function quoteError(name: string, line: number, closesEarly: boolean): InputError {
  return new InputError(
    "invalid-table",
    `The quote that opens on line ${line} of the table ${name} is ` +
      `${closesEarly ? "not closed where its cell ends" : "never closed"}. ` +
      'Close it, and write a quote within a cell twice ("").',
  );
}
