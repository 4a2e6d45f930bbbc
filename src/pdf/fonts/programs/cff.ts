// Reads a font in the Compact Font Format, keyed by names or by CIDs.
import { Part } from "../../../../assembly/pdf/layout.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { viewOf } from "../../../base/bytes.ts";
import { charactersOf } from "../../file/objects.ts";
import { Damage } from "../../problems.ts";
import {
  CFF_EXPERT,
  CFF_EXPERT_GLYPHS,
  CFF_EXPERT_SUBSET_GLYPHS,
  CFF_STRINGS,
  type Names,
  STANDARD,
} from "../name-tables.ts";
import { type CodeMap, drawGlyph, type Drawing, type FontProgram, NO_DRAWING } from "./program.ts";

/** Those of two bytes have 256 added to their second. */
const enum Key {
  Escape = 12,
  Charset = 15,
  Encoding = 16,
  CharStrings = 17,
  Private = 18,
  Subrs = 19,
  DefaultWidth = 20,
  NominalWidth = 21,
  FontMatrix = 256 + 7,
  Ros = 256 + 30,
  FdArray = 256 + 36,
  FdSelect = 256 + 37,
}

type CffDict = Map<Key, number[]>;

interface CffIndex {
  readonly count: number;
  at(index: number): Uint8Array | undefined;
}

/** What the glyphs of one font dictionary share. */
interface Subfont {
  readonly locals: CffIndex;
  readonly matrix: Transform;
  readonly defaultWidth: number;
  readonly nominalWidth: number;
}

const NO_ITEMS: CffIndex = { count: 0, at: () => undefined };
const THOUSANDTHS = Transform.identity.scale(0.001);
/** By the offsets that stand for them. */
const KNOWN_CHARSETS = [CFF_STRINGS, CFF_EXPERT_GLYPHS, CFF_EXPERT_SUBSET_GLYPHS];
const KNOWN_ENCODINGS = [STANDARD, CFF_EXPERT];
const HAS_SUPPLEMENT = 0x80;
const REAL_NIBBLES = [..."0123456789.E", "E-", "", "-"];

export class CffProgram implements FontProgram {
  readonly glyphOfCid?: CodeMap;
  readonly encoding?: Names;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #top: CffDict;
  readonly #strings: CffIndex;
  readonly #globals: CffIndex;
  readonly #glyphs: CffIndex;
  readonly #names = new Map<string | undefined, number>();
  readonly #subfonts = new Map<number, Subfont>();

  /** @throws {Damage | RangeError} If its tables are damaged. */
  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
    const tops = this.#indexAt(this.#indexAt(this.#view.getUint8(2)).end);
    const strings = this.#indexAt(tops.end);
    this.#strings = strings;
    this.#globals = this.#indexAt(strings.end);
    this.#top = readDict(tops.at(0));
    const [glyphsAt] = this.#top.get(Key.CharStrings) ?? [];
    this.#glyphs = glyphsAt ? this.#indexAt(glyphsAt) : NO_ITEMS;
    if (this.#glyphs.count === 0) throw new Damage("it has no glyphs");

    const [charsetAt = 0] = this.#top.get(Key.Charset) ?? [];
    const known = KNOWN_CHARSETS[charsetAt]?.slice(0, this.#glyphs.count);
    if (this.#top.has(Key.Ros)) {
      const glyphs = known ? undefined : new Map(this.#charsetAt(charsetAt).map((cid, glyph) => [cid, glyph]));
      this.glyphOfCid = (cid) => glyphs ? glyphs.get(cid) ?? 0 : cid;
      return;
    }
    const names = known ?? this.#charsetAt(charsetAt).map((id) => this.#string(id));
    names.forEach((name, glyph) => this.#names.set(name, this.#names.get(name) ?? glyph));
    const [encodingAt = 0] = this.#top.get(Key.Encoding) ?? [];
    this.encoding = KNOWN_ENCODINGS[encodingAt] ?? this.#encodingAt(encodingAt, names);
  }

  glyphNamed(name: string): number | undefined {
    return this.#names.get(name);
  }

  draw(glyph: number): Drawing {
    if (glyph >= this.#glyphs.count) return NO_DRAWING;
    const { locals, matrix, defaultWidth, nominalWidth } = this.#subfont(this.#selectionOf(glyph));
    const partOf = (part: Part, index: number): Uint8Array | undefined => {
      if (part === Part.Subroutine) return locals.at(index);
      if (part === Part.GlobalSubroutine) return this.#globals.at(index);
      return this.#glyphs.at(part === Part.Glyph ? index : this.#names.get(STANDARD[index]) ?? -1);
    };
    return drawGlyph(matrix, partOf, (calls) => {
      const width = calls.drawType2(glyph, locals.count, this.#globals.count);
      return Number.isNaN(width) ? defaultWidth : nominalWidth + width;
    });
  }

  #indexAt(start: number): CffIndex & { end: number } {
    const view = this.#view;
    const count = view.getUint16(start);
    if (count === 0) return { ...NO_ITEMS, end: start + 2 };
    const size = view.getUint8(start + 2);
    if (size < 1 || size > 4) throw new Damage("one of its lists is malformed");
    // The bytes before an offset are there, so it is read as the end of a long.
    const placeOf = (index: number): number =>
      start + 2 + (count + 1) * size + view.getUint32(start - 1 + (index + 1) * size) % 256 ** size;
    const at = (index: number): Uint8Array | undefined =>
      index >= 0 && index < count ? this.#bytes.subarray(placeOf(index), placeOf(index + 1)) : undefined;
    return { count, at, end: placeOf(count) };
  }

  #string(id: number): string {
    return CFF_STRINGS[id] ??
      charactersOf(this.#strings.at(id - CFF_STRINGS.length)?.subarray(0, 127) ?? Uint8Array.of());
  }

  /** Each glyph's string, or its CID. */
  #charsetAt(start: number): number[] {
    const view = this.#view;
    const format = view.getUint8(start);
    const ids = [0];
    for (let at = start + 1; ids.length < this.#glyphs.count && at + 2 + format <= view.byteLength; at += 2 + format) {
      const more = format === 0 ? 0 : format === 1 ? view.getUint8(at + 2) : view.getUint16(at + 2);
      for (let step = 0; step <= more && ids.length < this.#glyphs.count; step++) ids.push(view.getUint16(at) + step);
    }
    return ids;
  }

  #encodingAt(start: number, glyphNames: Names): Names {
    const bytes = this.#bytes;
    const hasRanges = (bytes[start] & 1) === 1;
    const names: (string | undefined)[] = [];
    let at = start + 2;
    for (let left = bytes[start + 1], glyph = 1; left > 0; left--, at += hasRanges ? 2 : 1) {
      for (let step = 0; step <= (hasRanges ? bytes[at + 1] : 0); step++) names[bytes[at] + step] = glyphNames[glyph++];
    }
    for (let left = bytes[start] & HAS_SUPPLEMENT ? bytes[at++] : 0; left > 0; left--, at += 3) {
      names[bytes[at]] = this.#string(this.#view.getUint16(at + 1));
    }
    return names;
  }

  /** Which font dictionary a glyph has. */
  #selectionOf(glyph: number): number {
    const view = this.#view;
    const [start] = this.#top.get(Key.FdSelect) ?? [];
    if (!start) return 0;
    if (view.getUint8(start) === 0) return view.getUint8(start + 1 + glyph);
    for (let left = view.getUint16(start + 1), at = start + 3; left > 0; left--, at += 3) {
      if (glyph < view.getUint16(at + 3)) return view.getUint8(at + 2);
    }
    return 0;
  }

  #subfont(selection: number): Subfont {
    const known = this.#subfonts.get(selection);
    if (known) return known;
    const [arrayAt] = this.#top.get(Key.FdArray) ?? [];
    const own = arrayAt ? readDict(this.#indexAt(arrayAt).at(selection)) : undefined;
    const [length = 0, start = 0] = (own ?? this.#top).get(Key.Private) ?? [];
    const settings = readDict(this.#bytes.subarray(start, start + length));
    const [localsAt] = settings.get(Key.Subrs) ?? [];
    const subfont: Subfont = {
      locals: localsAt && start + localsAt + 2 <= this.#bytes.length ? this.#indexAt(start + localsAt) : NO_ITEMS,
      matrix: joinMatrices(matrixOf(this.#top), own && matrixOf(own)),
      defaultWidth: settings.get(Key.DefaultWidth)?.[0] ?? 0,
      nominalWidth: settings.get(Key.NominalWidth)?.[0] ?? 0,
    };
    this.#subfonts.set(selection, subfont);
    return subfont;
  }
}

function matrixOf(dict: CffDict): Transform | undefined {
  const values = dict.get(Key.FontMatrix);
  if (values?.length !== 6 || !values.every((value) => Math.abs(value) < 1e6)) return undefined;
  const [a, b, c, d, e, f] = values;
  return a * d === b * c ? undefined : new Transform(a, b, c, d, e, f);
}

function joinMatrices(top: Transform | undefined, own: Transform | undefined): Transform {
  if (!top || !own) return top ?? own ?? THOUSANDTHS;
  const joined = top.multiply(own);
  // Some writers put the thousandths in both.
  return Math.hypot(joined.a, joined.b) < 1e-5 ? joined.scale(1000) : joined;
}

function readDict(bytes: Uint8Array = new Uint8Array()): CffDict {
  const dict: CffDict = new Map();
  let operands: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at];
    if (byte >= 247) {
      const size = (byte - (byte <= 250 ? 247 : 251)) * 256 + bytes[at + 1] + 108;
      operands.push(byte <= 250 ? size : -size);
      at += 2;
    } else if (byte >= 32) {
      operands.push(byte - 139);
      at++;
    } else if (byte === 28 || byte === 29) {
      const long = bytes[at + 1] << 24 | bytes[at + 2] << 16 | bytes[at + 3] << 8 | bytes[at + 4];
      operands.push(byte === 28 ? long >> 16 : long);
      at += byte === 28 ? 3 : 5;
    } else if (byte === 30) at = readReal(bytes, at + 1, operands);
    else {
      dict.set(byte === Key.Escape ? 256 + bytes[at + 1] : byte, operands);
      operands = [];
      at += byte === Key.Escape ? 2 : 1;
    }
  }
  return dict;
}

/** Adds the number to `operands`, and gives where it ends. */
function readReal(bytes: Uint8Array, start: number, operands: number[]): number {
  let text = "";
  let nibble = 2 * start;
  for (; nibble < 2 * bytes.length; nibble++) {
    const piece = REAL_NIBBLES[bytes[nibble >> 1] >> (nibble % 2 ? 0 : 4) & 15];
    if (piece === undefined) break;
    text += piece;
  }
  operands.push(parseFloat(text) || 0);
  return (nibble >> 1) + 1;
}
