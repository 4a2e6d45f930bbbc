// Turns paint and images grey, for a vector format in a job without colour.
import { type Color, isNeutral, luminance } from "../../base/color/color.ts";
import { contentOf, decodeImage, Image } from "../../image/image.ts";
import type { Paint } from "./engine.ts";

const grays = new WeakMap<Image, Promise<Image>>();

function grayColor(color: Color): Color {
  const gray = luminance(color);
  return isNeutral(color) ? color : { ...color, red: gray, green: gray, blue: gray };
}

/** An image brush's image is left to `grayImage`, and a picture brush's colours to the replay of its tile. */
export function grayPaint(paint: Paint): Paint {
  if (paint.type === "solid") return { type: "solid", color: grayColor(paint.color) };
  if (paint.type === "image" || paint.type === "picture") return paint;
  return { ...paint, stops: paint.stops.map(({ offset, color }) => ({ offset, color: grayColor(color) })) };
}

export function grayImage(image: Image): Promise<Image> {
  if (contentOf(image).isGray) return Promise.resolve(image);
  if (!grays.has(image)) grays.set(image, convert(image));
  return grays.get(image)!;
}

async function convert(image: Image): Promise<Image> {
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
