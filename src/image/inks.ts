// The inks of an image that is in CMYK or in spots.
import { type Colorant, PROCESS } from "../base/color/inks.ts";
import type { Size } from "../base/geometry/rect.ts";
import { inTurns } from "../host/event-loop.ts";
import { isBrowser } from "../host/runtime.ts";
import { spreadBits } from "./bits.ts";
import type { BitImage, ImageContent, ImageSource, Pixels } from "./content.ts";
import { decodeCmyk } from "./decode.ts";
import { shrinkPixels } from "./shrink.ts";

/** It is undefined for an image in sRGB or grey. A browser's decoder gives only the look of a file. */
export function colorantsOf(image: ImageSource): readonly Colorant[] | undefined {
  if (image.kind !== "encoded") return image.inks?.colorants;
  return !isBrowser && (image.isCmyk || image.jpeg?.components === 4) ? PROCESS : undefined;
}

/** A byte for each colorant of each pixel. `size` is the upright image's. The data may be the image's own. */
export async function decodeTints(image: ImageContent, size: Size): Promise<Uint8Array> {
  if (image.kind === "encoded") return await decodeCmyk(image, size);
  return image.kind === "raw" ? image.inks!.tints : await joinPlates(await decodePlates(image, size));
}

/** A grey for each colorant, which is white where it has no ink. `size` is no larger than the image. */
export async function decodePlates(image: ImageContent, size: Size): Promise<Pixels[]> {
  const count = colorantsOf(image)!.length;
  const stored = image.kind === "raw" ? image : size;
  const tints = image.kind === "bits" ? undefined : await decodeTints(image, size);
  const plates = [];
  for (let ink = 0; ink < count; ink++) {
    const plate = tints ? await plateOf(tints, stored, ink, count) : await plateOfBits(image as BitImage, size, ink);
    plates.push(plate.width === size.width && plate.height === size.height ? plate : await shrinkPixels(plate, size));
  }
  return plates;
}

/** Undoes `decodePlates`. It takes the first channel of each. */
export async function joinPlates(plates: readonly Pixels[]): Promise<Uint8Array> {
  const pixels = plates[0].width * plates[0].height;
  const count = plates.length;
  const tints = new Uint8Array(pixels * count);
  for (const [ink, { channels, data }] of plates.entries()) {
    await inTurns(pixels, (start, end) => {
      for (let at = start; at < end; at++) tints[at * count + ink] = 255 - data[at * channels];
    });
  }
  return tints;
}

async function plateOf(tints: Uint8Array, { width, height }: Size, ink: number, count: number): Promise<Pixels> {
  const data = new Uint8Array(width * height);
  await inTurns(data.length, (start, end) => {
    for (let at = start; at < end; at++) data[at] = 255 - tints[at * count + ink];
  });
  return { width, height, channels: 1, data };
}

/** A stencil's alpha is in its look. */
function plateOfBits(image: BitImage, size: Size, index: number): Promise<Pixels> {
  const { colorants, tints } = image.inks!;
  const ink = (255 - tints[index]) * 0x010101;
  const paper = image.hasAlpha ? ink : (255 - tints[colorants.length + index]) * 0x010101;
  return spreadBits({ ...image, ink, paper, hasAlpha: false, isGray: true }, size);
}
