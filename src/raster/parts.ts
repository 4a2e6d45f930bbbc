// A page of packed strips, as a printer's raster is read into, has its pixels unpacked a few slices at a time.
import { Transform } from "../base/geometry/transform.ts";
import { contentOf } from "../image/image.ts";
import { Op, Reader } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";
import { weigh } from "../record/weight.ts";
import type { RasterSpec, Slice } from "./page-data.ts";

/** About how many bytes of pixels a part has. */
const PART_BYTES = 8 * 2 ** 20;

/** The slices that share their images. Most pages have one such part. */
export function partsOf(slices: Slice[], recording: Recording, spec: RasterSpec): Slice[][] {
  if (!recording.images.some((image) => contentOf(image).packing)) return [slices];
  const device = new Transform(...spec.transform as [number, number, number, number, number, number]);
  for (const reader = new Reader(recording); reader.next();) {
    // On its side, each strip would be unpacked for each part.
    if (reader.op === Op.Image && device.mapRect(reader.box).height > spec.height / 2) return [slices];
  }
  const size = Math.ceil(slices.length * PART_BYTES / weigh(recording));
  return Array.from({ length: Math.ceil(slices.length / size) }, (_, at) => slices.slice(at * size, (at + 1) * size));
}
