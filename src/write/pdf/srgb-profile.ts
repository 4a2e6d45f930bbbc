// A small ICC profile of sRGB, in version 2, which is the newest that PDF/A-1 takes.
import { joinBytes, latin1 } from "../../base/bytes.ts";

const HEADER_BYTES = 128;
const CURVE_POINTS = 256;
const D50 = [0.9642, 1, 0.8249];

export function srgbProfile(): Uint8Array {
  const name = "sRGB IEC61966-2.1\0";
  const curve = toneCurve();
  const tags = Object.entries({
    // The empty Unicode and Macintosh names take 78 bytes.
    desc: joinBytes([latin1("desc"), words(0, name.length), latin1(name), new Uint8Array(78)]),
    cprt: latin1("text\0\0\0\0No copyright\0"),
    wtpt: xyz(D50),
    // The primaries, adapted to D50.
    rXYZ: xyz([0.43607, 0.22249, 0.01392]),
    gXYZ: xyz([0.38515, 0.71687, 0.09708]),
    bXYZ: xyz([0.14307, 0.06061, 0.7141]),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  });
  const offsets = new Map<Uint8Array, number>();
  let size = HEADER_BYTES + 4 + 12 * tags.length;
  for (const data of new Set(tags.map(([, data]) => data))) {
    offsets.set(data, size);
    size += Math.ceil(data.length / 4) * 4;
  }
  const profile = new Uint8Array(size);
  const date = words(2000 << 16 | 1, 1 << 16, 0);
  profile.set(joinBytes([words(size, 0, 0x02100000), latin1("mntrRGB XYZ "), date, latin1("acsp")]));
  profile.set(xyz(D50).subarray(8), 68);
  const table = tags.flatMap(([tag, data]) => [latin1(tag), words(offsets.get(data)!, data.length)]);
  profile.set(joinBytes([words(tags.length), ...table]), HEADER_BYTES);
  for (const [data, offset] of offsets) profile.set(data, offset);
  return profile;
}

function toneCurve(): Uint8Array {
  const points = Array.from({ length: CURVE_POINTS }, (_, index) => {
    const value = index / (CURVE_POINTS - 1);
    return Math.round(65535 * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  });
  const bytes = Uint8Array.from(points.flatMap((point) => [point >> 8, point & 255]));
  return joinBytes([latin1("curv"), words(0, CURVE_POINTS), bytes]);
}

function xyz(values: readonly number[]): Uint8Array {
  return joinBytes([latin1("XYZ "), words(0, ...values.map((value) => Math.round(value * 65536)))]);
}

function words(...values: number[]): Uint8Array {
  return Uint8Array.from(values.flatMap((value) => [value >> 24, value >> 16, value >> 8, value]));
}
