// Puts images back into a normalised SVG, for the filters that resvg renders.
import { loadSharp } from "../../host/sharp.ts";
import { Image } from "../../image/image.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Drawing, ForeignObject } from "./drawing.ts";
import { toXml } from "./tree.ts";
import { utf8 } from "../../base/bytes.ts";
import { toBase64 } from "../../host/base64.ts";

/** For HTML under a filter: the pixels to each of its own, and on a side. */
const HTML_DENSITY = 4;
const LONGEST_SIDE = 2048;

/** Pixels go as a PNG, because resvg knows few formats and neither EXIF nor colour profiles. */
export async function dataUrlOf(image: Image | Drawing | ForeignObject): Promise<string> {
  if ("paint" in image) return await dataUrlOf(await pixelsOf(image));
  if (!(image instanceof Image)) {
    const urls = new Map<string, string>();
    for (const [href, inner] of image.images) urls.set(href, image.dataUrls.get(href) ?? await dataUrlOf(inner));
    return `data:image/svg+xml;base64,${toBase64(utf8(toXml(withImages(image.root, urls))))}`;
  }
  const { data, width, height } = await image.pixels();
  const sharp = await loadSharp();
  const png = await sharp(data, { raw: { width, height, channels: 4 } }).png({ compressionLevel: 1 }).toBuffer();
  return `data:image/png;base64,${png.toString("base64")}`;
}

async function pixelsOf({ width, height, paint }: ForeignObject): Promise<Image> {
  const { Bitmap } = await import("../../devices/bitmap.ts");
  const scale = Math.min(HTML_DENSITY, LONGEST_SIDE / Math.max(width, height));
  const pixels = { width: Math.ceil(scale * width), height: Math.ceil(scale * height) };
  const bitmap = new Bitmap({ pixels, resolution: 72, pixelFormat: "rgba8", background: "transparent" });
  await bitmap.print((painter) => {
    painter.scale(scale);
    paint(painter);
  });
  return Image.fromPixels(bitmap);
}

export function withImages({ name, attributes, children }: Element, urls: ReadonlyMap<string, string>): Element {
  return {
    name,
    attributes: { ...attributes, href: urls.get(attributes.href ?? "") ?? attributes.href },
    children: children.map((child) => typeof child === "string" ? child : withImages(child, urls)),
  };
}
