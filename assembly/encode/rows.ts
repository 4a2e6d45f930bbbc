// Encodes finished rows in the page's format. As runs, a row starts with the times it repeats.
import { Pixels, Plates, Rows } from "../layout";
import { Region } from "../memory";
import { background, bilevel, cellsPerRow, fastPaths, grain, pixelFormat, plateUse, rowFormat, WHITE, width } from "../page";
import { bitRow, clearBitRow, reserveBits } from "../paint/bits";
import { grayOf } from "../paint/pixel";
import { OnePlane, Surface, ThreePlanes } from "../paint/surface";
import { RunRow, WIDEST_LISTED } from "../runs/row";
import { clearTotals, measurePixels, measureRuns } from "./coverage";
import { beginBlock, endBlock, writeGroup4Row } from "./group4";
import { halftoneRow } from "./halftone";
import { writeIndexedRow } from "./indexed";
import { writeListedRow } from "./listed";
import { clearOutput, endOutputAt, outputLength, outputRoom, outputStart } from "./output";
import { findBitRuns, findRuns, packBackground, packBitRow, packSurfaceRow } from "./pack";
import { repeatPclRow, writePclRow } from "./pcl";
import { findPlateRuns, packPlateRow, screenPlates } from "./plates";
import { filterRow } from "./png";
import { writeBits, writeRun, writeUnits } from "./runs";

const lineSpace = new Region();
const startSpace = new Region();
let line: usize = 0;
let starts: usize = 0;
let rowBytes = 0;
/** Where the last row of runs starts in the output. */
let lastRow: usize = 0;
let isFirstRow = true;
let isAfterBlank = false;

export function beginOutput(): void {
  clearOutput();
  reserveBits();
  line = lineSpace.reserve(<usize> (cellsPerRow + 1) << 6) + 64;
  starts = startSpace.reserve((<usize> cellsPerRow * 6) + 128) + 16;
  rowBytes = (width * bitsPerPixel() + 7) >> 3;
  isFirstRow = true;
  isAfterBlank = false;
  clearTotals();
  if (rowFormat == Rows.Group4) beginBlock();
}

export function endOutput(): void {
  if (rowFormat == Rows.Group4) endOutputAt(endBlock(outputRoom(16)));
  if (rowFormat == Rows.Runs && isMeasured()) measureRuns(outputStart(), outputStart() + outputLength);
}

function bitsPerPixel(): i32 {
  if (pixelFormat == Pixels.Black1) return 1;
  if (pixelFormat == Pixels.Cmyk1) return 4;
  return pixelFormat == Pixels.Gray8 ? 8 : pixelFormat == Pixels.Rgb8 ? 24 : 32;
}

@inline
function isMeasured(): bool {
  return plateUse == Plates.Composite || (plateUse == Plates.Separation && pixelFormat != Pixels.Rgba8);
}

/** Where a row's bytes go. No code takes more than one more byte for each pixel, and a short command. */
@inline
function beginRow(): usize {
  return outputRoom(rowBytes + width + 32);
}

/** Keeps the row of runs written after `row`, unless it only repeats the last one. */
function endRuns(y: i32, row: usize, end: usize): void {
  const previous = outputStart() + lastRow;
  if (y % grain != 0 && outputLength != 0 && end - row == row - previous && isSame(previous + 1, row + 1, end)) {
    return repeatLastRow();
  }
  store<u8>(row, 0);
  lastRow = outputLength;
  endOutputAt(end);
}

@inline
function isSame(earlier: usize, at: usize, end: usize): bool {
  for (; at < end; at += 16, earlier += 16) {
    const different = ~i8x16.bitmask(i8x16.eq(v128.load(earlier), v128.load(at))) & 0xffff;
    if (different) return at + ctz(different) >= end;
  }
  return true;
}

/** Where a row of plain pixels is packed. */
@inline
function beginPixels(): usize {
  return rowFormat == Rows.Plain ? beginRow() : line;
}

function endPixels(packed: usize): void {
  if (isMeasured()) measurePixels(packed, rowBytes);
  if (rowFormat == Rows.Plain) endOutputAt(packed + rowBytes);
  else if (rowFormat == Rows.Pcl) endOutputAt(writePclRow(beginRow(), packed, rowBytes, starts, isFirstRow));
  else endOutputAt(filterRow(beginRow(), packed, rowBytes, isFirstRow));
  isFirstRow = false;
  isAfterBlank = false;
}

function encodeBlankPixels(): void {
  if (rowFormat == Rows.Group4) return endOutputAt(writeGroup4Row(beginRow(), 0));
  if (rowFormat == Rows.Pcl && isAfterBlank) return endOutputAt(repeatPclRow(beginRow()));
  const packed = beginPixels();
  if (pixelFormat == Pixels.Black1 || plateUse == Plates.Composite) memory.fill(packed, 0, rowBytes);
  else packBackground(packed, pixelFormat, 0, (width + 15) >> 4);
  endPixels(packed);
  isAfterBlank = true;
}

export function encodeBlankRows(top: i32, bottom: i32): void {
  for (let y = top; y < bottom;) {
    if (rowFormat != Rows.Runs) {
      encodeBlankPixels();
      y++;
      continue;
    }
    const row = beginRow();
    const rows = min(bottom, (y / grain + 1) * grain) - y;
    if (pixelFormat == Pixels.Rgb8) endRuns(y, row, writeRun<u32>(row + 1, background, width));
    else if (pixelFormat == Pixels.Cmyk8) endRuns(y, row, writeRun<u64>(row + 1, 0, width));
    else endRuns(y, row, writeRun<u8>(row + 1, pixelFormat == Pixels.Gray8 ? grayOf(background) : 0, rowBytes));
    const count = outputStart() + lastRow;
    store<u8>(count, load<u8>(count) + <u8> (rows - 1));
    y += rows;
  }
}

/** Whether row `y` may be written as one more of the row before it. */
@inline
export function mayRepeat(y: i32): bool {
  return fastPaths && rowFormat == Rows.Runs && y % grain != 0;
}

export function repeatLastRow(): void {
  const count = outputStart() + lastRow;
  store<u8>(count, load<u8>(count) + 1);
}

/** Encodes a row of bits, and clears it. */
export function encodeBitRow(y: i32, bits: usize): void {
  if (rowFormat == Rows.Group4) {
    if (isMeasured()) measurePixels(bits, rowBytes);
    return endOutputAt(writeGroup4Row(beginRow(), bits));
  }
  if (rowFormat != Rows.Runs) {
    const packed = beginPixels();
    packBitRow(packed, pixelFormat, bits);
    clearBitRow(bits);
    return endPixels(packed);
  }
  const row = beginRow();
  if (pixelFormat == Pixels.Gray8) return endRuns(y, row, writeBits<u8>(row + 1, bits, width));
  if (pixelFormat == Pixels.Rgb8) return endRuns(y, row, writeBits<u32>(row + 1, bits, width));
  findBitRuns(bits, line, starts);
  endRuns(y, row, writeUnits<u8>(row + 1, line, starts, rowBytes));
}

/** Encodes the row of a surface that starts at cell `start`. Cells outside `first` to `end` are background. */
export function encodeSurfaceRow(y: i32, surface: Surface, start: i32, first: i32, end: i32): void {
  if (bilevel) {
    halftoneRow(bitRow(0), y, 0, surface, start, first, end);
    return encodeBitRow(y, bitRow(0));
  }
  if (rowFormat != Rows.Runs) {
    const packed = beginPixels();
    packSurfaceRow(packed, pixelFormat, surface, start, first, end);
    return endPixels(packed);
  }
  const row = beginRow();
  if (pixelFormat == Pixels.Gray8) {
    if (surface.planes == 1) findRuns<OnePlane, u8>(surface, start, first, end, line, starts);
    else findRuns<ThreePlanes, u8>(surface, start, first, end, line, starts);
    endRuns(y, row, writeUnits<u8>(row + 1, line, starts, width));
  } else {
    if (surface.planes == 1) findRuns<OnePlane, u32>(surface, start, first, end, line, starts);
    else findRuns<ThreePlanes, u32>(surface, start, first, end, line, starts);
    endRuns(y, row, writeUnits<u32>(row + 1, line, starts, width));
  }
}

/** As `encodeSurfaceRow`, for the four process plates. */
export function encodePlateRow(y: i32, start: i32, first: i32, end: i32): void {
  if (bilevel) screenPlates(y, start, first, end);
  if (rowFormat != Rows.Runs) {
    const packed = beginPixels();
    packPlateRow(packed, rowBytes, pixelFormat == Pixels.Cmyk1, start, first, end);
    return endPixels(packed);
  }
  const row = beginRow();
  findPlateRuns(start, first, end, line, starts);
  endRuns(y, row, writeUnits<u64>(row + 1, line, starts, width));
}

export function takesIndexedRows(): bool {
  return rowFormat == Rows.Runs && pixelFormat == Pixels.Rgb8 && background == WHITE && !bilevel &&
    width <= WIDEST_LISTED;
}

/** As `encodeSurfaceRow`, for a plane of places in the palette. */
export function encodeIndexedRow(y: i32, surface: Surface, start: i32, first: i32, end: i32): void {
  const row = beginRow();
  endRuns(y, row, writeIndexedRow(row + 1, surface, start, first, end, line));
}

export function takesListedRows(): bool {
  return rowFormat == Rows.Runs && pixelFormat != Pixels.Black1 && background == WHITE && width <= WIDEST_LISTED;
}

export function encodeListedRow(y: i32, runs: RunRow): void {
  const row = beginRow();
  if (pixelFormat == Pixels.Gray8) endRuns(y, row, writeListedRow<u8>(row + 1, runs));
  else if (pixelFormat == Pixels.Rgb8) endRuns(y, row, writeListedRow<u32>(row + 1, runs));
  else endRuns(y, row, writeListedRow<u64>(row + 1, runs));
}
