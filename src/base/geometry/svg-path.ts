// Reads SVG path data. Charts and maps bring thousands of paths a page, so it reads characters and makes no strings.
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

class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  /** The character at a place, or 0 past the end. Reading past the end would slow all later reads. */
  codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : 0;
  }

  /** Skips separators, and gives the next character. */
  peek(): number {
    let code = this.codeAt(this.at);
    while (code === SPACE || code === COMMA || (code >= 9 && code <= 13)) code = this.codeAt(++this.at);
    return code;
  }

  number(): number {
    let code = this.peek();
    const start = this.at;
    const sign = code === MINUS ? -1 : 1;
    let at = start;
    let value = 0;
    let digits = 0;
    let decimals = 0;
    if (code === MINUS || code === PLUS) code = this.codeAt(++at);
    for (; isDigit(code); code = this.codeAt(++at), digits++) value = value * 10 + (code - ZERO);
    if (code === DOT) {
      for (code = this.codeAt(++at); isDigit(code); code = this.codeAt(++at), decimals++) {
        value = value * 10 + (code - ZERO);
      }
    }
    if (digits + decimals === 0) throw this.error("a number");
    this.at = at;
    // Up to 15 digits, both numbers are exact, so their quotient is correctly rounded.
    if ((code | LOWER_CASE) !== E && digits + decimals <= 15) return sign * value / POWERS_OF_TEN[decimals];
    return this.#longNumber(start);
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
    if ((this.codeAt(this.at) | LOWER_CASE) === E) {
      const next = this.codeAt(++this.at);
      if (next === MINUS || next === PLUS) this.at++;
      if (!isDigit(this.codeAt(this.at))) throw this.error("an exponent");
      while (isDigit(this.codeAt(this.at))) this.at++;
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
        x = baseX + scanner.number();
        startX = x;
        y = baseY + scanner.number();
        startY = y;
        path.moveTo(startX, startY);
        break;
      case L:
        x = baseX + scanner.number();
        y = baseY + scanner.number();
        path.lineTo(x, y);
        break;
      case H:
        x = baseX + scanner.number();
        path.lineTo(x, y);
        break;
      case V:
        y = baseY + scanner.number();
        path.lineTo(x, y);
        break;
      case C:
      case S: {
        const mirrors = previous === C || previous === S;
        const x1 = command === C ? baseX + scanner.number() : mirrors ? 2 * x - controlX : x;
        const y1 = command === C ? baseY + scanner.number() : mirrors ? 2 * y - controlY : y;
        controlX = baseX + scanner.number();
        controlY = baseY + scanner.number();
        x = baseX + scanner.number();
        y = baseY + scanner.number();
        path.cubicTo(x1, y1, controlX, controlY, x, y);
        break;
      }
      case Q:
      case T: {
        const mirrors = previous === Q || previous === T;
        controlX = command === Q ? baseX + scanner.number() : mirrors ? 2 * x - controlX : x;
        controlY = command === Q ? baseY + scanner.number() : mirrors ? 2 * y - controlY : y;
        x = baseX + scanner.number();
        y = baseY + scanner.number();
        path.quadTo(controlX, controlY, x, y);
        break;
      }
      case A: {
        const radiusX = scanner.number();
        const radiusY = scanner.number();
        const rotation = scanner.number();
        const arc = { radiusX, radiusY, rotation, large: scanner.flag(), clockwise: scanner.flag() };
        x = baseX + scanner.number();
        y = baseY + scanner.number();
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
