// A subset for embedding of a plain TrueType font, whose glyphs need only be copied. Starting HarfBuzz's subsetter
// would be a fifth of a short job.
import { joinBytes, viewOf } from "../base/bytes.ts";
import type { Face } from "./face.ts";

export interface CopiedGlyphs {
  /** All but `cmap`. */
  readonly tables: Map<string, Uint8Array>;
  /** The new id of each glyph. It has the parts of composite ones too. */
  readonly newIds: Map<number, number>;
}

/** Where fields lie in their tables. */
const HEAD = { checksum: 8, locaFormat: 50 };
const HHEA_METRICS = 34;
const MAXP_GLYPHS = 4;
const POST = { bytes: 32, withoutNames: 0x30000 };
const GLYPH_HEADER = 10;
/** The flags of a composite glyph's part. */
const PART = { wordOffsets: 0x1, scale: 0x8, more: 0x20, twoScales: 0x40, matrix: 0x80, hinted: 0x100 };

/** Hinting is left out. Gives undefined for a font that varies, has other outlines, or is damaged. */
export function copyGlyphs(face: Face, wanted: readonly number[]): CopiedGlyphs | undefined {
  if (face.isCff || !face.sfnt.hasOutlines || face.sfnt.has("fvar")) return undefined;
  try {
    const newIds = new Map(wanted.map((glyph, index) => [glyph, index]));
    const glyphs = [];
    // Parts join the map while it is being walked.
    for (const glyph of newIds.keys()) glyphs.push(withoutHints(glyphData(face, glyph), newIds));
    return { tables: tablesOf(face, glyphs, [...newIds.keys()]), newIds };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function glyphData({ sfnt, glyphCount }: Face, glyph: number): Uint8Array {
  const loca = sfnt.view("loca")!;
  const glyf = sfnt.bytes("glyf")!;
  const isLong = sfnt.view("head")!.getUint16(HEAD.locaFormat) !== 0;
  const offsetOf = (index: number): number => isLong ? loca.getUint32(4 * index) : 2 * loca.getUint16(2 * index);
  const start = offsetOf(glyph);
  const end = offsetOf(glyph + 1);
  if (glyph >= glyphCount || start > end || end > glyf.length) throw new RangeError("a glyph lies outside its table");
  return glyf.subarray(start, end);
}

function withoutHints(data: Uint8Array, newIds: Map<number, number>): Uint8Array {
  const contours = data.length === 0 ? 0 : viewOf(data).getInt16(0);
  if (contours === 0) return new Uint8Array();
  if (contours < 0) return renumbered(Uint8Array.from(data), newIds);
  const hintsAt = GLYPH_HEADER + 2 * contours;
  const pointsAt = hintsAt + 2 + viewOf(data).getUint16(hintsAt);
  if (pointsAt >= data.length) throw new RangeError("a glyph has no points");
  const bare = new Uint8Array(hintsAt + 2 + data.length - pointsAt);
  bare.set(data.subarray(0, hintsAt));
  bare.set(data.subarray(pointsAt), hintsAt + 2);
  return bare;
}

/** Gives each part of a composite glyph its new id, in place, and leaves off the hints that follow them. */
function renumbered(composite: Uint8Array, newIds: Map<number, number>): Uint8Array {
  const view = viewOf(composite);
  let at = GLYPH_HEADER;
  for (let flags = PART.more; flags & PART.more;) {
    flags = view.getUint16(at);
    const part = view.getUint16(at + 2);
    if (!newIds.has(part)) newIds.set(part, newIds.size);
    view.setUint16(at, flags & ~PART.hinted);
    view.setUint16(at + 2, newIds.get(part)!);
    const offsets = flags & PART.wordOffsets ? 4 : 2;
    const scales = flags & PART.scale ? 2 : flags & PART.twoScales ? 4 : flags & PART.matrix ? 8 : 0;
    at += 4 + offsets + scales;
  }
  if (at > composite.length) throw new RangeError("a glyph is cut short");
  return composite.subarray(0, at);
}

function tablesOf(face: Face, glyphs: readonly Uint8Array[], oldIds: readonly number[]): Map<string, Uint8Array> {
  const { sfnt } = face;
  const kept = ["head", "hhea", "maxp", "name", "OS/2"].filter((tag) => sfnt.has(tag));
  const tables = new Map(kept.map((tag): [string, Uint8Array] => [tag, Uint8Array.from(sfnt.bytes(tag)!)]));
  viewOf(tables.get("head")!).setUint32(HEAD.checksum, 0);
  viewOf(tables.get("head")!).setUint16(HEAD.locaFormat, 1);
  viewOf(tables.get("hhea")!).setUint16(HHEA_METRICS, glyphs.length);
  viewOf(tables.get("maxp")!).setUint16(MAXP_GLYPHS, glyphs.length);

  const post = new Uint8Array(POST.bytes);
  post.set(sfnt.bytes("post")?.subarray(0, POST.bytes) ?? []);
  viewOf(post).setUint32(0, POST.withoutNames);

  const glyf = joinBytes(glyphs);
  const loca = new Uint8Array(4 * (glyphs.length + 1));
  let end = 0;
  glyphs.forEach((glyph, index) => {
    end += glyph.length;
    viewOf(loca).setUint32(4 * (index + 1), end);
  });
  // Some readers take an empty table for a missing one.
  tables.set("glyf", end === 0 ? new Uint8Array(1) : glyf);
  return tables.set("loca", loca).set("post", post).set("hmtx", metricsOf(face, oldIds));
}

/** In the source, the glyphs past the last whole entry share its advance, and have only a left bearing each. */
function metricsOf({ sfnt }: Face, oldIds: readonly number[]): Uint8Array {
  const source = sfnt.view("hmtx")!;
  const whole = sfnt.view("hhea")!.getUint16(HHEA_METRICS);
  const metrics = new Uint8Array(4 * oldIds.length);
  const view = viewOf(metrics);
  oldIds.forEach((glyph, index) => {
    view.setUint16(4 * index, source.getUint16(4 * Math.min(glyph, whole - 1)));
    view.setUint16(4 * index + 2, source.getUint16(glyph < whole ? 4 * glyph + 2 : 2 * (whole + glyph)));
  });
  return metrics;
}
