// Puts images back into a normalised SVG, for the filters that resvg renders.
import { loadSharp } from "../../host/sharp.ts";
import { Image } from "../../image/image.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Drawing } from "./drawing.ts";
import { toXml } from "./tree.ts";
import { utf8 } from "../../base/bytes.ts";
import { toBase64 } from "../../host/base64.ts";

/** Pixels go as a PNG, because resvg knows few formats and neither EXIF nor colour profiles. */
export async function dataUrlOf(image: Image | Drawing): Promise<string> {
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

export function withImages({ name, attributes, children }: Element, urls: ReadonlyMap<string, string>): Element {
  return {
    name,
    attributes: { ...attributes, href: urls.get(attributes.href ?? "") ?? attributes.href },
    children: children.map((child) => typeof child === "string" ? child : withImages(child, urls)),
  };
}
