// The container that TrueType and OpenType fonts share: a directory of tables, or a collection of such directories.
import { InputError } from "../base/errors.ts";
import type { PartialFile } from "../host/partial-file.ts";
import { viewOf } from "../base/bytes.ts";

const COLLECTION = "ttcf";
const TRUETYPE = "\0\x01\0\0";
const HEADER_BYTES = 12;
const RECORD_BYTES = 16;
/** What all the words of a font add up to. */
const WHOLE_CHECKSUM = 0xb1b0afba;
/** The tables that every font has, with their minimum lengths. */
const REQUIRED_TABLES = { head: 54, hhea: 36, maxp: 6, hmtx: 2 };
const COLOR_TABLES = ["CBDT", "sbix", "COLR", "SVG "];

export function tagAt(view: DataView, at: number): string {
  return String.fromCharCode(view.getUint8(at), view.getUint8(at + 1), view.getUint8(at + 2), view.getUint8(at + 3));
}

/** A four-letter tag as the number that fonts and HarfBuzz hold. */
export function tagNumber(tag: string): number {
  return (tag.charCodeAt(0) << 24 | tag.charCodeAt(1) << 16 | tag.charCodeAt(2) << 8 | tag.charCodeAt(3)) >>> 0;
}

/** How many faces a file says that it holds. */
export function countFaces(file: PartialFile): number {
  const header = viewOf(file.read(0, HEADER_BYTES));
  return tagAt(header, 0) === COLLECTION ? header.getUint32(8) : 1;
}

export function invalidFont(name: string, cause: string): InputError {
  return new InputError("invalid-font", `Cannot use the font ${name}: ${cause}.`);
}

/** The tables of one face. */
export class Sfnt {
  readonly #file: PartialFile;
  readonly #tables = new Map<string, { offset: number; length: number }>();

  /** @throws {InputError} If the file is not a whole font. The message calls it `name`. */
  constructor(file: PartialFile, index: number, name: string) {
    this.#file = file;
    const read = (offset: number, length: number): DataView => {
      if (offset + length > file.size) throw invalidFont(name, `it is cut short, at ${file.size} bytes`);
      return viewOf(file.read(offset, length));
    };
    const kind = tagAt(read(0, HEADER_BYTES), 0);
    if (![TRUETYPE, "true", "OTTO", COLLECTION].includes(kind)) {
      throw invalidFont(name, "it is not TrueType or OpenType. Give a .ttf, .otf, .ttc, .woff or .woff2 file");
    }
    const faces = countFaces(file);
    if (index >= faces) throw invalidFont(name, `it has no face at index ${index}. Give an index below ${faces}`);

    const start = kind === COLLECTION ? read(HEADER_BYTES + 4 * index, 4).getUint32(0) : 0;
    const records = read(start + HEADER_BYTES, read(start, HEADER_BYTES).getUint16(4) * RECORD_BYTES);
    for (let at = 0; at < records.byteLength; at += RECORD_BYTES) {
      const tag = tagAt(records, at);
      const offset = records.getUint32(at + 8);
      const length = records.getUint32(at + 12);
      if (offset + length > file.size) {
        throw invalidFont(name, `it is cut short, at ${file.size} bytes, before the end of its "${tag}" table`);
      }
      this.#tables.set(tag, { offset, length });
    }
    for (const [tag, min] of Object.entries(REQUIRED_TABLES)) {
      if ((this.#tables.get(tag)?.length ?? 0) < min) {
        throw invalidFont(name, `its "${tag}" table is missing or short`);
      }
    }
    if (!this.hasOutlines && !this.hasColor) throw invalidFont(name, "it has no outlines");
  }

  get isCff(): boolean {
    return this.has("CFF ") || this.has("CFF2");
  }

  get hasOutlines(): boolean {
    return this.isCff || (this.has("glyf") && this.has("loca"));
  }

  get hasColor(): boolean {
    return COLOR_TABLES.some((tag) => this.has(tag));
  }

  has(tag: string): boolean {
    return this.#tables.has(tag);
  }

  bytes(tag: string): Uint8Array | undefined {
    const table = this.#tables.get(tag);
    return table && this.#file.read(table.offset, table.length);
  }

  /** A table, unless it is absent or shorter than `min` bytes. */
  view(tag: string, min = 0): DataView | undefined {
    const bytes = this.bytes(tag);
    return bytes && bytes.length >= min ? viewOf(bytes) : undefined;
  }
}

/** Packs tables as a font for HarfBuzz, which reads neither the checksums nor the search hints. */
export function packSfnt(tables: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const padded = (table: Uint8Array): number => Math.ceil(table.length / 4) * 4;
  let offset = HEADER_BYTES + tables.size * RECORD_BYTES;
  const bytes = new Uint8Array([...tables.values()].reduce((sum, table) => sum + padded(table), offset));
  const view = viewOf(bytes);
  view.setUint32(0, tagNumber(tables.has("glyf") ? TRUETYPE : "OTTO"));
  view.setUint16(4, tables.size);
  [...tables.keys()].sort().forEach((tag, index) => {
    const table = tables.get(tag)!;
    const record = HEADER_BYTES + index * RECORD_BYTES;
    view.setUint32(record, tagNumber(tag));
    view.setUint32(record + 8, offset);
    view.setUint32(record + 12, table.length);
    bytes.set(table, offset);
    offset += padded(table);
  });
  return bytes;
}

/** Packs tables as a font for any reader. The adjustment in its `head` must be zero. */
export function sealSfnt(tables: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const bytes = packSfnt(tables);
  const view = viewOf(bytes);
  const checksum = (start: number, length: number): number => {
    let sum = 0;
    for (let at = start; at < start + length; at += 4) sum = (sum + view.getUint32(at)) >>> 0;
    return sum;
  };
  const depth = Math.floor(Math.log2(tables.size));
  view.setUint16(6, RECORD_BYTES << depth);
  view.setUint16(8, depth);
  view.setUint16(10, RECORD_BYTES * (tables.size - (1 << depth)));
  let head = 0;
  for (let record = HEADER_BYTES; record < HEADER_BYTES + tables.size * RECORD_BYTES; record += RECORD_BYTES) {
    const offset = view.getUint32(record + 8);
    view.setUint32(record + 4, checksum(offset, view.getUint32(record + 12)));
    if (tagAt(view, record) === "head") head = offset;
  }
  view.setUint32(head + 8, WHOLE_CHECKSUM - checksum(0, bytes.length));
  return bytes;
}
