// Renders pages for tests, and compares their bytes.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Bitmap, type PaintCallback, type PixelOptions, Printer, type PrinterOptions } from "../../src/mod.ts";
import { tuning } from "../../src/raster/plan.ts";

/** Runs `work` with other tuning, which must change no byte. */
export async function tuned<T>(changes: Partial<typeof tuning>, work: () => Promise<T>): Promise<T> {
  const before = { bandRows: undefined, sliceStrips: undefined, workers: undefined, excerpts: undefined, ...tuning };
  Object.assign(tuning, changes);
  try {
    return await work();
  } finally {
    Object.assign(tuning, before);
  }
}

/** How much ink each pixel has, from 0 to 255. Unless the options say otherwise, a point is a pixel. */
export async function inkOf(
  width: number,
  height: number,
  options: PixelOptions,
  paint: PaintCallback,
): Promise<Uint8Array> {
  const bitmap = new Bitmap({ pixels: { width, height }, pixelFormat: "gray8", ...options });
  await bitmap.print(paint);
  return bitmap.data.map((gray) => 255 - gray);
}

/** The document that has a page for each callback. */
export async function printPages(options: PrinterOptions, ...pages: PaintCallback[]): Promise<Uint8Array> {
  const printer = new Printer(options);
  const { bytes } = await printer.print(async (painter) => {
    for (const [index, paint] of pages.entries()) {
      if (index > 0) await printer.newPage();
      await paint(painter);
    }
  });
  return bytes!;
}

/** Names the first difference, where `deepEqual` would print both pages. */
export function assertSameBytes(actual: Uint8Array, expected: Uint8Array, what = "The bytes"): void {
  if (Buffer.compare(actual, expected) === 0) return;
  const at = actual.findIndex((byte, index) => byte !== expected[index]);
  const lengths = `${actual.length} and ${expected.length}`;
  assert.fail(`${what} differ at ${at}: ${actual[at]} is not ${expected[at]}. Their lengths are ${lengths}.`);
}
