// Where a page has ink. The pixels decide, since pages are full of white boxes, and of images with white edges.
import { EMPTY_RECT, intersect, type Rect, rectFromEdges } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { rasterize } from "../devices/rasterizer.ts";
import type { Recording } from "../record/recording.ts";

/** The maximum resolution in pixels a point, and the maximum number of pixels along a side. */
const FINEST = 3;
const MAX_SIDE = 1600;
/** A scan's paper is not quite white. */
const PALEST_INK = 232;
/** Text can be read on a tint that is no darker than this, and varies by no more. */
const TINT = { darkest: 170, spread: 12 };

/** A part of a page, in grey. Rectangles are in the page's own coordinates. */
export class InkMap {
  private constructor(
    private readonly area: Rect,
    /** Pixels a point. */
    readonly scale: number,
    readonly width: number,
    readonly height: number,
    private readonly pixels: Uint8Array,
  ) {}

  static async of(recording: Recording, area: Rect, signal: AbortSignal | undefined): Promise<InkMap> {
    const scale = Math.min(FINEST, MAX_SIDE / Math.max(area.width, area.height));
    const [width, height] = [area.width, area.height].map((side) => Math.max(1, Math.ceil(side * scale)));
    const transform = Transform.identity.scale(scale).translate(-area.x, -area.y);
    const options = { width, height, transform, pixelFormat: "gray8", encoding: "plain", antialias: true } as const;
    const pixels = new Uint8Array(width * height).fill(255);
    for await (const band of rasterize(recording, options, { signal })) {
      for (let row = 0; row < band.height && !band.blank; row++) {
        pixels.set(band.data.subarray(row * band.stride, row * band.stride + width), (band.y + row) * width);
      }
    }
    return new InkMap(area, scale, width, height, pixels);
  }

  /** By a pixel's column and row. */
  isInk(x: number, y: number): boolean {
    return this.pixels[y * this.width + x] <= PALEST_INK;
  }

  /** The smallest rectangle around the ink. A blank page has an empty one. */
  bounds(): Rect {
    let [left, top, right, bottom] = [this.width, this.height, 0, 0];
    for (let y = 0; y < this.height; y++) {
      let first = 0;
      while (first < this.width && !this.isInk(first, y)) first++;
      if (first === this.width) continue;
      let end = this.width;
      while (end > right && !this.isInk(end - 1, y)) end--;
      [left, top, right, bottom] = [Math.min(left, first), Math.min(top, y), end, y + 1];
    }
    return right === 0 ? EMPTY_RECT : this.onPage(rectFromEdges(left, top, right, bottom));
  }

  /** A rectangle of pixels, with one more on each side, where the faint edge of a shape lies. */
  onPage({ x, y, width, height }: Rect): Rect {
    const { area, scale } = this;
    const corner = { x: area.x + (x - 1) / scale, y: area.y + (y - 1) / scale };
    return intersect(area, { ...corner, width: (width + 2) / scale, height: (height + 2) / scale });
  }

  /** Whether text there would lie on nothing but paper, or a flat tint. */
  isClear(rect: Rect): boolean {
    const { area, scale, width, height, pixels } = this;
    const left = Math.max(0, Math.floor((rect.x - area.x) * scale));
    const right = Math.min(width, Math.ceil((rect.x + rect.width - area.x) * scale));
    const bottom = Math.min(height, Math.ceil((rect.y + rect.height - area.y) * scale));
    let [darkest, palest] = [255, 0];
    for (let y = Math.max(0, Math.floor((rect.y - area.y) * scale)); y < bottom; y++) {
      for (let at = y * width + left; at < y * width + right; at++) {
        darkest = Math.min(darkest, pixels[at]);
        palest = Math.max(palest, pixels[at]);
      }
      if (darkest <= PALEST_INK && (darkest < TINT.darkest || palest - darkest > TINT.spread)) return false;
    }
    return true;
  }
}

/** The smallest change that brings ink into a room: a shift or, if that will not do, a shrinking about the middle. */
export function transformInto(ink: Rect, room: Rect): Transform {
  const scale = Math.min(1, room.width / ink.width, room.height / ink.height);
  const placeOf = (start: number, length: number, from: number, space: number): number => {
    const middle = from + space / 2;
    return Math.max(from, Math.min(middle + scale * (start - middle), from + space - scale * length));
  };
  const x = placeOf(ink.x, ink.width, room.x, room.width);
  const y = placeOf(ink.y, ink.height, room.y, room.height);
  return new Transform(scale, 0, 0, scale, x - scale * ink.x, y - scale * ink.y);
}
