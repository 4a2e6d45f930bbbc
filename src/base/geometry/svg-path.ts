// Reads SVG path data. Charts and maps bring thousands of paths a page, so it reads bytes, and makes no strings and few numbers
// that V8 must box.
import { ArgumentError, show } from "../errors.ts";
import type { Path } from "./path.ts";

const SPACE = 32;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const A = 97;
const C = 99;
const E = 101;
const H = 104;
const L = 108;
const M = 109;
const Q = 113;
const S = 115;
const T = 116;
const V = 118;
const Z = 122;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

const KEPT_BYTES = 2 ** 16;
const ENCODER = new TextEncoder();

const keptBytes = new Uint8Array(KEPT_BYTES);
/** The numbers of the command in hand. */
const given = new Float64Array(6);

class Scanner {
  at = 0;
  /** A 0 follows them. Up to the first that is not ASCII, which is an error, each is the character at that place. */
  readonly #bytes: Uint8Array;

  constructor(readonly text: string) {
    this.#bytes = text.length + 4 < KEPT_BYTES ? keptBytes : new Uint8Array(text.length + 4);
    const { written } = ENCODER.encodeInto(text, this.#bytes);
    this.#bytes[Math.min(written, text.length)] = 0;
  }

  /** Skips separators, and gives the next character. */
  peek(): number {
    const bytes = this.#bytes;
    let code = bytes[this.at];
    while (code === SPACE || code === COMMA || (code >= 9 && code <= 13)) code = bytes[++this.at];
    return code;
  }

  /** Reads numbers into `given`, from a place there until another. */
  read(first: number, end: number): void {
    const bytes = this.#bytes;
    for (let index = first; index < end; index++) {
      let code = this.peek();
      const start = this.at;
      const sign = code === MINUS ? -1 : 1;
      let at = start;
      let value = 0;
      let digits = 0;
      let decimals = 0;
      if (code === MINUS || code === PLUS) code = bytes[++at];
      for (; isDigit(code); code = bytes[++at], digits++) value = value * 10 + (code - ZERO);
      if (code === DOT) {
        for (code = bytes[++at]; isDigit(code); code = bytes[++at], decimals++) value = value * 10 + (code - ZERO);
      }
      if (digits + decimals === 0) throw this.error("a number");
      this.at = at;
      // Up to 15 digits, both numbers are exact, so their quotient is correctly rounded.
      const isShort = (code | LOWER_CASE) !== E && digits + decimals <= 15;
      given[index] = isShort ? sign * value / POWERS_OF_TEN[decimals] : this.#longNumber(start);
    }
  }

  flag(): boolean {
    const digit = this.peek() - ZERO;
    if (digit !== 0 && digit !== 1) throw this.error("a flag, 0 or 1,");
    this.at++;
    return digit === 1;
  }

  error(expected: string): ArgumentError {
    const found = this.at < this.text.length ? show(this.text.slice(this.at, this.at + 20)) : "its end";
    const message = `The path data needs ${expected} at character ${this.at + 1}, and has ${found}.`;
    return new ArgumentError("invalid-path", message);
  }

  #longNumber(start: number): number {
    if ((this.#bytes[this.at] | LOWER_CASE) === E) {
      const next = this.#bytes[++this.at];
      if (next === MINUS || next === PLUS) this.at++;
      if (!isDigit(this.#bytes[this.at])) throw this.error("an exponent");
      while (isDigit(this.#bytes[this.at])) this.at++;
    }
    return Number(this.text.slice(start, this.at));
  }
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

export function parseSvgPath(text: string, path: Path): void {
  if (typeof text !== "string") throw new ArgumentError("invalid-path", `Path data is a string, not ${show(text)}.`);
  const scanner = new Scanner(text);
  let x = 0;
  let y = 0;
  let startX = 0;
  let startY = 0;
  let controlX = 0;
  let controlY = 0;
  let command = 0;
  let previous = 0;
  let relative = false;
  for (let code = scanner.peek(); scanner.at < text.length; code = scanner.peek()) {
    if (previous === 0 && (code | LOWER_CASE) !== M) throw scanner.error("the command M");
    if (code > ZERO + 9) {
      command = code | LOWER_CASE;
      relative = code === command;
      scanner.at++;
    } else if (command === Z) throw scanner.error("a command");
    else if (command === M) command = L;
    const baseX = relative ? x : 0;
    const baseY = relative ? y : 0;
    switch (command) {
      case M:
        scanner.read(0, 2);
        x = baseX + given[0];
        startX = x;
        y = baseY + given[1];
        startY = y;
        path.moveTo(startX, startY);
        break;
      case L:
        scanner.read(0, 2);
        x = baseX + given[0];
        y = baseY + given[1];
        path.lineTo(x, y);
        break;
      case H:
        scanner.read(0, 1);
        x = baseX + given[0];
        path.lineTo(x, y);
        break;
      case V:
        scanner.read(0, 1);
        y = baseY + given[0];
        path.lineTo(x, y);
        break;
      case C:
      case S: {
        scanner.read(command === C ? 0 : 2, 6);
        const mirrors = previous === C || previous === S;
        const x1 = command === C ? baseX + given[0] : mirrors ? 2 * x - controlX : x;
        const y1 = command === C ? baseY + given[1] : mirrors ? 2 * y - controlY : y;
        controlX = baseX + given[2];
        controlY = baseY + given[3];
        x = baseX + given[4];
        y = baseY + given[5];
        path.cubicTo(x1, y1, controlX, controlY, x, y);
        break;
      }
      case Q:
      case T: {
        scanner.read(command === Q ? 0 : 2, 4);
        const mirrors = previous === Q || previous === T;
        controlX = command === Q ? baseX + given[0] : mirrors ? 2 * x - controlX : x;
        controlY = command === Q ? baseY + given[1] : mirrors ? 2 * y - controlY : y;
        x = baseX + given[2];
        y = baseY + given[3];
        path.quadTo(controlX, controlY, x, y);
        break;
      }
      case A: {
        scanner.read(0, 3);
        const [radiusX, radiusY, rotation] = given;
        const arc = { radiusX, radiusY, rotation, large: scanner.flag(), clockwise: scanner.flag() };
        scanner.read(0, 2);
        x = baseX + given[0];
        y = baseY + given[1];
        path.arcTo(x, y, arc);
        break;
      }
      case Z:
        path.close();
        x = startX;
        y = startY;
        break;
      default:
        scanner.at--;
        throw scanner.error("a command");
    }
    previous = command;
  }
}
