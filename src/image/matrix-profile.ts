// Writes small ICC profiles of a curve for each channel and three primaries, or of one grey. They are in version 2,
// which is the newest that PDF/A-1 takes.
import { int32Bytes, joinBytes, latin1 } from "../base/bytes.ts";
import type { Triple } from "../base/color/spaces.ts";

const HEADER_BYTES = 128;
const CURVE_POINTS = 256;
const D50: Triple = [0.9642, 1, 0.8249];
/** From XYZ to the eye's responses, in which white is adapted, and back. By rows. */
const BRADFORD = [0.8951, 0.2664, -0.1614, -0.7502, 1.7135, 0.0367, 0.0389, -0.0685, 1.0296];
const FROM_BRADFORD = [0.98699, -0.14705, 0.15996, 0.43231, 0.51836, 0.04929, -0.00853, 0.04004, 0.96849];

export function srgbProfile(): Uint8Array {
  const curve = toneCurve();
  const primaries: Triple[] = [[0.43607, 0.22249, 0.01392], [0.38515, 0.71687, 0.09708], [0.14307, 0.06061, 0.7141]];
  return profileOf("sRGB IEC61966-2.1", "RGB ", rgbTags(primaries, [curve, curve, curve]));
}

export function grayProfile(gamma: number): Uint8Array {
  return profileOf("Grey", "GRAY", { kTRC: gammaCurve(gamma) });
}

/** The primaries are in XYZ. Together they make white, so that paper takes no ink and greys stay neutral. */
export function rgbProfile(primaries: readonly Triple[], gammas: readonly number[]): Uint8Array {
  const white = [0, 1, 2].map((at) => primaries[0][at] + primaries[1][at] + primaries[2][at]);
  const [from, to] = [white, D50].map((point) => times(BRADFORD, point));
  const adapted = primaries.map((primary) =>
    times(FROM_BRADFORD, times(BRADFORD, primary).map((response, at) => response * to[at] / from[at]))
  );
  return profileOf("RGB", "RGB ", rgbTags(adapted, gammas.map(gammaCurve)));
}

function times(matrix: readonly number[], [x, y, z]: readonly number[]): Triple {
  const row = (at: number): number => matrix[at] * x + matrix[at + 1] * y + matrix[at + 2] * z;
  return [row(0), row(3), row(6)];
}

/** The primaries are adapted to D50. */
function rgbTags(
  [red, green, blue]: readonly Triple[],
  [rTRC, gTRC, bTRC]: readonly Uint8Array[],
): Record<string, Uint8Array> {
  return { rXYZ: xyz(red), gXYZ: xyz(green), bXYZ: xyz(blue), rTRC, gTRC, bTRC };
}

function profileOf(name: string, space: "RGB " | "GRAY", own: Record<string, Uint8Array>): Uint8Array {
  const tags = Object.entries({
    // The empty Unicode and Macintosh names take 78 bytes.
    desc: joinBytes([latin1("desc"), int32Bytes(0, name.length + 1), latin1(`${name}\0`), new Uint8Array(78)]),
    cprt: latin1("text\0\0\0\0No copyright\0"),
    wtpt: xyz(D50),
    ...own,
  });
  const offsets = new Map<Uint8Array, number>();
  let size = HEADER_BYTES + 4 + 12 * tags.length;
  for (const data of new Set(tags.map(([, data]) => data))) {
    offsets.set(data, size);
    size += Math.ceil(data.length / 4) * 4;
  }
  const profile = new Uint8Array(size);
  const date = int32Bytes(2000 << 16 | 1, 1 << 16, 0);
  profile.set(joinBytes([int32Bytes(size, 0, 0x02100000), latin1(`mntr${space}XYZ `), date, latin1("acsp")]));
  profile.set(xyz(D50).subarray(8), 68);
  const table = tags.flatMap(([tag, data]) => [latin1(tag), int32Bytes(offsets.get(data)!, data.length)]);
  profile.set(joinBytes([int32Bytes(tags.length), ...table]), HEADER_BYTES);
  for (const [data, offset] of offsets) profile.set(data, offset);
  return profile;
}

function gammaCurve(gamma: number): Uint8Array {
  return joinBytes([latin1("curv"), int32Bytes(0, 1, Math.round(gamma * 256) << 16)]);
}

function toneCurve(): Uint8Array {
  const points = Array.from({ length: CURVE_POINTS }, (_, index) => {
    const value = index / (CURVE_POINTS - 1);
    return Math.round(65535 * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  });
  const bytes = Uint8Array.from(points.flatMap((point) => [point >> 8, point & 255]));
  return joinBytes([latin1("curv"), int32Bytes(0, CURVE_POINTS), bytes]);
}

function xyz(values: readonly number[]): Uint8Array {
  return joinBytes([latin1("XYZ "), int32Bytes(0, ...values.map((value) => Math.round(value * 65536)))]);
}
