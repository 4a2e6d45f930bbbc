// Undoes the TIFF and PNG predictors.
import type { Dict } from "../file/objects.ts";
import type { Unpacked } from "./simple.ts";

const TIFF = 2;

const enum Png {
  None,
  Sub,
  Up,
  Average,
  Paeth,
}

/** It changes the bytes that it is given. */
export function unpredict({ bytes, isWhole }: Unpacked, parameters: Dict): Unpacked {
  const predictor = parameters.number("Predictor") ?? 1;
  if (predictor < TIFF) return { bytes, isWhole };
  const colors = Math.floor(parameters.number("Colors") ?? 1);
  const bits = Math.floor(parameters.number("BitsPerComponent") ?? 8);
  const rowBytes = Math.ceil(Math.floor(parameters.number("Columns") ?? 1) * colors * bits / 8);
  if (!(rowBytes >= 1 && colors >= 1 && bits >= 1 && bits <= 16)) return { bytes, isWhole: false };
  if (predictor !== TIFF) return { bytes: undoPng(bytes, rowBytes, Math.ceil(colors * bits / 8)), isWhole };
  for (let at = 0; at < bytes.length; at += rowBytes) undoTiff(bytes.subarray(at, at + rowBytes), colors, bits);
  return { bytes, isWhole };
}

function undoTiff(row: Uint8Array, colors: number, bits: number): void {
  if (bits === 8) return addLeft(row, colors);
  if (bits === 16) {
    const view = new DataView(row.buffer, row.byteOffset, row.length);
    for (let at = 2 * colors; at + 1 < row.length; at += 2) {
      view.setUint16(at, view.getUint16(at) + view.getUint16(at - 2 * colors));
    }
    return;
  }
  const mask = (1 << bits) - 1;
  const shiftAt = (bit: number): number => 8 - bits - (bit & 7);
  const sampleAt = (bit: number): number => row[bit >> 3] >> shiftAt(bit) & mask;
  for (let bit = colors * bits; bit < 8 * row.length; bit += bits) {
    const sum = (sampleAt(bit) + sampleAt(bit - colors * bits)) & mask;
    row[bit >> 3] = row[bit >> 3] & ~(mask << shiftAt(bit)) | sum << shiftAt(bit);
  }
}

/** Each row starts with its kind. Rows move up over those bytes as they are undone. */
function undoPng(bytes: Uint8Array, rowBytes: number, step: number): Uint8Array {
  let above: Uint8Array = new Uint8Array(Math.min(rowBytes, bytes.length));
  let length = 0;
  for (let from = 0; from < bytes.length; from += rowBytes + 1) {
    const kind = bytes[from];
    const count = Math.min(rowBytes, bytes.length - from - 1);
    bytes.copyWithin(length, from + 1, from + 1 + count);
    const row = bytes.subarray(length, length + count);
    if (kind === Png.Sub) addLeft(row, step);
    else if (kind === Png.Up) addAbove(row, above);
    else if (kind === Png.Average) addAverage(row, above, step);
    else if (kind === Png.Paeth) addNearest(row, above, step);
    above = row;
    length += count;
  }
  return bytes.subarray(0, length);
}

function addLeft(row: Uint8Array, step: number): void {
  for (let at = step; at < row.length; at++) row[at] += row[at - step];
}

function addAbove(row: Uint8Array, above: Uint8Array): void {
  for (let at = 0; at < row.length; at++) row[at] += above[at];
}

function addAverage(row: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; at < row.length; at++) row[at] += ((at < step ? 0 : row[at - step]) + above[at]) >> 1;
}

function addNearest(row: Uint8Array, above: Uint8Array, step: number): void {
  addAbove(row.subarray(0, step), above);
  for (let at = step; at < row.length; at++) {
    const left = row[at - step];
    const up = above[at];
    const corner = above[at - step];
    const fromLeft = Math.abs(up - corner);
    const fromUp = Math.abs(left - corner);
    const fromCorner = Math.abs(left + up - 2 * corner);
    if (fromLeft <= fromUp && fromLeft <= fromCorner) row[at] += left;
    else row[at] += fromUp <= fromCorner ? up : corner;
  }
}
