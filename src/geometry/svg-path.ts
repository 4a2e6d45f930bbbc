// Reads SVG path data. Charts and maps bring thousands of paths a page, so it reads characters and makes no strings.
import { ArgumentError, show } from "../errors.ts";
import type { Path } from "./path.ts";

const SPACE = 32, PLUS = 43, COMMA = 44, MINUS = 45, DOT = 46, ZERO = 48, LOWER_CASE = 32;
const A = 97, C = 99, E = 101, H = 104, L = 108, M = 109, Q = 113, S = 115, T = 116, V = 118, Z = 122;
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
    const start = this.at, sign = code === MINUS ? -1 : 1;
    let at = start, value = 0, digits = 0, decimals = 0;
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
  let x = 0, y = 0, startX = 0, startY = 0, controlX = 0, controlY = 0;
  let command = 0, previous = 0, relative = false;
  for (let code = scanner.peek(); scanner.at < text.length; code = scanner.peek()) {
    if (previous === 0 && (code | LOWER_CASE) !== M) throw scanner.error("the command M");
    if (code > ZERO + 9) {
      command = code | LOWER_CASE;
      relative = code === command;
      scanner.at++;
    } else if (command === Z) throw scanner.error("a command");
    else if (command === M) command = L;
    const baseX = relative ? x : 0, baseY = relative ? y : 0;
    switch (command) {
      case M:
        path.moveTo(startX = x = baseX + scanner.number(), startY = y = baseY + scanner.number());
        break;
      case L:
        path.lineTo(x = baseX + scanner.number(), y = baseY + scanner.number());
        break;
      case H:
        path.lineTo(x = baseX + scanner.number(), y);
        break;
      case V:
        path.lineTo(x, y = baseY + scanner.number());
        break;
      case C:
      case S: {
        const mirrors = previous === C || previous === S;
        const x1 = command === C ? baseX + scanner.number() : mirrors ? 2 * x - controlX : x;
        const y1 = command === C ? baseY + scanner.number() : mirrors ? 2 * y - controlY : y;
        controlX = baseX + scanner.number();
        controlY = baseY + scanner.number();
        path.cubicTo(x1, y1, controlX, controlY, x = baseX + scanner.number(), y = baseY + scanner.number());
        break;
      }
      case Q:
      case T: {
        const mirrors = previous === Q || previous === T;
        controlX = command === Q ? baseX + scanner.number() : mirrors ? 2 * x - controlX : x;
        controlY = command === Q ? baseY + scanner.number() : mirrors ? 2 * y - controlY : y;
        path.quadTo(controlX, controlY, x = baseX + scanner.number(), y = baseY + scanner.number());
        break;
      }
      case A: {
        const radiusX = scanner.number(), radiusY = scanner.number(), rotation = scanner.number();
        const arc = { radiusX, radiusY, rotation, large: scanner.flag(), clockwise: scanner.flag() };
        path.arcTo(x = baseX + scanner.number(), y = baseY + scanner.number(), arc);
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
