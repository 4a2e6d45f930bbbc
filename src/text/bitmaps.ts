// The PNG images that some colour fonts have for glyphs. Our build of HarfBuzz does not read them.
import { viewOf } from "../base/bytes.ts";
import type { Face } from "./face.ts";

export interface GlyphBitmap {
  readonly bytes: Uint8Array;
  /** Its left, top, width and height, in the font's units with y upward. So the height is negative. */
  readonly extents: readonly number[];
}

const STRIKE_BYTES = 48;
/** By a CBDT image's format: the bytes of the metrics before its length. */
const METRICS_BYTES: Readonly<Record<number, number>> = { 17: 5, 18: 8 };
const PNG = 0x706e6720;
const DUPLICATE = 0x64757065;

/** The largest image of a glyph. A damaged table has none. */
export function readBitmap(face: Face, glyph: number): GlyphBitmap | undefined {
  try {
    return fromGoogleTables(face, glyph) ?? fromAppleTable(face, glyph);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** CBLC says where in CBDT each image is. */
function fromGoogleTables({ sfnt, unitsPerEm }: Face, glyph: number): GlyphBitmap | undefined {
  const index = sfnt.view("CBLC", 8);
  const data = sfnt.bytes("CBDT");
  if (!index || !data) return undefined;
  const count = Math.min(index.getUint32(4), index.byteLength / STRIKE_BYTES);
  const pixelsAt = (strike: number): number => index.getUint8(strike + 45);
  const [strike] = Array.from({ length: count }, (_, at) => 8 + at * STRIKE_BYTES).sort((a, b) =>
    pixelsAt(b) - pixelsAt(a)
  );
  const ranges = index.getUint32(strike);
  for (let range = ranges, end = ranges + 8 * index.getUint32(strike + 8); range < end; range += 8) {
    const place = glyph - index.getUint16(range);
    if (place < 0 || glyph > index.getUint16(range + 2)) continue;
    const table = ranges + index.getUint32(range + 4);
    const isWide = index.getUint16(table) === 1;
    const metrics = METRICS_BYTES[index.getUint16(table + 2)];
    const offsetOf = (at: number): number =>
      isWide ? index.getUint32(table + 8 + 4 * at) : index.getUint16(table + 8 + 2 * at);
    if (!metrics || !(isWide || index.getUint16(table) === 3) || offsetOf(place) === offsetOf(place + 1)) {
      return undefined;
    }
    const record = data.subarray(index.getUint32(table + 4) + offsetOf(place));
    const view = viewOf(record);
    const extents = [view.getInt8(2), view.getInt8(3), view.getUint8(1), -view.getUint8(0)];
    const bytes = record.slice(metrics + 4, metrics + 4 + view.getUint32(metrics));
    return { bytes, extents: extents.map((pixels) => pixels * unitsPerEm / pixelsAt(strike)) };
  }
}

function fromAppleTable(face: Face, glyph: number, mayFollow = true): GlyphBitmap | undefined {
  const data = face.sfnt.bytes("sbix");
  if (!data) return undefined;
  const view = viewOf(data);
  const count = Math.min(view.getUint32(4), data.length / 4);
  const [strike] = Array.from({ length: count }, (_, at) => view.getUint32(8 + 4 * at))
    .sort((a, b) => view.getUint16(b) - view.getUint16(a));
  const [start, end] = [glyph, glyph + 1].map((at) => strike + view.getUint32(strike + 4 + 4 * at));
  const kind = end > start + 8 ? view.getUint32(start + 4) : undefined;
  if (kind === DUPLICATE && mayFollow) return fromAppleTable(face, view.getUint16(start + 8), false);
  if (kind !== PNG) return undefined;
  const [width, height] = [16, 20].map((field) => view.getUint32(start + 8 + field));
  const extents = [view.getInt16(start), view.getInt16(start + 2) + height, width, -height];
  return {
    bytes: data.slice(start + 8, end),
    extents: extents.map((pixels) => pixels * face.unitsPerEm / view.getUint16(strike)),
  };
}
