// Rasterizes what an engine cannot draw, as images that lie on the device's pixels.
import { type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import { rasterize, type RasterListener } from "../rasterizer.ts";
import { Image } from "../../image/image.ts";
import type { Recording } from "../../record/recording.ts";
import { TRANSPARENT } from "../../base/color/color.ts";

export interface PixelGrid extends Omit<RasterListener, "threads"> {
  /** In the recording's coordinates. */
  readonly page: Rect;
  readonly resolution: Resolution;
  readonly antialias: boolean;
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

function bandsOf(
  recording: Recording,
  area: Rect,
  grid: PixelGrid,
  stripRows: number,
  isClear: boolean,
): ReturnType<typeof rasterize> {
  return rasterize(recording, {
    width: area.width,
    height: area.height,
    transform: Transform.identity.translate(-area.x, -area.y).multiply(toDevice(grid)),
    pixelFormat: isClear ? "rgba8" : "rgb8",
    encoding: "plain",
    antialias: grid.antialias,
    stripRows,
    background: isClear ? TRANSPARENT : undefined,
  }, grid);
}

/** A recording on a clear ground, within a box. It comes in pieces of bounded size. */
export async function* cutOut(recording: Recording, box: Rect, grid: PixelGrid): AsyncGenerator<Piece> {
  const area = pixelsUnder(box, grid);
  const { width } = area;
  const fromDevice = toDevice(grid).invert()!;
  if (width <= 0 || area.height <= 0) return;
  for await (
    const { y, height, data, blank } of bandsOf(recording, area, grid, Math.ceil(PIECE_PIXELS / width), true)
  ) {
    if (blank) continue;
    yield {
      rect: fromDevice.mapRect({ ...area, y: area.y + y, height }),
      image: Image.fromPixels({ width, height, data }),
    };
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
  async *paint(recording: Recording): AsyncGenerator<Piece> {
    if (this.#rows.size === 0) return;
    const grid = this.#grid;
    const side = this.#side;
    const page = pixelsUnder(grid.page, grid);
    const fromDevice = toDevice(grid).invert()!;
    const rows = [...this.#rows.keys()].sort((a, b) => a - b);
    const area = rectFromEdges(0, rows[0] * side, page.width, Math.min(page.height, (rows.at(-1)! + 1) * side));
    for await (const { y, height, stride, data } of bandsOf(recording, area, grid, side, false)) {
      const cells = this.#rows.get((area.y + y) / side);
      for (let first = cells?.indexOf(1) ?? -1, end; first >= 0; first = cells!.indexOf(1, end)) {
        end = cells!.indexOf(0, first);
        const x = first * side;
        const width = Math.min(end * side, page.width) - x;
        const image = Image.fromPixels({ width, height, stride, data: data.subarray(3 * x), pixelFormat: "rgb8" });
        yield { rect: fromDevice.mapRect({ x, y: area.y + y, width, height }), image };
      }
    }
  }
}
