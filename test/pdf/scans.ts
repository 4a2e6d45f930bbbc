// Images in JBIG2 and JPEG 2000.
import { readFileSync } from "node:fs";
import { encodeJbig2 } from "../../bench/race/jbig2.ts";
import type { Random } from "../support/scenes.ts";
import { type Body, image, onePage } from "./support.ts";

export const JBIG2 = "/ColorSpace/DeviceGray/BitsPerComponent 1/Filter/JBIG2Decode";

export function jpxSample(name: string): Uint8Array {
  return readFileSync(new URL(`../fixtures/jpx/${name}`, import.meta.url));
}

export function randomScan(random: Random) {
  const [width, height] = [1 + random.below(150), 1 + random.below(90)];
  const rows = Uint8Array.from(
    { length: Math.ceil(width / 8) * height },
    () => random.pick([0, 0, 255, random.below(256)]),
  );
  return { width, height, rows, data: encodeJbig2(rows, width, height) };
}

/** An image that fills the page at a pixel a point. */
export function scanPage(data: Body, width: number, height: number, entries: string): Uint8Array {
  return onePage(`${width} 0 0 ${height} 0 0 cm /I Do`, {
    page: `/MediaBox[0 0 ${width} ${height}]`,
    resources: "/XObject<</I 5 0 R>>",
    objects: [image(data, width, height, entries)],
  });
}
