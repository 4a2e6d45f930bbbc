// The bytes of a content stream. Numbers and glyph codes are written straight into them, with no strings between.

const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const RETURN = 13;
const OPEN = 40;
const CLOSE = 41;
const LETTER_R = 114;
const IS_ESCAPED = new Uint8Array(256);
for (const byte of [OPEN, CLOSE, BACKSLASH, RETURN]) IS_ESCAPED[byte] = 1;
/** Readers keep whole numbers in 32 bits. */
const MAX_MAGNITUDE = 2e9;

/** To nine places or nine digits, and never with an exponent, which PDF lacks. Past `maxReal` it is rounded. */
export function formatNumber(value: number, maxReal: number): string {
  const size = Math.abs(value);
  if (size >= MAX_MAGNITUDE) return `${Math.sign(value) * MAX_MAGNITUDE}`;
  if (Number.isInteger(value) || size > maxReal) return `${Math.round(value)}`;
  // Most have few digits already, and `toPrecision` is slow.
  if (size < 1e5 && Math.round(value * 1000) / 1000 === value) return `${value}`;
  if (!(size >= 1e-9)) return "0";
  return size < 1e-3 ? value.toFixed(9) : `${Number(value.toPrecision(9))}`;
}

/** Gives where the next byte goes. */
function putEscaped(bytes: Uint8Array, at: number, byte: number): number {
  if (IS_ESCAPED[byte] === 0) {
    bytes[at] = byte;
    return at + 1;
  }
  bytes[at] = BACKSLASH;
  // A reader would take a bare return for a line feed.
  bytes[at + 1] = byte === RETURN ? LETTER_R : byte;
  return at + 2;
}

export class Operators {
  #bytes = new Uint8Array(4096);
  #length = 0;

  /** A number past `maxReal` is written as a whole one. It is then over 11 metres from the page's corner. */
  constructor(private readonly maxReal: number) {}

  /** The syntax of some numbers. */
  format(...values: readonly number[]): string {
    return values.map((value) => formatNumber(value, this.maxReal)).join(" ");
  }

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  /** `syntax` is ASCII. */
  put(syntax: string): void {
    const { length } = syntax;
    const bytes = this.#room(length);
    let at = this.#length;
    for (let index = 0; index < length; index++) bytes[at++] = syntax.charCodeAt(index);
    this.#length = at;
  }

  /** A number to three places, and a space. */
  number(value: number): void {
    this.thousandths(Math.round(value * 1000));
  }

  /** A whole count of thousandths as a number, and a space. */
  thousandths(count: number): void {
    const bytes = this.#room(24);
    const exact = Math.min(Math.abs(count), MAX_MAGNITUDE * 1000);
    const size = exact > 1000 * this.maxReal ? 1000 * Math.round(exact / 1000) : exact;
    const whole = Math.floor(size / 1000);
    let fraction = (size - whole * 1000) | 0;
    if (count < 0) bytes[this.#length++] = MINUS;
    if (whole > 0 || fraction === 0) this.digits(whole | 0);
    if (fraction > 0) bytes[this.#length++] = POINT;
    for (; fraction > 0; fraction = fraction % 100 * 10) bytes[this.#length++] = ZERO + (fraction / 100 | 0);
    bytes[this.#length++] = SPACE;
  }

  /** Ends a string of codes, moves the next glyph back by whole thousandths of an em, and starts another string. */
  kern(amount: number): void {
    const bytes = this.#room(16);
    bytes[this.#length++] = CLOSE;
    if (amount < 0) bytes[this.#length++] = MINUS;
    this.digits(Math.abs(amount) | 0);
    bytes[this.#length++] = OPEN;
  }

  /** Two-byte codes within a string. */
  codes(codes: Uint16Array, start: number, end: number): void {
    const bytes = this.#room(4 * (end - start));
    let at = this.#length;
    for (let index = start; index < end; index++) {
      const code = codes[index];
      if (code < 256 && IS_ESCAPED[code] === 0) {
        bytes[at++] = 0;
        bytes[at++] = code;
      } else at = putEscaped(bytes, putEscaped(bytes, at, code >> 8), code & 255);
    }
    this.#length = at;
  }

  /** A whole number that is not negative. */
  digits(whole: number): void {
    const bytes = this.#room(10);
    let end = this.#length + 1;
    for (let rest = whole; rest >= 10; rest = rest / 10 | 0) end++;
    for (let at = end - 1; at >= this.#length; at--, whole = whole / 10 | 0) bytes[at] = ZERO + whole % 10;
    this.#length = end;
  }

  #room(count: number): Uint8Array {
    if (this.#length + count > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.#length + count));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
