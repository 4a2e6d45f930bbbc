// Turns paint and images grey, or into CMYK, for a vector format in a job of that colour mode.
import { type Color, isNeutral, luminance } from "../../base/color/color.ts";
import { inkColor, PROCESS } from "../../base/color/inks.ts";
import { inTurns } from "../../host/event-loop.ts";
import { contentOf, decodeImage, Image, imageOfSource } from "../../image/image.ts";
import { colorantsOf } from "../../image/inks.ts";
import { isNeutral as hasOnlyGrays } from "../../image/pixels.ts";
import type { Press } from "../../image/press.ts";
import { rawImage } from "../../image/stored.ts";
import type { GradientPaint } from "../../record/values.ts";
import type { Paint } from "./engine.ts";
import { inSteps } from "../../base/color/ramps.ts";

/** An image brush's image is left to `image`, and a picture brush's colours to the replay of its tile. */
export interface Recoloring {
  paint(paint: Paint): Paint;
  image(image: Image): Promise<Image>;
}

type Stops = GradientPaint["stops"];

/** Colours do not mix in inks as they do in sRGB, so a gradient gets this many steps from each stop to the next. */
const STEPS = 16;
const separations = new WeakMap<Press, Recoloring>();

export const TO_GRAY: Recoloring = recoloring(
  (stops) => stops.map(({ offset, color }) => ({ offset, color: grayColor(color) })),
  grayImage,
);

/** What has inks keeps them, and greys stay grey, which is black ink alone. */
export function toCmyk(press: Press): Recoloring {
  if (!separations.has(press)) {
    separations.set(press, recoloring((stops) => separateStops(stops, press), (image) => separateImage(image, press)));
  }
  return separations.get(press)!;
}

function recoloring(changeStops: (stops: Stops) => Stops, changeImage: (image: Image) => Promise<Image>): Recoloring {
  const images = new WeakMap<Image, Promise<Image>>();
  return {
    paint(paint) {
      if (paint.type === "image" || paint.type === "picture") return paint;
      if (paint.type !== "solid") return { ...paint, stops: changeStops(paint.stops) };
      return { type: "solid", color: changeStops([{ offset: 0, color: paint.color }])[0].color };
    },
    image(image) {
      if (!images.has(image)) images.set(image, changeImage(image));
      return images.get(image)!;
    },
  };
}

function grayColor(color: Color): Color {
  const gray = luminance(color);
  return isNeutral(color) && !color.inks
    ? color
    : { space: "srgb", red: gray, green: gray, blue: gray, alpha: color.alpha };
}

async function grayImage(image: Image): Promise<Image> {
  if (contentOf(image).isGray && !colorantsOf(contentOf(image))) return image;
  const { width, height, channels, data } = await decodeImage(image, { gray: true });
  if (channels === 1) return Image.fromPixels({ width, height, data, pixelFormat: "gray8" });
  const rgba = data.slice();
  for (let at = 0; at < rgba.length; at += 4) {
    const color = { space: "srgb", red: rgba[at], green: rgba[at + 1], blue: rgba[at + 2], alpha: 1 } as const;
    rgba[at + 2] = Math.round(luminance(color));
    rgba[at + 1] = rgba[at + 2];
    rgba[at] = rgba[at + 1];
  }
  return Image.fromPixels({ width, height, data: rgba });
}

function separateStops(stops: Stops, press: Press): Stops {
  if (stops.every(({ color }) => color.inks || isNeutral(color))) return stops;
  const numbers = stops.map(({ offset, color: { red, green, blue, alpha } }) => [offset, red, green, blue, alpha]);
  return inSteps(numbers, STEPS).map(([offset, red, green, blue, alpha]) => {
    return { offset, color: inkColor(PROCESS, press.separate([red, green, blue]), [red, green, blue], alpha) };
  });
}

async function separateImage(image: Image, press: Press): Promise<Image> {
  const content = contentOf(image);
  if (content.isGray || colorantsOf(content)) return image;
  const pixels = await decodeImage(image);
  if (await hasOnlyGrays(pixels)) return image;
  const { channels, data } = pixels;
  const tints = new Uint8Array(4 * pixels.width * pixels.height);
  await inTurns(tints.length / 4, (start, end) => {
    const part = data.subarray(start * channels, end * channels);
    press.separatePixels(
      channels === 3 ? part : part.filter((_, at) => at % 4 !== 3),
      tints.subarray(4 * start, 4 * end),
    );
  }, 2 ** 17);
  return imageOfSource(rawImage({ ...pixels, inks: { colorants: PROCESS, tints } }), content.name);
}
