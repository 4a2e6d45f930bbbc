// Adobe's CMaps, which a PDF only names. They come packed in pdf.js's binary form.
import { hasModule, readAsset } from "../../host/assets.ts";
import { firstAtLeast } from "../../text/cmap.ts";

/** Codes of one length, and the CID or the UTF-16 of the first. */
export interface CodeRange {
  readonly low: number;
  readonly high: number;
  readonly length: number;
  readonly target: number | Uint8Array;
}

export interface PredefinedCMap {
  readonly isVertical: boolean;
  /** The name of the one that it builds on. */
  readonly base: string | undefined;
  readonly spaces: readonly { readonly low: Uint8Array; readonly high: Uint8Array }[];
  find(code: number, length?: number): CodeRange | undefined;
}

const enum RecordType {
  CodeSpaces,
  MissingGlyphs,
  Cids,
  CidRanges,
  Texts,
  TextRanges,
  Note = 7,
}

/** Of a record's first byte: each entry starts where the last one ended. */
const IS_SEQUENCE = 0x10;
const CID_BYTES = 2;

/** Each is read once in a thread. */
const known = new Map<string, PredefinedCMap>();

/** It is undefined if Adobe has none of that name. */
export function predefinedCMap(name: string): PredefinedCMap | undefined {
  const asset = `pdfjs-dist/cmaps/${name}.bcmap`;
  if (!known.has(name) && /^[\w-]{1,40}$/.test(name) && hasModule(asset)) known.set(name, unpack(readAsset(asset)));
  return known.get(name);
}

class PackedData {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** The first byte is the highest. */
  fixed(length: number): bigint {
    let value = 0n;
    for (let left = length; left > 0; left--) value = value << 8n | BigInt(this.bytes[this.at++]);
    return value;
  }

  /** Seven bits a byte, and the eighth says that more follow. */
  wide(): bigint {
    let value = 0n;
    do value = value << 7n | BigInt(this.bytes[this.at] & 0x7f); while (this.bytes[this.at++] & 0x80);
    return value;
  }

  number(): number {
    let value = 0;
    do value = value * 128 + (this.bytes[this.at] & 0x7f); while (this.bytes[this.at++] & 0x80);
    return value;
  }

  /** The lowest bit is the sign. */
  signed(): bigint {
    const value = this.wide();
    return value & 1n ? ~(value >> 1n) : value >> 1n;
  }
}

function unpack(bytes: Uint8Array): PredefinedCMap {
  const data = new PackedData(bytes);
  const isVertical = (bytes[data.at++] & 1) !== 0;
  const spaces: { low: Uint8Array; high: Uint8Array }[] = [];
  /** By the length of their codes. */
  const ranges: CodeRange[][] = [[], [], [], [], []];
  let base: string | undefined;
  while (data.at < bytes.length) {
    const head = bytes[data.at++];
    const type: RecordType = head >> 5;
    if (type === RecordType.Note) {
      const text = Array.from({ length: data.number() }, () => String.fromCharCode(data.number())).join("");
      if (head & 1) base = text;
      continue;
    }
    for (const range of entriesOf(data, type, head)) {
      const { low, high, length } = range;
      if (type === RecordType.CodeSpaces) {
        spaces.push({ low: bytesOf(BigInt(low), length), high: bytesOf(BigInt(high), length) });
      } else if (type !== RecordType.MissingGlyphs) ranges[length].push(range);
    }
  }
  for (const list of ranges) list.sort((a, b) => a.low - b.low);
  const find = (code: number, length = CID_BYTES): CodeRange | undefined => {
    const list = ranges[length];
    const range = list[firstAtLeast(list.length, (at) => list[at].high, code)];
    return range?.low <= code ? range : undefined;
  };
  return { isVertical, base, spaces, find };
}

/** Each entry after a record's first is given by how it differs from the last. */
function* entriesOf(data: PackedData, type: RecordType, head: number): Generator<CodeRange> {
  const size = (head & 15) + 1;
  const isText = type === RecordType.Texts || type === RecordType.TextRanges;
  const isSingle = type === RecordType.Cids || type === RecordType.Texts;
  const isSequence = type >= RecordType.Cids && (head & IS_SEQUENCE) !== 0;
  const length = isText ? CID_BYTES : size;
  for (let index = 0, count = data.number(), high = 0, target = 0n; index < count; index++) {
    const low = index === 0
      ? Number(data.fixed(length))
      : (high + 1 + (isSequence ? 0 : data.number())) % 256 ** length;
    high = isSingle ? low : low + data.number();
    if (isSingle && index > 0) target += 1n + data.signed();
    else if (type !== RecordType.CodeSpaces) target = isText ? data.fixed(size) : data.wide();
    yield { low, high, length, target: isText ? bytesOf(target, size) : Number(target) };
  }
}

function bytesOf(value: bigint, length: number): Uint8Array {
  return new Uint8Array(length).map((_, at) => Number(value >> BigInt(8 * (length - 1 - at)) & 0xffn));
}
