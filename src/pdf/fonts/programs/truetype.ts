// Reads a TrueType font as PDFs have them: cut down to a few tables, with lengths that are often wrong.
import { Transform } from "../../../base/geometry/transform.ts";
import { findInGroups, findInSegments } from "../../../text/cmap.ts";
import { tagAt } from "../../../text/sfnt.ts";
import { viewOf } from "../../../base/bytes.ts";
import { charactersOf } from "../../file/objects.ts";
import { Damage } from "../../problems.ts";
import { MAC_GLYPHS } from "../name-tables.ts";
import { CffProgram } from "./cff.ts";
import { type CodeMap, drawGlyph, type Drawing, type FontProgram, NO_DRAWING } from "./program.ts";
import { PartFlag } from "../../../../assembly/pdf/layout.ts";

type Tables = ReadonlyMap<string, DataView>;

const enum Platform {
  Unicode = 0,
  Macintosh = 1,
  Windows = 3,
}

const GLYPH_HEADER = 10;
const MAX_DEPTH = 8;
const POST_WITH_NAMES = 0x20000;
/** A glyph whose stated length is too short is read for this much. */
const MAX_GLYPH_BYTES = 2 ** 16;

/** An OpenType font may hold a CFF one. `index` picks a face of a collection. */
export function readSfntProgram(bytes: Uint8Array, index = 0): FontProgram {
  const tables = readTables(bytes, index);
  const maps = readMaps(tables.get("cmap"));
  const compact = tables.get("CFF ");
  if (!compact) return new TrueTypeProgram(tables, maps);
  return Object.assign(new CffProgram(new Uint8Array(compact.buffer, compact.byteOffset, compact.byteLength)), {
    maps,
  });
}

class TrueTypeProgram implements FontProgram {
  readonly #tables: Tables;
  readonly #toEms: Transform;
  readonly #hasLongOffsets: boolean;
  #names: Map<string | undefined, number> | undefined;

  constructor(tables: Tables, readonly maps: FontProgram["maps"]) {
    const head = tables.get("head");
    if (!head || !tables.has("loca") || !tables.has("glyf")) throw new Damage("it lacks a table");
    this.#tables = tables;
    this.#toEms = Transform.identity.scale(1 / (head.getUint16(18) || 1000));
    this.#hasLongOffsets = head.getInt16(50) !== 0;
  }

  glyphNamed(name: string): number | undefined {
    this.#names ??= readNames(this.#tables.get("post"));
    return this.#names.get(name);
  }

  draw(glyph: number): Drawing {
    const leader = this.#leaderOf(glyph, 0);
    const data = this.#dataOf(leader, false);
    const { advance, bearing } = this.#metricsOf(leader);
    if (!data && leader === glyph) return { ...NO_DRAWING, advance: advance * this.#toEms.a };
    // The outline is moved so that its left edge is where the metrics say.
    const shift = bearing === undefined || !data ? 0 : bearing - viewOf(data).getInt16(2);
    const draw = (trustsLengths: boolean): Drawing =>
      drawGlyph(this.#toEms, (_, part) => this.#dataOf(part, trustsLengths), (calls) => {
        calls.drawTrueType(glyph, shift);
        return advance;
      });
    try {
      return draw(true);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      return draw(false);
    }
  }

  /** The glyph whose metrics count. One that is made of others may name one of them for that. */
  #leaderOf(glyph: number, depth: number): number {
    const view = viewOf(this.#dataOf(glyph, false) ?? new Uint8Array());
    if (view.byteLength < GLYPH_HEADER || view.getInt16(0) >= 0 || depth > MAX_DEPTH) return glyph;
    let leader: number | undefined;
    for (let at = GLYPH_HEADER, flags: number = PartFlag.More; flags & PartFlag.More && at + 4 <= view.byteLength;) {
      flags = view.getUint16(at);
      if (flags & PartFlag.UseMyMetrics) leader = view.getUint16(at + 2);
      const scales = flags & PartFlag.Matrix ? 4 : flags & PartFlag.TwoScales ? 2 : flags & PartFlag.Scale ? 1 : 0;
      at += (flags & PartFlag.Words ? 8 : 6) + 2 * scales;
    }
    return leader === undefined ? glyph : this.#leaderOf(leader, depth + 1);
  }

  /** It is undefined for a glyph with no ink. */
  #dataOf(glyph: number, trustsLength: boolean): Uint8Array | undefined {
    const places = this.#tables.get("loca")!;
    const glyphs = this.#tables.get("glyf")!;
    const size = this.#hasLongOffsets ? 4 : 2;
    const placeOf = (index: number): number => {
      if ((index + 1) * size > places.byteLength) return glyphs.byteLength;
      return size === 4 ? places.getUint32(4 * index) : 2 * places.getUint16(2 * index);
    };
    const start = placeOf(glyph);
    const end = placeOf(glyph + 1);
    if (start === end || start >= glyphs.byteLength) return undefined;
    const length = trustsLength && end > start ? end - start : Math.max(end - start, MAX_GLYPH_BYTES);
    return new Uint8Array(glyphs.buffer, glyphs.byteOffset + start, Math.min(length, glyphs.byteLength - start));
  }

  #metricsOf(glyph: number): { advance: number; bearing?: number } {
    const header = this.#tables.get("hhea");
    const metrics = this.#tables.get("hmtx");
    const count = header && header.byteLength >= 36 ? header.getUint16(34) : 0;
    if (!metrics || count === 0) return { advance: 0 };
    const advanceAt = 4 * Math.min(glyph, count - 1);
    const bearingAt = glyph < count ? advanceAt + 2 : 4 * count + 2 * (glyph - count);
    return {
      advance: advanceAt + 2 <= metrics.byteLength ? metrics.getUint16(advanceAt) : 0,
      bearing: bearingAt + 2 <= metrics.byteLength ? metrics.getInt16(bearingAt) : undefined,
    };
  }
}

function readTables(bytes: Uint8Array, index: number): Tables {
  const view = viewOf(bytes);
  const start = tagAt(view, 0) === "ttcf" ? view.getUint32(12 + 4 * index) : 0;
  const end = Math.min(bytes.length, start + 12 + 16 * view.getUint16(start + 4));
  const tables = new Map<string, DataView>();
  for (let at = start + 12; at + 16 <= end; at += 16) {
    const offset = view.getUint32(at + 8);
    tables.set(tagAt(view, at), viewOf(bytes.subarray(offset, offset + view.getUint32(at + 12))));
  }
  return tables;
}

function readMaps(table: DataView | undefined): FontProgram["maps"] {
  const maps: { unicode?: CodeMap; symbol?: CodeMap; macRoman?: CodeMap } = {};
  if (!table || table.byteLength < 4) return maps;
  for (let at = 4; at < 4 + 8 * table.getUint16(2) && at + 8 <= table.byteLength; at += 8) {
    const platform = table.getUint16(at);
    const encoding = table.getUint16(at + 2);
    const map = mapAt(table, table.getUint32(at + 4));
    if (!map) continue;
    if (platform === Platform.Macintosh) maps.macRoman ??= map;
    else if (platform === Platform.Windows && encoding === 0) maps.symbol = map;
    else if (platform === Platform.Unicode || encoding === 1 || encoding === 10) maps.unicode = map;
  }
  return maps;
}

function mapAt(table: DataView, start: number): CodeMap | undefined {
  const formats: Readonly<Record<number, CodeMap>> = {
    0: (code) => code < 256 ? table.getUint8(start + 6 + code) : 0,
    4: (code) => findInSegments(table, start, code),
    6(code) {
      const index = code - table.getUint16(start + 6);
      return index >= 0 && index < table.getUint16(start + 8) ? table.getUint16(start + 10 + 2 * index) : 0;
    },
    12: (code) => findInGroups(table, start, code),
  };
  const find = start + 2 <= table.byteLength ? formats[table.getUint16(start)] : undefined;
  return find && ((code) => {
    try {
      return find(code);
    } catch {
      // The table ends before that code.
      return 0;
    }
  });
}

function readNames(table: DataView | undefined): Map<string | undefined, number> {
  const glyphs = new Map<string | undefined, number>();
  if (!table || table.byteLength < 34 || table.getUint32(0) !== POST_WITH_NAMES) return glyphs;
  const bytes = new Uint8Array(table.buffer, table.byteOffset, table.byteLength);
  const count = Math.min(table.getUint16(32), (table.byteLength - 34) >> 1);
  const names = [...MAC_GLYPHS];
  for (let at = 34 + 2 * count; at < bytes.length; at += bytes[at] + 1) {
    names.push(charactersOf(bytes.subarray(at + 1, at + 1 + bytes[at])));
  }
  for (let glyph = count - 1; glyph >= 0; glyph--) glyphs.set(names[table.getUint16(34 + 2 * glyph)], glyph);
  return glyphs;
}
