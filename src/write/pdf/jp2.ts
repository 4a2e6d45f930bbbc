// The least JP2 file around a JPEG 2000 codestream, which is what PDF/A asks for. It has no metadata.
import { int32Bytes, joinBytes, utf8 } from "../../base/bytes.ts";
import type { Pixels } from "../../image/content.ts";

const [SRGB, GRAY] = [16, 17];
const SIGNATURE = 0x0d0a870a;
/** The depth less one, the kind of compression, and two flags. */
const SAMPLES = [7, 7, 0, 0];

export function jp2Of({ width, height, channels }: Pixels, codestream: Uint8Array): Uint8Array {
  const header = box("ihdr", int32Bytes(height, width), Uint8Array.of(0, channels, ...SAMPLES));
  const colors = box("colr", Uint8Array.of(1, 0, 0), int32Bytes(channels === 1 ? GRAY : SRGB));
  return joinBytes([
    box("jP  ", int32Bytes(SIGNATURE)),
    box("ftyp", utf8("jp2 "), int32Bytes(0), utf8("jp2 ")),
    box("jp2h", header, colors),
    box("jp2c", codestream),
  ]);
}

function box(type: string, ...parts: Uint8Array[]): Uint8Array {
  return joinBytes([int32Bytes(parts.reduce((sum, part) => sum + part.length, 8)), utf8(type), ...parts]);
}
