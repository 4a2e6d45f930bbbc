// CCITT Group 3 and Group 4, in which scanners and faxes save pages. A row is a list of the places where its colour
// changes, so time follows the edges and not the pixels.
import type { Dict } from "../file/objects.ts";
import { CODE_BITS, LONG_RUN, runTables } from "./fax-codes.ts";

export interface FaxImage {
  /** In rows of `stride` bytes, where 1 is the colour that was asked for. */
  readonly data: Uint8Array;
  readonly stride: number;
  readonly isWhole: boolean;
}

const END_OF_LINE_ZEROS = 11;
const MODE_BITS = 7;
const PASS = 4;
const HORIZONTAL = 5;
/** Each code of two-dimensional rows, with how far it moves the change above, or its mode. */
const MODE_CODES = {
  "1": 0,
  "011": 1,
  "010": -1,
  "000011": 2,
  "000010": -2,
  "0000011": 3,
  "0000010": -3,
  "0001": PASS,
  "001": HORIZONTAL,
};

/** Eight times the mode, plus the length of its code. */
const MODES = new Int8Array(2 ** MODE_BITS);
for (const [code, mode] of Object.entries(MODE_CODES)) {
  const spare = MODE_BITS - code.length;
  MODES.fill(mode << 3 | code.length, parseInt(code, 2) << spare, parseInt(code, 2) + 1 << spare);
}

let tables: [Uint16Array, Uint16Array] | undefined;

export function faxColumns(parameters: Dict): number {
  return Math.max(1, Math.floor(parameters.number("Columns") ?? 1728));
}

/** `marked` is the colour whose bits are set. Most pages have little of one. Rows that are lost have none of it. */
export function decodeFax(bytes: Uint8Array, parameters: Dict, rows: number, marked: "black" | "white"): FaxImage {
  const columns = faxColumns(parameters);
  const stride = Math.ceil(columns / 8);
  const data = new Uint8Array(stride * rows);
  const kind = parameters.number("K") ?? 0;
  const isAligned = parameters.get("EncodedByteAlign") === true;
  const decoder = new RowDecoder(bytes, columns);
  let isWhole = true;
  for (let row = 0; row < rows; row++) {
    const start = decoder.bit;
    const hasMark = kind >= 0 && decoder.skipEndOfLine();
    if (isAligned && !hasMark) decoder.bit = start + 7 & ~7;
    const isRelative = kind < 0 || (kind > 0 && decoder.take(1) === 0);
    if (decoder.isAtEnd()) return { data, stride, isWhole: isWhole && decoder.hasEndMark() };
    const isSound = decoder.readRow(isRelative);
    decoder.paintRow(data, row * stride, marked === "white");
    isWhole &&= isSound;
    if (!isSound && (kind < 0 || !decoder.findEndOfLine())) break;
  }
  return { data, stride, isWhole };
}

class RowDecoder {
  bit = 0;
  readonly #bytes: Uint8Array;
  readonly #columns: number;
  readonly #tables: [Uint16Array, Uint16Array];
  /** Where black starts and ends, in turn. Each list ends with the row's width, three times over. */
  #changes: Int32Array;
  #above: Int32Array;
  #count = 0;

  constructor(bytes: Uint8Array, columns: number) {
    tables ??= runTables();
    this.#tables = tables;
    this.#bytes = new Uint8Array(bytes.length + 8);
    this.#bytes.set(bytes);
    this.#columns = columns;
    this.#changes = new Int32Array(columns + 8).fill(columns);
    this.#above = this.#changes.slice();
  }

  take(count: number): number {
    const bits = this.#peek(count);
    this.bit += count;
    return bits;
  }

  isAtEnd(): boolean {
    return this.#peek(END_OF_LINE_ZEROS) === 0;
  }

  /** Whether the writer ended the data here, and it was not cut. */
  hasEndMark(): boolean {
    return this.skipEndOfLine();
  }

  /** Says whether there was one. */
  skipEndOfLine(): boolean {
    if (!this.isAtEnd()) return false;
    while (this.bit < 8 * this.#bytes.length) {
      if (this.take(1) === 1) return true;
    }
    return false;
  }

  /** Moves to where rows can be trusted again, and says whether there is more. */
  findEndOfLine(): boolean {
    while (!this.isAtEnd()) this.bit++;
    return this.bit < 8 * (this.#bytes.length - 8);
  }

  /** Says whether the row was sound. */
  readRow(isRelative: boolean): boolean {
    [this.#above, this.#changes] = [this.#changes, this.#above];
    this.#count = 0;
    const isSound = isRelative ? this.#readRelative() : this.#readRuns();
    this.#changes.fill(this.#columns, this.#count, this.#count + 4);
    return isSound;
  }

  paintRow(data: Uint8Array, start: number, isWhite: boolean): void {
    const changes = this.#changes;
    if (isWhite && changes[0] > 0) paintRun(data, start, 0, changes[0]);
    for (let at = isWhite ? 1 : 0; at < this.#count; at += 2) paintRun(data, start, changes[at], changes[at + 1]);
  }

  #peek(count: number): number {
    const bytes = this.#bytes;
    const at = this.bit >>> 3;
    return (bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2]) >> 24 - count - (this.bit & 7) & (1 << count) - 1;
  }

  /** It is -1 if there is no such code. */
  #readRun(color: number): number {
    for (let total = 0; total <= this.#columns + LONG_RUN;) {
      const entry = this.#tables[color][this.#peek(CODE_BITS)];
      if (entry === 0) break;
      this.bit += entry & 15;
      total += entry >> 4;
      if (entry >> 4 < LONG_RUN) return total;
    }
    return -1;
  }

  /** A run of no pixels takes back the change before it, so the places always rise. */
  #addChange(place: number): void {
    if (place >= this.#columns) return;
    if (this.#count > 0 && this.#changes[this.#count - 1] >= place) this.#count--;
    else this.#changes[this.#count++] = place;
  }

  #readRuns(): boolean {
    for (let place = 0, color = 0; place < this.#columns; color ^= 1) {
      const run = this.#readRun(color);
      if (run < 0) return false;
      place += run;
      this.#addChange(place);
    }
    return true;
  }

  #readRelative(): boolean {
    const above = this.#above;
    const columns = this.#columns;
    // `next` is the first change above that is past `place`, and is to the other colour.
    for (let place = -1, color = 0, next = 0; place < columns;) {
      while (above[next] <= place) next += 2;
      const entry = MODES[this.#peek(MODE_BITS)];
      if (entry === 0) return false;
      this.bit += entry & 7;
      const mode = entry >> 3;
      if (mode === PASS) place = above[next + 1];
      else if (mode === HORIZONTAL) {
        const first = this.#readRun(color);
        const second = this.#readRun(color ^ 1);
        if (first < 0 || second < 0) return false;
        place = Math.max(0, place) + first;
        this.#addChange(place);
        place += second;
        this.#addChange(place);
      } else {
        if (above[next] + mode < Math.max(0, place)) return false;
        place = above[next] + mode;
        this.#addChange(place);
        color ^= 1;
        next = next > 0 ? next - 1 : 1;
      }
    }
    return true;
  }
}

function paintRun(data: Uint8Array, start: number, left: number, right: number): void {
  const first = start + (left >> 3);
  const last = start + (right - 1 >> 3);
  const head = 0xff >> (left & 7);
  const tail = 0xff80 >> (right - 1 & 7);
  if (first === last) {
    data[first] |= head & tail;
    return;
  }
  data[first] |= head;
  for (let between = first + 1; between < last; between++) data[between] = 0xff;
  data[last] = tail;
}
