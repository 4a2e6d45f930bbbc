// Cuts a font down to the glyphs that a document uses.
import { messageOf, show } from "../base/errors.ts";
import { readAsset } from "../host/assets.ts";
import { fileOfBytes } from "../host/partial-file.ts";
import { readCharacterMap } from "./cmap.ts";
import type { Face } from "./face.ts";
import { copyGlyphs } from "./glyph-copy.ts";
import { type CFunctions, IN_PLACE } from "./harfbuzz.ts";
import { invalidFont, packSfnt, sealSfnt, Sfnt, tagNumber } from "./sfnt.ts";
import { viewOf } from "../base/bytes.ts";

export interface Subset {
  /** A font file with one face. */
  readonly bytes: Uint8Array;
  /** The id in the subset of each glyph that was asked for, and of glyph 0. */
  readonly newIds: Map<number, number>;
}

/** What draws, measures and names glyphs. The subsetter's heap is fixed at 65 MB, so nothing else is copied into it. */
const KEPT_TABLES = [
  ...["head", "hhea", "hmtx", "maxp", "cmap", "name", "OS/2", "post"],
  ...["glyf", "loca", "CFF ", "CFF2", "fvar", "avar", "gvar", "HVAR", "MVAR"],
];

// From hb_subset_flags_t and hb_subset_sets_t.
const NO_HINTING = 0x1;
const RETAIN_GIDS = 0x2;
const NAME_LEGACY = 0x8;
const NOTDEF_OUTLINE = 0x40;
const NO_PRUNE_UNICODE_RANGES = 0x100;
const DOWNGRADE_CFF2 = 0x4000;
const CFF_IDENTITY_CHARSET = 0x8000;
const NAME_IDS = 4;
const NAME_LANGUAGES = 5;

/**
 * This build of the subsetter does not tell how it renumbered the glyphs. So it is given a character map that labels
 * each glyph with a private-use character, from here on, and the subset's map has the answer.
 */
const FIRST_LABEL = 0xf0000;

let subsetter: CFunctions | undefined;

/**
 * With `keepGlyphIds`, the subset stands in for the face: it has the same ids and axes. Without, it is for embedding:
 * the ids are packed, and the face's variations are made a static font.
 *
 * @throws {InputError} If the font is too damaged or too large to subset.
 */
export function subsetFace(face: Face, glyphs: Iterable<number>, options: { keepGlyphIds: boolean }): Subset {
  const { keepGlyphIds } = options;
  const wanted = [...new Set([0, ...glyphs])];
  const copied = keepGlyphIds ? undefined : copyGlyphs(face, wanted);
  if (copied) {
    const { tables, newIds } = copied;
    return { bytes: sealSfnt(tables.set("cmap", labellingMap(newIds.size))), newIds };
  }
  const tables = new Map(KEPT_TABLES.filter((tag) => face.sfnt.has(tag)).map((tag) => [tag, face.sfnt.bytes(tag)!]));
  if (!keepGlyphIds) tables.set("cmap", labellingMap(face.glyphCount));
  subsetter ??= startSubsetter();
  const c = subsetter;
  try {
    const bytes = runSubsetter(c, packSfnt(tables), describeSubset(c, face, wanted, keepGlyphIds));
    const labels = readCharacterMap(new Sfnt(fileOfBytes(bytes), 0, "that came out").view("cmap"));
    return {
      bytes,
      newIds: new Map(wanted.map((glyph) => [glyph, keepGlyphIds ? glyph : labels(FIRST_LABEL + glyph)])),
    };
  } catch (error) {
    // A failure leaves the heap in an unknown state.
    subsetter = undefined;
    throw invalidFont(show(face.postscriptName), `it cannot be subset (${messageOf(error)}). Use another font`);
  }
}

function startSubsetter(): CFunctions {
  const { exports } = new WebAssembly.Instance(
    new WebAssembly.Module(readAsset("harfbuzzjs/dist/harfbuzz-subset.wasm")),
  );
  (exports._initialize as () => void)();
  return exports as unknown as CFunctions;
}

/** Makes the `hb_subset_input_t` for an `hb_face_t`. */
type Describe = (source: number) => number;

function describeSubset(c: CFunctions, face: Face, glyphs: number[], keepGlyphIds: boolean): Describe {
  return (source) => {
    const input = c.hb_subset_input_create_or_fail();
    const purpose = keepGlyphIds ? RETAIN_GIDS : DOWNGRADE_CFF2 | CFF_IDENTITY_CHARSET;
    c.hb_subset_input_set_flags(input, NO_HINTING | NAME_LEGACY | NOTDEF_OUTLINE | NO_PRUNE_UNICODE_RANGES | purpose);
    for (const kind of [NAME_IDS, NAME_LANGUAGES]) {
      const set = c.hb_subset_input_set(input, kind);
      c.hb_set_clear(set);
      c.hb_set_invert(set);
    }
    const glyphSet = c.hb_subset_input_glyph_set(input);
    for (const glyph of glyphs) c.hb_set_add(glyphSet, glyph);
    if (!keepGlyphIds && face.sfnt.has("fvar")) {
      c.hb_subset_input_pin_all_axes_to_default(input, source);
      for (const [tag, value] of Object.entries(face.variations)) {
        c.hb_subset_input_pin_axis_location(input, source, tagNumber(tag), value);
      }
    }
    return input;
  };
}

function runSubsetter(c: CFunctions, font: Uint8Array, describe: Describe): Uint8Array {
  const data = c.malloc(font.length);
  if (data === 0) throw new Error("it is too large");
  new Uint8Array(c.memory.buffer).set(font, data);
  const blob = c.hb_blob_create(data, font.length, IN_PLACE, 0, 0);
  const source = c.hb_face_create(blob, 0);
  const input = describe(source);
  const subset = c.hb_subset_or_fail(source, input);
  if (subset === 0) throw new Error("it is damaged or too large");
  const packed = c.hb_face_reference_blob(subset);
  const bytes = new Uint8Array(c.memory.buffer, c.hb_blob_get_data(packed, 0), c.hb_blob_get_length(packed)).slice();
  c.hb_blob_destroy(packed);
  c.hb_face_destroy(subset);
  c.hb_subset_input_destroy(input);
  c.hb_face_destroy(source);
  c.hb_blob_destroy(blob);
  c.free(data);
  return bytes;
}

/** A `cmap` table with one Windows Unicode map of format 12, which has one group. */
function labellingMap(glyphCount: number): Uint8Array {
  const header = [1, 3 << 16 | 10, 12];
  const map = [12 << 16, 28, 0, 1, FIRST_LABEL, FIRST_LABEL + glyphCount - 1, 0];
  const bytes = new Uint8Array(4 * (header.length + map.length));
  [...header, ...map].forEach((word, index) => viewOf(bytes).setUint32(4 * index, word));
  return bytes;
}
