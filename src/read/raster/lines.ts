// The lines of a raster. A compressed one is a count of its repeats, and then runs of units, which are pixels or bytes.
import type { RasterPage } from "./headers.ts";

/** What it takes to hold some lines. Each includes those before it. */
export const Tones = { White: 0, BlackAndWhite: 1, Gray: 2, Color: 3 } as const;
export type Tones = number;

/** The code of a run that fills the rest of its line with white. */
const REST_IS_WHITE = 128;

export class LineCodec {
  /** The most bytes that a line can take. */
  readonly maxBytes: number;
  /** Of the line that was scanned last. */
  tones: Tones = Tones.White;
  readonly #page: RasterPage;
  readonly #unit: number;
  readonly #white: number;
  /** Where the samples are not plain bytes, the tones of any line that is not white. */
  readonly #assumed: Tones | undefined;

  constructor(page: RasterPage) {
    const { channels, bitsPerColor, bitsPerPixel, bytesPerLine, isBanded } = page;
    this.#page = page;
    this.#unit = Math.ceil(bitsPerPixel / 8);
    this.#white = channels === "W" || channels === "RGB" ? 255 : 0;
    this.maxBytes = 1 + 2 * bytesPerLine;
    if (bitsPerColor === 8 && !isBanded && (channels.length === 1 || channels === "RGB")) return;
    this.#assumed = channels.length > 1 ? Tones.Color : bitsPerColor === 1 ? Tones.BlackAndWhite : Tones.Gray;
  }

  /** How many rows the line that starts there stands for. */
  rowsAt(bytes: Uint8Array, at: number): number {
    return this.#page.isCompressed ? bytes[at] + 1 : 1;
  }

  /** Gives where the line ends, which is past the bytes' end if it is cut short. */
  scan(bytes: Uint8Array, start: number): number {
    const { bytesPerLine, isCompressed } = this.#page;
    const unit = this.#unit;
    this.tones = Tones.White;
    if (!isCompressed) return this.#note(bytes, start, start + bytesPerLine);
    let at = start + 1;
    for (let left = bytesPerLine; left > 0;) {
      if (at >= bytes.length) return Infinity;
      const code = bytes[at++];
      if (code === REST_IS_WHITE) break;
      const length = Math.min(left, unit * (code < REST_IS_WHITE ? code + 1 : 257 - code));
      at = this.#note(bytes, at, at + (code < REST_IS_WHITE ? unit : length));
      left -= length;
    }
    return at;
  }

  #note(bytes: Uint8Array, start: number, end: number): number {
    const assumed = this.#assumed;
    const white = this.#white;
    const step = assumed === undefined ? this.#unit : 1;
    const most = assumed ?? (step === 1 ? Tones.Gray : Tones.Color);
    let { tones } = this;
    for (let at = start; at < end && tones < most; at += step) {
      const value = bytes[at];
      if (step === 3 && (value !== bytes[at + 1] || value !== bytes[at + 2])) tones = Tones.Color;
      else if (value !== white) {
        tones = Math.max(tones, assumed ?? (value === 255 - white ? Tones.BlackAndWhite : Tones.Gray));
      }
    }
    this.tones = tones;
    return end;
  }

  /** Writes a line that has been scanned into `line`, and gives where it ends. */
  expand(bytes: Uint8Array, start: number, line: Uint8Array): number {
    if (!this.#page.isCompressed) {
      line.set(bytes.subarray(start, start + line.length));
      return start + line.length;
    }
    const unit = this.#unit;
    const white = this.#white;
    let at = start + 1;
    line.fill(white);
    for (let to = 0; to < line.length;) {
      const code = bytes[at++];
      if (code === REST_IS_WHITE) break;
      const end = Math.min(line.length, to + unit * (code < REST_IS_WHITE ? code + 1 : 257 - code));
      if (code > REST_IS_WHITE) {
        while (to < end) line[to++] = bytes[at++];
        continue;
      }
      let isWhite = true;
      for (let byte = 0; byte < unit; byte++) {
        isWhite &&= bytes[at] === white;
        line[to++] = bytes[at++];
      }
      if (!isWhite) { for (; to < end; to++) line[to] = line[to - unit]; }
      to = end;
    }
    return at;
  }
}
