// Parts of a sheet as PNG images.
import {
  Image,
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
}

/** Where dots are oblong, the finer way. */
export function dotsPerInch({ x, y }: Resolution): number {
  return Math.round(Math.max(x, y));
}

/** At the job's resolution, its pixels are the printer's dots. Below that, they are what the dots add up to. */
export async function paintTile(
  sheet: Picture,
  { dpi, column, row }: Tile,
  { resolution, colorMode, antialias, halftone }: JobDescription,
  signal: AbortSignal,
): Promise<PrintResult> {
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
  const asPrinted = {
    resolution: sheet.layout!.orientation === "landscape" ? { x: y, y: x } : resolution,
    colorMode,
    antialias,
    halftone,
  };
  const smooth = { resolution: dpi, colorMode: colorMode === "mono" ? "gray" : colorMode, antialias: true } as const;
  if (dpi === dotsPerInch(resolution)) return await print(asPrinted, paintSheet);
  // A screen's dots add up to the tones that they stand for.
  if (colorMode !== "mono" || halftone === "screen") return await print(smooth, paintSheet);
  const { bytes, warnings } = await print(asPrinted, paintSheet);
  const dots = await Image.load(bytes!);
  const shrunk = await print(smooth, (painter) => {
    painter.smoothImages = true;
    painter.drawImage({ x: 0, y: 0, width, height }, dots);
  });
  return { ...shrunk, warnings };
}
