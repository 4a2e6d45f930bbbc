// Makes an image of the part of another that shows.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Region } from "../../base/geometry/region.ts";
import { contentOf, decodeImage, Image, imageOfSource, type Pixels } from "../../image/image.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { encodeJpeg } from "../../image/encode-jpeg.ts";
import { colorantsOf, decodeTints } from "../../image/inks.ts";
import { rawImage } from "../../image/stored.ts";

const PIXEL_FORMATS = { 1: "gray8", 3: "rgb8", 4: "rgba8" } as const;
const ROWS_PER_YIELD = 256;

/** Each image's last cut, since a logo is cut the same way on every page. */
const lastCuts = new WeakMap<Image, { readonly key: string; readonly cut: Image }>();

export class ImageCutter {
  /** A sheet of icons is cut many times in a row. */
  #last: { readonly image: Image; readonly pixels: Pixels } | undefined;

  /** `part` is in whole pixels. Where `visible` is not a box, what lies outside it is blanked. */
  async cut(image: Image, part: Rect, visible: Region): Promise<Image> {
    const { x, y, width, height } = part;
    const key = `${x} ${y} ${width} ${height} ${visible.isBox ? "" : visible.key}`;
    if (lastCuts.get(image)?.key === key) return lastCuts.get(image)!.cut;
    if (this.#last?.image !== image) this.#last = { image, pixels: await decodeImage(image) };
    const { channels, data: all } = this.#last.pixels;
    const data = await cutRows({ data: all, width: image.width, channels }, part, visible, 255);
    const content = contentOf(image);
    const colorants = colorantsOf(content);
    const inks = colorants && {
      colorants,
      tints: await cutRows(
        { data: await decodeTints(content, image), width: image.width, channels: colorants.length },
        part,
        visible,
        0,
      ),
    };
    const isJpeg = !inks && content.kind === "encoded" && content.format === "jpeg";
    const jpeg = isJpeg ? await encodeJpeg({ width, height, channels, data }) : undefined;
    const cut = inks
      ? imageOfSource(rawImage({ width, height, channels, data, inks }), content.name)
      : jpeg
      ? await Image.load(jpeg)
      : Image.fromPixels({ width, height, data, pixelFormat: PIXEL_FORMATS[channels] });
    lastCuts.set(image, { key, cut });
    return cut;
  }
}

async function cutRows(
  { data: all, width: allWidth, channels }: { data: Uint8Array; width: number; channels: number },
  { x, y, width, height }: Rect,
  visible: Region,
  blank: number,
): Promise<Uint8Array> {
  const data = new Uint8Array(width * height * channels).fill(blank);
  for (let row = 0; row < height; row++) {
    const [first, end] = visible.isBox ? [x, x + width] : visible.columnsAt(y + row, x + width);
    const left = Math.max(x, first);
    const start = (y + row) * allWidth;
    data.set(
      all.subarray((start + left) * channels, (start + Math.max(left, end)) * channels),
      (row * width + left - x) * channels,
    );
    if (row % ROWS_PER_YIELD === 0) await yieldIfBusy();
  }
  return data;
}
