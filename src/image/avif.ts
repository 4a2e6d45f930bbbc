// Blanks what an AVIF holds besides its image. Its parts point to one another by their places, so nothing is moved.
import { latin1Text, utf8, viewOf } from "../base/bytes.ts";

interface Box {
  readonly type: string;
  /** Where its four letters are. */
  readonly typeAt: number;
  readonly start: number;
  readonly end: number;
}

const NEEDED_BOXES = ["ftyp", "meta", "mdat", "moov"];
/** The types of the items that hold EXIF and XMP. */
const METADATA_ITEMS = ["Exif", "mime", "uri "];
const IN_FILE = 0;

export function withoutAvifMetadata(given: Uint8Array): Uint8Array {
  const bytes = given.slice();
  const top = boxesIn(bytes, 0, bytes.length);
  for (const { type, typeAt, start, end } of top) {
    if (!NEEDED_BOXES.includes(type)) bytes.fill(0, start, end).set(utf8("free"), typeAt);
  }
  const meta = top.find(({ type }) => type === "meta");
  const parts = meta ? boxesIn(bytes, meta.start + 4, meta.end) : [];
  const [list, places, inline] = ["iinf", "iloc", "idat"].map((name) => parts.find(({ type }) => type === name));
  if (!list || !places) return bytes;
  const unwanted = new Set<number>();
  for (const { start } of boxesIn(bytes, list.start + (bytes[list.start] === 0 ? 6 : 8), list.end)) {
    const read = fieldsFrom(bytes, start + 4);
    const idSize = bytes[start] === 2 ? 2 : 4;
    const typeAt = start + 6 + idSize;
    if (!METADATA_ITEMS.includes(typeOf(bytes, typeAt))) continue;
    unwanted.add(read(idSize));
    // A decoder passes over an item of a type that it does not know.
    bytes.set(utf8("none"), typeAt);
  }
  for (const { item, method, offset, length } of extentsIn(bytes, places)) {
    const start = offset + (method === IN_FILE ? 0 : inline?.start ?? bytes.length);
    if (unwanted.has(item)) bytes.fill(0, start, start + length);
  }
  return bytes;
}

function boxesIn(bytes: Uint8Array, from: number, to: number): Box[] {
  const boxes: Box[] = [];
  for (let at = from; at + 8 <= to;) {
    const stated = viewOf(bytes).getUint32(at);
    const size = stated === 1 ? fieldsFrom(bytes, at + 8)(8) : stated || to - at;
    const start = at + (stated === 1 ? 16 : 8);
    boxes.push({ type: typeOf(bytes, at + 4), typeAt: at + 4, start, end: Math.min(to, at + size) });
    at = Math.max(start, at + size);
  }
  return boxes;
}

function* extentsIn(
  bytes: Uint8Array,
  { start, end }: Box,
): Generator<{ item: number; method: number; offset: number; length: number }> {
  const version = bytes[start];
  const [offsetSize, lengthSize] = [bytes[start + 4] >> 4, bytes[start + 4] & 15];
  const [baseSize, indexSize] = [bytes[start + 5] >> 4, version === 0 ? 0 : bytes[start + 5] & 15];
  const read = fieldsFrom(bytes, start + 6);
  const idSize = version < 2 ? 2 : 4;
  // The counts may be false, and there cannot be more entries than the box has bytes.
  let room = end - start;
  for (let items = read(idSize); items > 0 && room-- > 0; items--) {
    const item = read(idSize);
    const method = version === 0 ? IN_FILE : read(2) & 15;
    read(2);
    const base = read(baseSize);
    for (let extents = read(2); extents > 0 && room-- > 0; extents--) {
      read(indexSize);
      yield { item, method, offset: base + read(offsetSize), length: read(lengthSize) };
    }
  }
}

/** Gives a function that reads the next number, of so many bytes. */
function fieldsFrom(bytes: Uint8Array, start: number): (size: number) => number {
  let at = start;
  return (size) => {
    at += size;
    return bytes.subarray(at - size, at).reduce((sum, byte) => sum * 256 + byte, 0);
  };
}

function typeOf(bytes: Uint8Array, at: number): string {
  return latin1Text(bytes.subarray(at, at + 4));
}
