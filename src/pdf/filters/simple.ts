// The filters that take a few lines each.
import type { LimitError } from "../../base/errors.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { hexDigit, isSpace } from "../file/lexer.ts";

export interface Unpacked {
  readonly bytes: Uint8Array;
  /** If not, the data is damaged, and `bytes` has what came before that. */
  readonly isWhole: boolean;
}

/** `max` is what it was allowed. */
export function swellingError(max: number = jobLimits().unpackedBytes): LimitError {
  const what = max < jobLimits().unpackedBytes
    ? "A small stream in the PDF unpacks to over 1/8 of the limit"
    : "A stream in the PDF unpacks to more bytes";
  return limitError("unpackedBytes", what);
}

class Output {
  bytes = new Uint8Array(1024);
  length = 0;

  constructor(private readonly max: number) {}

  /** Adds room for more bytes, and gives their start. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.max) throw swellingError(this.max);
    if (this.length <= this.bytes.length) return start;
    const grown = new Uint8Array(Math.min(this.max, 2 * this.length));
    grown.set(this.bytes);
    this.bytes = grown;
    return start;
  }

  push(byte: number): void {
    const at = this.extend(1);
    this.bytes[at] = byte;
  }

  finish(isWhole: boolean): Unpacked {
    return { bytes: this.bytes.subarray(0, this.length), isWhole };
  }
}

export function asciiHex(text: Uint8Array): Unpacked {
  const end = text.indexOf(">".charCodeAt(0));
  const digits = text.subarray(0, end < 0 ? text.length : end).filter((byte) => hexDigit(byte) >= 0);
  const bytes = new Uint8Array((digits.length + 1) >> 1);
  digits.forEach((digit, index) => {
    bytes[index >> 1] |= hexDigit(digit) << (index & 1 ? 0 : 4);
  });
  return { bytes, isWhole: true };
}

export function ascii85(text: Uint8Array, max = jobLimits().unpackedBytes): Unpacked {
  const [first, last, zeros, closer] = Array.from("!uz~", (character) => character.charCodeAt(0));
  const output = new Output(max);
  let value = 0;
  let digits = 0;
  const flush = (): void => {
    for (let missing = digits; missing < 5; missing++) value = value * 85 + last - first;
    for (let index = 1; index < digits; index++) output.push(value >>> (32 - 8 * index));
    value = 0;
    digits = 0;
  };
  for (const byte of text) {
    if (byte === closer) break;
    if (byte === zeros) output.extend(4);
    else if (byte >= first && byte <= last) {
      value = value * 85 + byte - first;
      digits++;
      if (digits === 5) flush();
    } else if (!isSpace(byte)) return output.finish(false);
  }
  flush();
  return output.finish(true);
}

export function runLength(bytes: Uint8Array, max = jobLimits().unpackedBytes): Unpacked {
  const endOfData = 128;
  const output = new Output(max);
  for (let at = 0; at < bytes.length && bytes[at] !== endOfData;) {
    const code = bytes[at++];
    const taken = bytes.subarray(at, at + (code < endOfData ? code + 1 : 1));
    const start = output.extend(code < endOfData ? taken.length : 257 - code);
    if (code < endOfData) output.bytes.set(taken, start);
    else output.bytes.fill(taken[0], start, output.length);
    at += taken.length;
  }
  return output.finish(true);
}

/** Each entry of the table is a stretch of the output, so none is built up. */
export function lzw(bytes: Uint8Array, changesEarly: boolean, max = jobLimits().unpackedBytes): Unpacked {
  const [clear, endOfData, firstEntry, maxCodes] = [256, 257, 258, 4096];
  const starts = new Int32Array(maxCodes);
  const lengths = new Int32Array(maxCodes);
  const output = new Output(max);
  let next = firstEntry;
  let window = 0;
  let held = 0;
  for (let at = 0;;) {
    const width = Math.max(9, Math.min(12, 32 - Math.clz32(next - (changesEarly ? 0 : 1))));
    for (; held < width && at < bytes.length; held += 8) window = window << 8 | bytes[at++];
    if (held < width) return output.finish(true);
    held -= width;
    const code = window >> held & (1 << width) - 1;
    if (code === endOfData || code >= next) return output.finish(code === endOfData);
    if (code === clear) {
      next = firstEntry;
      continue;
    }
    const length = code < clear ? 1 : lengths[code];
    const start = output.extend(length);
    const target = output.bytes;
    if (code < clear) target[start] = code;
    else for (let index = 0; index < length; index++) target[start + index] = target[starts[code] + index];
    if (next === maxCodes) continue;
    // The new entry is this output and the byte that will follow it.
    starts[next] = start;
    lengths[next++] = length + 1;
  }
}
