// Shrinks pixels by an exact area average.
//
// Along an axis, a source pixel is `to` units long and a target pixel `from` units, so every overlap is a whole number.
//
//   source  |  2  |  2  |  2  |     from = 3, to = 2
//   target  |   3    |    3   |     weights 2 1 and 1 2
import type { Size } from "../base/geometry/rect.ts";
import { nextTurn, PIXELS_PER_TURN } from "../host/event-loop.ts";
import type { Pixels } from "./content.ts";

/**
 * Neither side of `size` may be larger than the source's. Colours count by their alpha, so clear pixels tint nothing.
 */
export async function shrinkPixels(source: Pixels, { width, height }: Size): Promise<Pixels> {
  const { channels } = source;
  const rowSize = source.width * channels;
  const target: Pixels = { width, height, channels, data: new Uint8Array(width * height * channels) };
  const columns = new Float64Array(rowSize);
  const addRow = channels === 4 ? addWithAlpha : addOpaque;
  let work = 0;
  for (let y = 0; y < height; y++) {
    const top = y * source.height;
    const bottom = top + source.height;
    columns.fill(0);
    for (let row = Math.floor(top / height); row * height < bottom; row++) {
      const weight = Math.min(bottom, (row + 1) * height) - Math.max(top, row * height);
      addRow(columns, source.data.subarray(row * rowSize, (row + 1) * rowSize), weight);
      work += rowSize;
      if (work < PIXELS_PER_TURN) continue;
      work = 0;
      await nextTurn();
    }
    averageColumns(columns, source, target, y);
  }
  return target;
}

function addOpaque(columns: Float64Array, row: Uint8Array, weight: number): void {
  for (let at = 0; at < row.length; at++) columns[at] += row[at] * weight;
}

function addWithAlpha(columns: Float64Array, row: Uint8Array, weight: number): void {
  for (let at = 0; at < row.length; at += 4) {
    const cover = row[at + 3] * weight;
    columns[at] += row[at] * cover;
    columns[at + 1] += row[at + 1] * cover;
    columns[at + 2] += row[at + 2] * cover;
    columns[at + 3] += cover;
  }
}

/** Writes one target row from the sums of the source's columns over that row's height. */
function averageColumns(columns: Float64Array, source: Size, { width, channels, data }: Pixels, y: number): void {
  const area = source.width * source.height;
  for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
    const left = x * source.width;
    const right = left + source.width;
    let first = 0;
    let second = 0;
    let third = 0;
    let cover = 0;
    for (let column = Math.floor(left / width); column * width < right; column++) {
      const weight = Math.min(right, (column + 1) * width) - Math.max(left, column * width);
      const from = column * channels;
      first += columns[from] * weight;
      if (channels === 1) continue;
      second += columns[from + 1] * weight;
      third += columns[from + 2] * weight;
      if (channels === 4) cover += columns[from + 3] * weight;
    }
    const total = channels === 4 ? cover : area;
    if (total === 0) continue;
    data[at] = first / total + 0.5;
    if (channels === 1) continue;
    data[at + 1] = second / total + 0.5;
    data[at + 2] = third / total + 0.5;
    if (channels === 4) data[at + 3] = cover / area + 0.5;
  }
}
