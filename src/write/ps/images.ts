// Images, written where they are painted.
import type { Transform } from "../../base/geometry/transform.ts";
import { deflate } from "../../host/zlib.ts";
import { isBlackAndWhite } from "../../raster/black-and-white.ts";
import { decodeImage, type Image } from "../../image/image.ts";
import type { Hint } from "../../record/values.ts";
import { fewestSamples, plainJpeg, type Samples, uprightTransform } from "../vector/samples.ts";
import { ascii85, matrix } from "./syntax.ts";

/** Data for the FlateDecode filter, to follow the operator that reads it. */
export async function flateData(bytes: Uint8Array): Promise<string> {
  return await ascii85(await deflate(bytes));
}

/** Paints an opaque image. `place` takes the unit square to where it belongs. */
export async function imageCode(image: Image, place: Transform, smooth: Hint): Promise<string> {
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
  { width, height, channels, bits }: Omit<Samples, "data">,
  place: Transform,
  isSmooth: boolean,
  filter: string,
  data: string,
): string {
  const [space, decode] = channels === 1 ? ["Gray", "0 1"] : ["RGB", "0 1 0 1 0 1"];
  return `q ${matrix(place)} concat /Device${space} setcolorspace
<< /ImageType 1 /Width ${width} /Height ${height} /BitsPerComponent ${bits} /Decode [${decode}]
/ImageMatrix [${width} 0 0 ${height} 0 0] /Interpolate ${isSmooth} >> /${filter} Image
${data}Q\n`;
}
