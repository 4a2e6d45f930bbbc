// Rasterizes what an engine cannot draw, as images that lie on the device's pixels.
import { intersect, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import { rasterize, type RasterListener } from "../rasterizer.ts";
import { type Colorant, MAX_INKS, PROCESS } from "../../base/color/inks.ts";
import { type Image, imageOfSource, type Pixels } from "../../image/image.ts";
import { joinPlates } from "../../image/inks.ts";
import { DEPTHS } from "../../base/pixel-format.ts";
import { packPixels } from "../../image/pixels.ts";
import type { PressSetting } from "../../image/press.ts";
import { rawImage } from "../../image/stored.ts";
import type { Band } from "../../raster/page-data.ts";
import type { Recording } from "../../record/recording.ts";
import { TRANSPARENT } from "../../base/color/color.ts";
import { inkedAreas } from "./inked-areas.ts";
import { loadPress } from "../../raster/renderer.ts";

export interface PixelGrid extends Omit<RasterListener, "threads"> {
  /** In the recording's coordinates. */
  readonly page: Rect;
  readonly resolution: Resolution;
  readonly antialias: boolean;
  readonly press?: PressSetting;
  /** Its colours in sRGB are to become inks in any case. */
  readonly isForPress?: boolean;
}

export interface Piece {
  readonly rect: Rect;
  readonly image: Image;
}

const PIECE_PIXELS = 2 ** 21;
/** The side of a patch's cells, in points. */
const CELL = 12;

function toDevice({ resolution, page }: PixelGrid): Transform {
  return Transform.identity.scale(resolution.x / 72, resolution.y / 72).translate(-page.x, -page.y);
}

/** The device's pixels under a box, and one more around them, within the page. */
function pixelsUnder(box: Rect, grid: PixelGrid): Rect {
  const device = toDevice(grid);
  const { x, y, width, height } = device.mapRect(box);
  const page = device.mapRect(grid.page);
  return rectFromEdges(
    Math.max(0, Math.floor(x) - 1),
    Math.max(0, Math.floor(y) - 1),
    Math.min(Math.ceil(page.width - 1e-6), Math.ceil(x + width) + 1),
    Math.min(Math.ceil(page.height - 1e-6), Math.ceil(y + height) + 1),
  );
}

/** Gives the bands of the look and of each plate, in step. */
async function* stripsOf(
  recording: Recording,
  area: Rect,
  grid: PixelGrid,
  { stripRows, isClear, colorants }: { stripRows: number; isClear: boolean; colorants: readonly Colorant[] },
): AsyncGenerator<Band[]> {
  const rasters = [undefined, ...colorants].map((colorant) =>
    rasterize(recording, {
      width: area.width,
      height: area.height,
      transform: Transform.identity.translate(-area.x, -area.y).multiply(toDevice(grid)),
      pixelFormat: isClear ? "rgba8" : colorant ? "gray8" : "rgb8",
      encoding: "plain",
      antialias: grid.antialias,
      stripRows,
      background: isClear ? TRANSPARENT : undefined,
      plate: colorant?.name,
      press: colorant && grid.press,
    }, grid)
  );
  try {
    for await (const look of rasters[0]) {
      const bands = [look];
      for (const plate of rasters.slice(1)) bands.push((await plate.next()).value);
      yield bands;
    }
  } finally {
    for (const raster of rasters) await raster.return(undefined);
  }
}

/** Spots past what one image can have would be lost, so such a page keeps only its look. */
function inksOf({ spots }: Recording): Colorant[] {
  return PROCESS.length + spots.length > MAX_INKS ? [] : [...PROCESS, ...spots];
}

/** Where a PDF's output intent is damaged, a job that did not ask for inks keeps the look. */
async function canSeparate({ outputIntent: profile }: Recording, { isForPress }: PixelGrid): Promise<boolean> {
  return !profile || isForPress === true || (await loadPress()).Press.of({ profile }).isSound;
}

/** Some columns of a strip. */
async function imageOf(
  look: Band,
  plates: readonly Band[],
  colorants: readonly Colorant[],
  { x, width, isClear }: { x: number; width: number; isClear: boolean },
): Promise<Image> {
  const pixelsOf = ({ height, stride, data }: Band, opaque: "rgb8" | "gray8"): Pixels => {
    const pixelFormat = isClear ? "rgba8" : opaque;
    return packPixels({ width, height, stride, data: data.subarray(x * DEPTHS[pixelFormat] / 8), pixelFormat });
  };
  const inks = plates.length > 0
    ? { colorants, tints: await joinPlates(plates.map((plate) => pixelsOf(plate, "gray8"))) }
    : undefined;
  return imageOfSource(rawImage({ ...pixelsOf(look, "rgb8"), inks }), "given as pixels");
}

/** A recording on a clear ground, within a box. It comes in pieces of bounded size. */
export async function* cutOut(
  recording: Recording,
  box: Rect,
  grid: PixelGrid,
  keepsInks: boolean,
): AsyncGenerator<Piece> {
  const area = pixelsUnder(box, grid);
  const { width } = area;
  const fromDevice = toDevice(grid).invert()!;
  if (width <= 0 || area.height <= 0) return;
  const colorants = keepsInks && inkedAreas(recording, grid.isForPress)(box) ? inksOf(recording) : [];
  const stripRows = Math.ceil(PIECE_PIXELS / width);
  for await (const [look, ...plates] of stripsOf(recording, area, grid, { stripRows, isClear: true, colorants })) {
    if (look.blank) continue;
    const rect = fromDevice.mapRect({ ...area, y: area.y + look.y, height: look.height });
    yield { rect, image: await imageOf(look, plates, colorants, { x: 0, width, isClear: true }) };
  }
}

/**
 * The places that cannot be drawn without knowing what is under them. They are covered last, with the finished page.
 */
export class Patches {
  readonly #grid: PixelGrid;
  readonly #side: number;
  /** For each row of cells that has any, which of its cells are needed. */
  readonly #rows = new Map<number, Uint8Array>();

  constructor(grid: PixelGrid) {
    this.#grid = grid;
    this.#side = Math.ceil(CELL * grid.resolution.y / 72);
  }

  add(box: Rect): void {
    const { x, y, width, height } = pixelsUnder(box, this.#grid);
    const side = this.#side;
    if (width <= 0 || height <= 0) return;
    const columns = Math.ceil(pixelsUnder(this.#grid.page, this.#grid).width / side);
    for (let row = Math.floor(y / side); row * side < y + height; row++) {
      if (!this.#rows.has(row)) this.#rows.set(row, new Uint8Array(columns + 1));
      this.#rows.get(row)!.fill(1, Math.floor(x / side), Math.ceil((x + width) / side));
    }
  }

  /** Opaque pieces of the whole recording, on white. */
  async *paint(recording: Recording, keepsInks: boolean): AsyncGenerator<Piece> {
    if (this.#rows.size === 0) return;
    const grid = this.#grid;
    const side = this.#side;
    const page = pixelsUnder(grid.page, grid);
    const fromDevice = toDevice(grid).invert()!;
    const rows = [...this.#rows.keys()].sort((a, b) => a - b);
    const area = rectFromEdges(0, rows[0] * side, page.width, Math.min(page.height, (rows.at(-1)! + 1) * side));
    const isInked = inkedAreas(recording, grid.isForPress);
    const runs = new Map(rows.map((row) => [
      row,
      Array.from(runsOf(this.#rows.get(row)!), ([first, end]) => {
        const pixels = intersect(page, rectFromEdges(first * side, row * side, end * side, (row + 1) * side));
        const rect = fromDevice.mapRect(pixels);
        return { x: pixels.x, width: pixels.width, rect, hasInks: keepsInks && isInked(rect) };
      }),
    ]));
    // Each plate is one more painting of the page.
    const needsPlates = [...runs.values()].flat().some(({ hasInks }) => hasInks) && await canSeparate(recording, grid);
    const colorants = needsPlates ? inksOf(recording) : [];
    const strips = stripsOf(recording, area, grid, { stripRows: side, isClear: false, colorants });
    for await (const [look, ...plates] of strips) {
      for (const { x, width, rect, hasInks } of runs.get((area.y + look.y) / side) ?? []) {
        yield { rect, image: await imageOf(look, hasInks ? plates : [], colorants, { x, width, isClear: false }) };
      }
    }
  }
}

function* runsOf(cells: Uint8Array): Generator<[first: number, end: number]> {
  for (let first = cells.indexOf(1), end; first >= 0; first = cells.indexOf(1, end)) {
    end = cells.indexOf(0, first);
    yield [first, end];
  }
}
