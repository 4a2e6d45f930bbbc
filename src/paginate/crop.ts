// What is done to a page before it is placed: cutting a part out of it, and turning it.
import { ArgumentError } from "../errors.ts";
import { toPoints } from "../geometry/length.ts";
import { intersect, isEmpty, type Rect, rectFromEdges } from "../geometry/rect.ts";
import { Transform } from "../geometry/transform.ts";
import { Picture } from "../paint/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { rasterize, RasterQueue } from "../raster/queue.ts";
import type { PlacingOptions } from "./impose.ts";
import { drawContentInTurns } from "./place.ts";
import type { SourcePage, Stock } from "./sheet.ts";

/** The most pixels along a side of the page that is painted to find its ink. */
const PROBE_SIDE = 1600;
/** A scan's paper is not quite white. */
const PALEST_INK = 232;

/** `number` is the page's, for messages. */
export async function prepared(
  given: SourcePage,
  number: number,
  { crop, rotate }: PlacingOptions,
  stock: Stock,
): Promise<SourcePage> {
  const page: SourcePage = { ...given, kind: given.kind === "art" ? "art" : "page" };
  const ink = crop === "auto" ? await inkOf(page, stock) : undefined;
  const area = typeof crop === "object" ? partOf(page.area, crop, number) : ink ?? page.area;
  const cropped = { ...page, area, isInk: ink !== undefined };
  return rotate === undefined ? cropped : await turned(cropped, rotate);
}

function partOf(whole: Rect, crop: Exclude<PlacingOptions["crop"], "auto" | undefined>, number: number): Rect {
  const [x, y, width, height] = [crop.x, crop.y, crop.width, crop.height].map(toPoints);
  const area = intersect(whole, { x: whole.x + x, y: whole.y + y, width, height });
  if (!isEmpty(area)) return area;
  const size = `${+whole.width.toFixed(1)} × ${+whole.height.toFixed(1)} points`;
  throw new ArgumentError(
    "invalid-option",
    `The crop lies outside page ${number}, which is ${size}. Move it onto the page.`,
  );
}

/** The pixels decide, since pages are full of white boxes and of images with white edges. A blank page has none. */
async function inkOf({ picture, area }: SourcePage, { signal }: Stock): Promise<Rect | undefined> {
  const scale = PROBE_SIDE / Math.max(area.width, area.height);
  const transform = Transform.identity.scale(scale).translate(-area.x, -area.y);
  const size = { width: Math.ceil(area.width * scale), height: Math.ceil(area.height * scale) };
  const options = { ...size, transform, pixelFormat: "gray8", encoding: "plain", antialias: true } as const;
  const isInk = (value: number): boolean => value <= PALEST_INK;
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for await (const band of rasterize(recordingOf(picture), options, Object.assign(new RasterQueue(), { signal }))) {
    for (let row = 0; row < band.height && !band.blank; row++) {
      const pixels = band.data.subarray(row * band.stride, (row + 1) * band.stride);
      const first = pixels.findIndex(isInk);
      if (first < 0) continue;
      left = Math.min(left, first);
      right = Math.max(right, pixels.findLastIndex(isInk) + 1);
      top = Math.min(top, band.y + row);
      bottom = band.y + row + 1;
    }
  }
  if (right === 0) return undefined;
  // The faint edge of a shape lies in the next pixel.
  return intersect(area, transform.invert()!.mapRect(rectFromEdges(left - 1, top - 1, right + 1, bottom + 1)));
}

async function turned(page: SourcePage, degrees: number): Promise<SourcePage> {
  const turn = Transform.identity.rotate(degrees);
  const picture = new Picture();
  await picture.print((painter) => drawContentInTurns(painter, page, turn));
  return { ...page, picture, area: turn.mapRect(page.area), isTurned: true };
}
