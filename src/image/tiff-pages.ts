// Cuts a TIFF of several pages, such as a fax, into files of one page each. Each can then be decoded and stored alone.
import { joinBytes, viewOf } from "../base/bytes.ts";
import { damagedImage } from "./content.ts";

interface Entry {
  readonly type: number;
  readonly count: number;
  readonly data: Uint8Array;
}

/** A page's entries, by their tags. */
export type Directory = ReadonlyMap<number, Entry>;

const SUBFILE_TYPE = 254;
/** The bits of a subfile type that mark a thumbnail and a mask. */
const NOT_A_PAGE = 0b101;
/** The tags that say where data lies, each with the tag of its lengths: strips, tiles and an old JPEG. */
const DATA_TAGS = [[273, 279], [324, 325], [513, 514]];
/** Tags that point to other directories. */
const POINTER_TAGS = [330, 400, 34665, 34853, 40965];
/** The tables of an old JPEG, which have no lengths, each with its maximum size in bytes. */
const TABLE_TAGS = [[519, 64], [520, 272], [521, 272]];
/** The ranges of the tags that say how to decode the pixels, and that of the colour profile. */
// deno-fmt-ignore
const DECODING_TAGS = [
  [254, 266], [273, 284], [290, 301], [317, 325], [332, 332], [338, 347], [512, 532], [34675, 34675],
];
/** The bytes of one value, by its type. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const LONG = 4;
const LAST_CLASSIC_TYPE = 12;
const BIG_TIFF = 43;
const HEADER_SIZE = 8;
const ENTRY_SIZE = 12;

export class TiffFile {
  readonly #bytes: Uint8Array;
  readonly #name: string;
  readonly #isLittle: boolean;
  /** The bytes of an offset. */
  readonly #word: number;

  constructor(bytes: Uint8Array, name: string) {
    this.#bytes = bytes;
    this.#name = name;
    this.#isLittle = bytes[0] === "I".charCodeAt(0);
    this.#word = this.#number(this.#part(2, 2)) === BIG_TIFF ? 8 : 4;
  }

  /** @throws {InputError} If the chain of pages leads out of the file. */
  *pages(): Generator<Directory> {
    const word = this.#word;
    const countSize = word === 8 ? 8 : 2;
    const entrySize = 4 + 2 * word;
    const seen = new Set<number>();
    for (let at = this.#number(this.#part(word, word)); at !== 0 && !seen.has(at);) {
      const entries = this.#part(at + countSize, this.#number(this.#part(at, countSize)) * entrySize);
      const directory = new Map<number, Entry>();
      for (let from = 0; from < entries.length; from += entrySize) this.#addEntry(directory, entries.subarray(from));
      if (seen.size === 0 || !(this.#numbers(directory.get(SUBFILE_TYPE))[0] & NOT_A_PAGE)) yield directory;
      seen.add(at);
      const next = at + countSize + entries.length;
      // Some writers end the file without the last link.
      at = this.#number(this.#bytes.subarray(next, next + word));
    }
  }

  /** The first page, with only the tags that decoding needs. Data that is cut short stays so. */
  bareFirstPage(): Uint8Array {
    const [page = []] = this.pages();
    const needed = [...page].filter(([tag]) => DECODING_TAGS.some(([first, last]) => first <= tag && tag <= last));
    return this.extract(new Map(needed), (start, length = Infinity) => this.#bytes.subarray(start, start + length));
  }

  /** A classic TIFF with only this page. */
  extract(
    page: Directory,
    read = (start: number, length: number): Uint8Array => this.#part(start, length),
  ): Uint8Array {
    const parts: Uint8Array[] = [];
    let length = HEADER_SIZE;
    const append = (part: Uint8Array): number => {
      parts.push(part, new Uint8Array(part.length % 2));
      length += part.length + part.length % 2;
      return length - part.length - part.length % 2;
    };
    const entries = new Map(page);
    const setNumbers = (tag: number, numbers: readonly number[]): void =>
      void entries.set(tag, { type: LONG, count: numbers.length, data: this.#encode(4, numbers) });
    for (const [startsTag, lengthsTag] of DATA_TAGS.filter(([tag]) => page.has(tag))) {
      const lengths = this.#numbers(page.get(lengthsTag));
      const data = this.#numbers(page.get(startsTag)).map((start, index) => read(start, lengths[index]));
      setNumbers(startsTag, data.map(append));
      setNumbers(lengthsTag, data.map(({ length }) => length));
    }
    for (const [tag, size] of TABLE_TAGS.filter(([tag]) => page.has(tag))) {
      setNumbers(tag, this.#numbers(page.get(tag)).map((start) => append(this.#bytes.subarray(start, start + size))));
    }
    const kept = [...entries].filter(([tag, { type }]) => type <= LAST_CLASSIC_TYPE && !POINTER_TAGS.includes(tag));
    const table = new Uint8Array(2 + kept.length * ENTRY_SIZE + 4);
    table.set(this.#encode(2, [kept.length]));
    kept.forEach(([tag, { type, count, data }], index) => {
      const value = data.length <= 4 ? data : this.#encode(4, [append(data)]);
      table.set(joinBytes([this.#encode(2, [tag, type]), this.#encode(4, [count]), value]), 2 + index * ENTRY_SIZE);
    });
    if (length > this.#bytes.length * 2) throw damagedImage(this.#name, "the parts of a page overlap");
    const header = [this.#part(0, 2), this.#encode(2, [BIG_TIFF - 1]), this.#encode(4, [append(table)])];
    return joinBytes([...header, ...parts]);
  }

  #addEntry(directory: Map<number, Entry>, entry: Uint8Array): void {
    const word = this.#word;
    const type = this.#number(entry.subarray(2, 4));
    const count = this.#number(entry.subarray(4, 4 + word));
    const value = entry.subarray(4 + word, 4 + 2 * word);
    const size = count * (TYPE_SIZES[type] ?? 0);
    const start = this.#number(value);
    const data = size <= word ? value.subarray(0, size) : this.#bytes.subarray(start, start + size);
    // The decoder says so if it needed an entry that is broken.
    if (size > 0 && data.length === size) directory.set(this.#number(entry.subarray(0, 2)), { type, count, data });
  }

  #part(start: number, length: number): Uint8Array {
    if (!(start + length <= this.#bytes.length)) throw damagedImage(this.#name, "a page lies past its end");
    return this.#bytes.subarray(start, start + length);
  }

  #number(bytes: Uint8Array): number {
    const add = (sum: number, byte: number): number => sum * 256 + byte;
    return this.#isLittle ? bytes.reduceRight(add, 0) : bytes.reduce(add, 0);
  }

  #numbers(entry: Entry | undefined): number[] {
    if (!entry) return [];
    const size = TYPE_SIZES[entry.type];
    return Array.from(
      { length: entry.count },
      (_, at) => this.#number(entry.data.subarray(at * size, (at + 1) * size)),
    );
  }

  #encode(size: 2 | 4, values: readonly number[]): Uint8Array {
    const bytes = new Uint8Array(size * values.length);
    const view = viewOf(bytes);
    values.forEach((value, at) => view[size === 2 ? "setUint16" : "setUint32"](at * size, value, this.#isLittle));
    return bytes;
  }
}
