// PostScript's notation. All of it is 7-bit, in short lines, none of which can be taken for a comment.
import { inTurns } from "../../host/event-loop.ts";
import type { Color } from "../../base/color/color.ts";
import type { Path } from "../../base/geometry/path.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { fixed, floats } from "../vector/rounding.ts";
import { utf8 } from "../../base/bytes.ts";

const MAX_COMMENT = 200;
const LINES_A_TURN = 2 ** 12;
const GROUPS_A_LINE = 15;
const FIRST_DIGIT = 33;
const PERCENT = 37;
const SPACE = 32;
const NEWLINE = 10;

export function matrix(transform: Transform): string {
  return `[${floats(...transform.toArray())}]`;
}

/** An array of any length. */
export function array(items: readonly (string | number)[]): string {
  return `[${items.map((item, index) => index === 0 ? item : (index % 12 ? " " : "\n") + item).join("")}]`;
}

/** The tints of its inks, or one component in grey, or else three. */
export function components({ red, green, blue, inks }: Color, isGray: boolean): string {
  return (inks?.map(({ tint }) => tint) ?? (isGray ? [red] : [red, green, blue])).map((value) =>
    Number(value.toFixed(5))
  ).join(" ");
}

/** The operators that build a path, a line each. */
export function pathOperators(path: Path, round: (value: number) => number = fixed): string {
  let code = "";
  const point = (x: number, y: number): string => `${round(x)} ${round(y)}`;
  path.visit({
    moveTo: (x, y) => {
      code += `${point(x, y)} m\n`;
    },
    lineTo: (x, y) => {
      code += `${point(x, y)} l\n`;
    },
    cubicTo: (x1, y1, x2, y2, x, y) => {
      code += `${point(x1, y1)} ${point(x2, y2)} ${point(x, y)} c\n`;
    },
    close: () => {
      code += "h\n";
    },
  });
  return code;
}

/** A string of UTF-8 for a DSC comment, cut short at a whole character if the line cannot hold it. */
export function commentText(text: string): string {
  let escaped = "";
  for (const character of text) {
    const next = /^[^ -~]|[()\\%]/.test(character)
      ? [...utf8(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")
      : character;
    if (escaped.length + next.length > MAX_COMMENT) break;
    escaped += next;
  }
  return `(${escaped})`;
}

/** Lines of ASCII85 with their end mark. */
export async function ascii85(bytes: Uint8Array): Promise<string> {
  const parts: string[] = [];
  const encode = (start: number, end: number): unknown => parts.push(linesOfDigits(bytes.subarray(start, end)));
  await inTurns(bytes.length, encode, 4 * GROUPS_A_LINE * LINES_A_TURN);
  return `${parts.reduce((text, part) => text ? `${text}\n${part}` : part, "")}~>\n`;
}

function linesOfDigits(bytes: Uint8Array): string {
  const groups = Math.ceil(bytes.length / 4);
  const out = new Uint8Array(5 * groups + 2 * Math.ceil(groups / GROUPS_A_LINE));
  let end = 0;
  for (let group = 0, at = 0; group < groups; group++, at += 4) {
    let value = (bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3]) >>> 0;
    if (group % GROUPS_A_LINE === 0) {
      if (group > 0) out[end++] = NEWLINE;
      if (FIRST_DIGIT + Math.floor(value / 85 ** 4) === PERCENT) out[end++] = SPACE;
    }
    for (let digit = 4; digit >= 0; digit--, value = Math.floor(value / 85)) {
      out[end + digit] = FIRST_DIGIT + value % 85;
    }
    end += Math.min(4, bytes.length - at) + 1;
  }
  return new TextDecoder().decode(out.subarray(0, end));
}
