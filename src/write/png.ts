// PNG, streamed: workers deflate strips on their own, and they are joined here into one zlib stream.
import type { Size } from "../base/geometry/rect.ts";
import { crc32 } from "../host/digest.ts";
import { int32Bytes, joinBytes, latin1 } from "../base/bytes.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { Band } from "../raster/page-data.ts";
import type { FormatWriter, OutputPage } from "../options/format.ts";

const SIGNATURE = "\x89PNG\r\n\x1a\n";
/** Bits a sample, and the colour type. */
const KINDS = { black1: [1, 0], gray8: [8, 0], rgb8: [8, 2] };
const ZLIB_HEADER = Uint8Array.of(0x78, 0x01);
/** An empty block that is marked as the last. */
const LAST_BLOCK = Uint8Array.of(0x03, 0x00);
const INCHES_PER_METRE = 1 / 0.0254;
const ADLER_MODULUS = 65521;
const CHUNK_BYTES = 2 ** 18;

export const png: FormatWriter = {
  onePage: true,
  raster: () => ({ encoding: "png" }),
  async *write(pages, { resolution }) {
    for await (const page of pages) {
      yield header(page, resolution);
      for await (const data of zlibStream(page.bands)) yield chunk("IDAT", data);
      yield chunk("IEND", new Uint8Array());
    }
  },
};

/** Joins bands in the `png` encoding into one zlib stream of filtered rows, which PDF can also hold. */
export async function* zlibStream(bands: AsyncIterable<Band>): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [ZLIB_HEADER];
  let bytes = 0;
  let checksum = 1;
  for await (const band of bands) {
    checksum = joinAdler32(checksum, band.checksum!, band.height * (band.stride + 1));
    parts.push(band.data);
    bytes += band.data.length;
    if (bytes < CHUNK_BYTES) continue;
    yield joinBytes(parts);
    parts = [];
    bytes = 0;
  }
  yield joinBytes([...parts, LAST_BLOCK, int32Bytes(checksum)]);
}

/** A whole file around a zlib stream of filtered rows. */
export function pngFile({ width, height }: Size, bits: number, colorType: number, rows: Uint8Array): Uint8Array {
  const description = chunk("IHDR", Uint8Array.of(...int32Bytes(width, height), bits, colorType, 0, 0, 0));
  return joinBytes([latin1(SIGNATURE), description, chunk("IDAT", rows), chunk("IEND", new Uint8Array())]);
}

function header({ pixels, pixelFormat }: OutputPage, resolution: Resolution): Uint8Array {
  const perMetre = int32Bytes(Math.round(resolution.x * INCHES_PER_METRE), Math.round(resolution.y * INCHES_PER_METRE));
  return joinBytes([
    latin1(SIGNATURE),
    chunk(
      "IHDR",
      Uint8Array.of(...int32Bytes(pixels.width, pixels.height), ...KINDS[pixelFormat as keyof typeof KINDS], 0, 0, 0),
    ),
    chunk("pHYs", Uint8Array.of(...perMetre, 1)),
  ]);
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const name = latin1(type);
  return joinBytes([int32Bytes(data.length), name, data, int32Bytes(crc32(data, crc32(name)))]);
}

/** The Adler-32 of two parts end to end, from each one's own and the second's length. */
function joinAdler32(first: number, second: number, length: number): number {
  const carried = (first & 0xffff) + ADLER_MODULUS - 1;
  const sum = (carried + (second & 0xffff)) % ADLER_MODULUS;
  const total = ((first >>> 16) + (second >>> 16) + length % ADLER_MODULUS * carried) % ADLER_MODULUS;
  return (total << 16 | sum) >>> 0;
}
