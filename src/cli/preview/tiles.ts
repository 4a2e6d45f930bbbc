// Parts of a sheet as PNG images.
import {
  Bitmap,
  Image,
  type InkOptions,
  type JobDescription,
  type Painter,
  type Picture,
  Printer,
  type PrinterOptions,
  type PrintResult,
  type Resolution,
} from "../../mod.ts";

/** A multiple of the halftone screen's size, so that dots lie in a tile as they do on the page. */
export const TILE = 768;

export interface Tile {
  readonly dpi: number;
  readonly column: number;
  readonly row: number;
  /** The ink whose plate it shows, or none for the whole sheet. */
  readonly plate?: string;
}

/** Where dots are oblong, the finer way. */
export function dotsPerInch({ x, y }: Resolution): number {
  return Math.round(Math.max(x, y));
}

/** At the job's resolution, its pixels are the printer's dots. Below that, they are what the dots add up to. */
export async function paintTile(
  sheet: Picture,
  { dpi, column, row, plate }: Tile,
  job: JobDescription,
  { outputProfile, renderingIntent, signal }: InkOptions & { signal: AbortSignal },
): Promise<PrintResult> {
  const { resolution, colorMode, antialias, halftone, screenFrequency, dotGain } = job;
  const page = sheet.layout!.fullRectPixels(dpi);
  const points = 72 / dpi;
  const width = Math.min(TILE, page.width - column * TILE) * points;
  const height = Math.min(TILE, page.height - row * TILE) * points;
  const print = (options: PrinterOptions, paint: (painter: Painter) => void): Promise<PrintResult> =>
    new Printer({ format: "png", pageSize: { width, height }, margins: 0, signal, ...options }).print(paint);
  const paintSheet = (painter: Painter): void =>
    painter.drawPicture({ x: -column * TILE * points, y: -row * TILE * points }, sheet);
  // A landscape sheet goes through the printer on its side.
  const { x, y } = resolution;
  const dots = {
    resolution: sheet.layout!.orientation === "landscape" ? { x: y, y: x } : resolution,
    antialias,
    dotGain,
  };
  const screen = colorMode === "mono" || job.screensInks ? { halftone, screenFrequency } : undefined;
  const smooth = { resolution: dpi, antialias: true };
  const isFull = dpi === dotsPerInch(resolution);
  // A screen's dots add up to the tones that they stand for.
  const showsDots = isFull || screen?.halftone === "threshold";
  const show = (image: Image, colorMode: "color" | "gray"): Promise<PrintResult> =>
    print({ ...isFull ? { resolution: dots.resolution } : smooth, colorMode }, (painter) => {
      painter.smoothImages = !isFull;
      painter.drawImage({ x: 0, y: 0, width, height }, image);
    });

  if (plate !== undefined || colorMode === "cmyk") {
    const bitmap = new Bitmap({
      ...showsDots ? { ...dots, ...screen } : smooth,
      ...{ pageSize: { width, height }, plate, outputProfile, renderingIntent },
      pixelFormat: plate === undefined ? "cmyk8" : showsDots && screen ? "black1" : "gray8",
    });
    await bitmap.print(paintSheet);
    return await show(Image.fromPixels(bitmap), plate === undefined ? "color" : "gray");
  }
  if (!showsDots) return await print({ ...smooth, colorMode: colorMode === "mono" ? "gray" : colorMode }, paintSheet);
  const asPrinted = await print({ ...dots, ...screen, colorMode }, paintSheet);
  return isFull
    ? asPrinted
    : { ...await show(await Image.load(asPrinted.bytes!), "gray"), warnings: asPrinted.warnings };
}
