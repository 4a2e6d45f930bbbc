// Stores each image once: a JPEG, or an archive's JPEG 2000, as it is where its colours allow, and any other without loss.
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { everyPart } from "../../host/event-loop.ts";
import { isBlackAndWhite } from "../../raster/black-and-white.ts";
import type { EncodedImage, ImageSource } from "../../image/content.ts";
import { contentOf, decodeImage, type Image, type Pixels } from "../../image/image.ts";
import type { Hint } from "../../record/values.ts";
import {
  eachRow,
  hasTones,
  isPortableCmykJpeg,
  packBits,
  passesAsJpeg,
  pick,
  uprightTransform,
} from "../vector/samples.ts";
import { plainSpace } from "./content.ts";
import { type Entries, ref, type Value, verbatim } from "./objects.ts";
import type { ObjectStore, Painted } from "./store.ts";
import { toHex } from "../../base/bytes.ts";
import { deflate } from "../../host/zlib.ts";
import { crc32 } from "../../host/digest.ts";
import { jp2Of } from "./jp2.ts";
import { isNeutral } from "../../image/pixels.ts";
import type { Color } from "../../base/color/color.ts";
import { mixedColor } from "../../base/color/inks.ts";
import { colorantsOf, decodeTints } from "../../image/inks.ts";

export interface StoredImage extends Painted {
  /** Its EXIF orientation. */
  readonly orientation: number;
  /** A stencil has none of its own, and is to be filled with this. */
  readonly color?: Color;
}

/** The first row of PDF's unit square is at y = 1. */
const FIRST_ROW_ON_TOP = new Transform(1, 0, 0, -1, 0, 1);
const PNG_UP = 2;
const PNG_PREDICTORS = 15;

/** The transform that puts a stored image upright over a rectangle. */
export function placement({ orientation }: Pick<StoredImage, "orientation">, { x, y, width, height }: Rect): Transform {
  return new Transform(width, 0, 0, height, x, y).multiply(uprightTransform(orientation)).multiply(FIRST_ROW_ON_TOP);
}

export class Images {
  readonly #store: ObjectStore;
  #maySmooth: boolean;
  /** Smoothing is a property of the stored image, so an image that is drawn both ways is stored twice. */
  readonly #stored = new Map<string, StoredImage>();

  constructor(store: ObjectStore, maySmooth: boolean) {
    this.#store = store;
    this.#maySmooth = maySmooth;
  }

  /** PDF/A does not allow it. */
  forbidSmoothing(): void {
    this.#maySmooth = false;
  }

  async add(image: Image, hint: Hint, takesStencil = false): Promise<StoredImage> {
    const content = contentOf(image);
    if (colorantsOf(content)) return await this.#addInks(image, this.#maySmooth && hint, takesStencil);
    const smooth = this.#maySmooth && hint;
    const key = `${smooth} ${content.digest}`;
    const known = this.#stored.get(key);
    if (known) return known;
    const passes = content.kind === "encoded" && await passesAsJpeg(image);
    const stored = passes
      ? this.#addJpeg(content, smooth !== false)
      : this.#addJpx(content) ?? await this.#addPixels(await decodeImage(image), smooth);
    this.#stored.set(key, stored);
    const isSmooth = passes || stored.isSmooth;
    if (smooth === "auto") this.#stored.set(`${isSmooth} ${content.digest}`, stored);
    else if (passes && smooth) this.#stored.set(`auto ${content.digest}`, stored);
    await this.#store.flush();
    return stored;
  }

  /** The operators that hold an opaque image within a content stream. */
  async inline(image: Image): Promise<string> {
    const { width, height, data } = await pick(await decodeImage(image), 0, contentOf(image).isGray ? 1 : 3);
    const space = data.length === width * height ? "G" : "RGB";
    return `BI/W ${width}/H ${height}/BPC 8/CS/${space}/F[/AHx/Fl]ID ${toHex(await deflate(data))}>\nEI`;
  }

  async #addInks(image: Image, smooth: Hint, takesStencil: boolean): Promise<StoredImage> {
    const content = contentOf(image);
    const key = `${smooth} ${takesStencil} ${content.digest}`;
    if (!this.#stored.has(key)) this.#stored.set(key, await this.#storeInks(image, smooth, takesStencil));
    await this.#store.flush();
    return this.#stored.get(key)!;
  }

  async #storeInks(image: Image, smooth: Hint, takesStencil: boolean): Promise<StoredImage> {
    const store = this.#store;
    const content = contentOf(image);
    const colorants = colorantsOf(content)!;
    const ColorSpace = store.spaces.valueOf(colorants);
    const isSmooth = smooth === "auto" ? content.kind !== "bits" : smooth;
    const upright = { hasColor: true, orientation: 1 };
    if (content.kind === "encoded" && isPortableCmykJpeg(content)) {
      const Decode = colorants.flatMap(() => [1, 0]);
      const entries = {
        ...imageEntries(content, ColorSpace, isSmooth),
        BitsPerComponent: 8,
        Decode,
        Filter: "DCTDecode",
      };
      return { id: store.plainStream(entries, content.bytes), hasColor: true, orientation: content.orientation };
    }
    if (content.kind === "bits" && (takesStencil || !content.hasAlpha)) {
      const { tints } = content.inks!;
      const table = verbatim(
        `<${toHex(tints.subarray(colorants.length))}${toHex(tints.subarray(0, colorants.length))}>`,
      );
      const entries = content.hasAlpha
        ? { ...imageEntries(content, undefined, isSmooth), ImageMask: true, Decode: [1, 0] }
        : imageEntries(content, ["Indexed", ColorSpace, 1, table], isSmooth);
      const color = content.hasAlpha ? mixedColor(colorants, Array.from(tints, (tint) => tint / 255)) : undefined;
      return { ...upright, id: store.stream({ ...entries, BitsPerComponent: 1 }, content.data.slice()), color };
    }
    const alpha = content.hasAlpha ? await pick(await decodeImage(image), 3, 1) : undefined;
    const SMask = alpha && ref(await this.#addSamples(alpha, isSmooth, {}));
    const { width, height } = image;
    const channels = colorants.length;
    const DecodeParms = { Predictor: PNG_PREDICTORS, Colors: channels, Columns: width };
    const entries = { ...imageEntries(image, ColorSpace, isSmooth), SMask, BitsPerComponent: 8, DecodeParms };
    const rows = await subtractRowAbove({ width, height, channels, data: await decodeTints(content, image) });
    return { ...upright, id: store.stream(entries, rows) };
  }

  #plainSpace(hasColor: boolean): Value {
    return this.#store.spaces.valueOf(plainSpace(hasColor));
  }

  #addJpeg(file: EncodedImage, isSmooth: boolean): StoredImage & { isSmooth: boolean } {
    const hasColor = file.jpeg!.components === 3;
    const id = this.#store.plainStream({
      ...imageEntries(file, this.#plainSpace(hasColor), isSmooth),
      BitsPerComponent: 8,
      Filter: "DCTDecode",
      DecodeParms: hasColor && !file.jpeg!.colorTransform ? { ColorTransform: 0 } : undefined,
    }, file.bytes);
    return { id, hasColor, orientation: file.orientation, isSmooth };
  }

  /** Scans are archived so, and take many times the room in Flate. Printers and old readers may lack the filter. */
  #addJpx(image: ImageSource): StoredImage & { isSmooth: boolean } | undefined {
    if (image.kind !== "raw" || !image.jpx || (this.#store.standard.archivalPart ?? 0) < 2) return undefined;
    if (crc32(image.data) !== image.jpx.checksum) return undefined;
    const hasColor = image.channels === 3;
    const entries = {
      ...imageEntries(image, this.#plainSpace(hasColor), false),
      BitsPerComponent: 8,
      Filter: "JPXDecode",
    };
    const id = this.#store.plainStream(entries, jp2Of(image, image.jpx.codestream));
    return { id, hasColor, orientation: 1, isSmooth: false };
  }

  async #addPixels(pixels: Pixels, smooth: Hint): Promise<StoredImage & { isSmooth: boolean }> {
    const isSmooth = smooth === "auto" ? !await isBlackAndWhite(pixels) : smooth;
    const hasColor = !await isNeutral(pixels);
    const alpha = pixels.channels === 4 ? await pick(pixels, 3, 1) : undefined;
    const isOpaque = !alpha || await everyPart(alpha.data, (part) => part.every((value) => value === 255));
    const SMask = isOpaque ? undefined : ref(await this.#addSamples(alpha, isSmooth, {}));
    const id = await this.#addSamples(await pick(pixels, 0, hasColor ? 3 : 1), isSmooth, { SMask });
    return { id, hasColor, orientation: 1, isSmooth };
  }

  async #addSamples(pixels: Pixels, isSmooth: boolean, more: Entries): Promise<number> {
    const { width, channels } = pixels;
    const entries = { ...imageEntries(pixels, this.#plainSpace(channels === 3), isSmooth), ...more };
    if (channels === 1 && !await hasTones(pixels)) {
      return this.#store.stream({ ...entries, BitsPerComponent: 1 }, await packBits(pixels));
    }
    const DecodeParms = { Predictor: PNG_PREDICTORS, Colors: channels, Columns: width };
    return this.#store.stream({ ...entries, BitsPerComponent: 8, DecodeParms }, await subtractRowAbove(pixels));
  }
}

function imageEntries({ width, height }: Size, ColorSpace: Value | undefined, isSmooth: boolean): Entries {
  return { Subtype: "Image", Width: width, Height: height, ColorSpace, Interpolate: isSmooth || undefined };
}

async function subtractRowAbove(
  { width, height, channels, data }: Size & { channels: number; data: Uint8Array },
): Promise<Uint8Array> {
  const stride = width * channels;
  const rows = new Uint8Array((stride + 1) * height);
  await eachRow({ width, height }, (y) => {
    if (y === 0) return rows.set(data.subarray(0, stride), 1);
    let to = y * (stride + 1);
    rows[to++] = PNG_UP;
    for (let from = y * stride; from < (y + 1) * stride; from++) rows[to++] = data[from] - data[from - stride];
  });
  return rows;
}
