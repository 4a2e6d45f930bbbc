// Images, written where they are painted.
import type { Transform } from "../../base/geometry/transform.ts";
import { deflate } from "../../host/zlib.ts";
import { isBlackAndWhite } from "../../raster/black-and-white.ts";
import { contentOf, decodeImage, type Image } from "../../image/image.ts";
import type { Hint } from "../../record/values.ts";
import { fewestSamples, plainJpeg, uprightTransform } from "../vector/samples.ts";
import { ascii85, matrix } from "./syntax.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { colorantsOf, decodeTints } from "../../image/inks.ts";
import type { PageSpaces } from "./color-spaces.ts";

interface Header extends Size {
  readonly channels: number;
  readonly bits: number;
  readonly space?: string;
}

/** Data for the FlateDecode filter, to follow the operator that reads it. */
export async function flateData(bytes: Uint8Array): Promise<string> {
  return await ascii85(await deflate(bytes));
}

/** Paints an opaque image. `place` takes the unit square to where it belongs. */
export async function imageCode(image: Image, place: Transform, smooth: Hint, spaces: PageSpaces): Promise<string> {
  const content = contentOf(image);
  const colorants = colorantsOf(content);
  if (colorants) {
    const header = {
      width: image.width,
      height: image.height,
      channels: colorants.length,
      bits: 8,
      space: spaces.nameOf(colorants),
    };
    const isSmooth = smooth === "auto" ? content.kind !== "bits" : smooth;
    return paint(header, place, isSmooth, "FlateDecode", await flateData(await decodeTints(content, image)));
  }
  const file = await plainJpeg(image);
  // Many printers cannot decode a progressive JPEG.
  if (file && !file.jpeg!.progressive) {
    const header = { ...file, channels: file.jpeg!.components === 1 ? 1 : 3, bits: 8 } as const;
    const upright = place.multiply(uprightTransform(file.orientation));
    return paint(header, upright, smooth !== false, "DCTDecode", await ascii85(file.bytes));
  }
  const pixels = await decodeImage(image);
  const samples = await fewestSamples(pixels);
  const isSmooth = smooth === "auto" ? !await isBlackAndWhite(pixels) : smooth;
  return paint(samples, place, isSmooth, "FlateDecode", await flateData(samples.data));
}

function paint(
  { width, height, channels, bits, space = channels === 1 ? "/DeviceGray" : "/DeviceRGB" }: Header,
  place: Transform,
  isSmooth: boolean,
  filter: string,
  data: string,
): string {
  const decode = Array(channels).fill("0 1").join(" ");
  return `q ${matrix(place)} concat ${space} setcolorspace
<< /ImageType 1 /Width ${width} /Height ${height} /BitsPerComponent ${bits} /Decode [${decode}]
/ImageMatrix [${width} 0 0 ${height} 0 0] /Interpolate ${isSmooth} >> /${filter} Image
${data}Q\n`;
}
