// What the tests of PostScript and SVG share: small jobs, and a comparison with Platen's own raster.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { loadSharp } from "../../src/host/sharp.ts";
import { Image, type Painter, Path, Picture, Printer, type PrinterOptions } from "../../src/mod.ts";

export type Paint = (painter: Painter, printer: Printer) => unknown;

export const sharp = await loadSharp();
export const AWKWARD_TEXT = "a) (b \\ <c> & ]]> %%EOF";
export const TEXT = { systemFonts: false, size: 10 };

export async function print(options: PrinterOptions, paint: Paint): Promise<Buffer> {
  const printer = new Printer({ pageSize: { width: 200, height: 120 }, margins: 0, resolution: 144, ...options });
  return Buffer.from((await printer.print(async (painter) => void await paint(painter, printer))).bytes!);
}

/** Compares the means of blocks of pixels, out of 255, so that the way edges are drawn counts for little. */
export async function assertAlike(
  actual: Uint8Array,
  expected: Uint8Array,
  tolerance: { readonly block: number; readonly mean: number; readonly worst: number },
): Promise<void> {
  const { width, height } = await sharp(expected).metadata();
  const { block } = tolerance;
  const [ours, theirs] = await Promise.all(
    [expected, actual].map((file) =>
      sharp(file).removeAlpha().toColourspace("srgb")
        .resize(Math.round(width / block), Math.round(height / block), { fit: "fill", kernel: "linear" }).raw()
        .toBuffer()
    ),
  );
  let sum = 0;
  let worst = 0;
  ours.forEach((value, at) => {
    sum += Math.abs(value - theirs[at]);
    worst = Math.max(worst, Math.abs(value - theirs[at]));
  });
  const mean = sum / ours.length;
  assert.ok(mean <= tolerance.mean && worst <= tolerance.worst, `The mean difference is ${mean}, the worst ${worst}`);
}

/** A JPEG with four coloured quarters, in each EXIF orientation. */
export async function paintOrientations(painter: Painter): Promise<void> {
  const quarters = Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 0);
  for (let index = 0; index < 8; index++) {
    const file = await sharp(quarters, { raw: { width: 2, height: 2, channels: 3 } })
      .resize(64, 32, { fit: "fill", kernel: "nearest" }).withMetadata({ orientation: index + 1 }).jpeg().toBuffer();
    painter.drawImage({ x: index % 4 * 50, y: (index >> 2) * 60, width: 48, height: 58 }, await Image.load(file));
  }
}

/** Colour in a shape, a gradient, a tile, an image, text and a translucent overlap. */
export async function paintColors(painter: Painter): Promise<void> {
  const picture = new Picture();
  const cell = (index: number) => ({ x: 40 * index, y: 0, width: 36, height: 72 });
  await picture.print((tile) => tile.fillRect({ x: 2, y: 2, width: 6, height: 6 }, "green"));
  const stops = [{ offset: 0, color: "red" }, { offset: 1, color: "blue" }];
  painter.fillRect(cell(0), "orange");
  painter.fillRect(cell(1), { type: "linear", from: { x: 0, y: 0 }, to: { x: 0, y: 72 }, stops });
  painter.fillRect(cell(2), { type: "picture", picture, tile: { x: 2, y: 2, width: 12, height: 12 } });
  painter.drawImage(cell(3), Image.fromPixels({ width: 1, height: 1, data: Uint8Array.of(200, 0, 90, 255) }));
  painter.fillRect(cell(4), "rgb(255 0 0 / 50%)");
  painter.drawText({ x: 4, y: 100 }, "Colour", { ...TEXT, color: "teal" });
}

export function paintSquareDots(painter: Painter): void {
  painter.strokePath(Path.fromSvg("M40 40h0M100 40zM20 90h100"), { width: 20, cap: "square" });
}
