// Reads a PDF's objects as they are asked for.
import type { PartialFile } from "../../host/partial-file.ts";
import { BoundedCache } from "../../base/cache.ts";
import { decodeStream } from "../filters/decode.ts";
import { Damage, isDamage } from "../problems.ts";
import { findText, lexAt } from "./bytes.ts";
import { type CrossReference, type ObjectReader, type Place, readCrossReference } from "./cross-reference.ts";
import { END, Lexer, type Token, WORD } from "./lexer.ts";
import { allowFor, spend, STEPS } from "./meter.ts";
import { Dict, type Entry, Ref, resolve, Stream, type Value } from "./objects.ts";
import { findLandmarks } from "./scan.ts";
import { type Lock, Security } from "./security.ts";
import { indexOfText } from "../../base/bytes.ts";

/** The objects that are packed into one stream. */
interface Container {
  readonly bytes: Uint8Array;
  readonly offsets: Map<number, number>;
}

const HEADER_REACH = 1024;
/** Of the objects' syntax. Parsed, they take some ten times as much. */
const CACHED_OBJECT_BYTES = 2 * 2 ** 20;
const CACHED_CONTAINER_BYTES = 8 * 2 ** 20;
/** Objects that are needed to read one another, such as a stream and its length. */
const MAX_CHAIN = 32;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;

export class PdfReader implements ObjectReader {
  readonly #file: PartialFile;
  readonly #password: string;
  #objects = new BoundedCache<number, Value>(CACHED_OBJECT_BYTES);
  #containers = new BoundedCache<number, Container>(CACHED_CONTAINER_BYTES);
  /** The objects that are being read. */
  readonly #pending = new Set<number>();
  #table: CrossReference | undefined;
  #security: Security | undefined;
  #isRebuilt = false;
  #lastLength = 0;

  /**
   * @throws {Damage} If it has no catalogue.
   * @throws {Locked} If the password does not open it.
   */
  constructor(file: PartialFile, password = "") {
    this.#file = metered(fromHeader(file));
    this.#password = password;
    try {
      this.#use(readCrossReference(this.#file, this));
    } catch (error) {
      if (!isDamage(error)) throw error;
    }
    if (!this.#table?.trailer.dict("Root")?.dict("Pages")) this.rebuild();
    if (!this.trailer.dict("Root")) throw new Damage("it has no catalogue");
  }

  get trailer(): Dict {
    return this.#table!.trailer;
  }

  get catalog(): Dict {
    return this.trailer.dict("Root") ?? new Dict();
  }

  get isEncrypted(): boolean {
    return this.#security !== undefined;
  }

  get lock(): Lock | undefined {
    return this.#security?.lock;
  }

  /** Whether its tables have proved wrong. */
  get isRebuilt(): boolean {
    return this.#isRebuilt;
  }

  /** It is null if the object is missing, or cannot be read. */
  object(number: number): Value {
    allowFor(this.#file);
    const known = this.#objects.get(number);
    if (known !== undefined) return known;
    if (!this.#table || this.#pending.has(number) || this.#pending.size > MAX_CHAIN) return null;
    this.#pending.add(number);
    try {
      const value = this.#load(number);
      return this.#objects.set(number, value, this.#lastLength);
    } catch (error) {
      if (!isDamage(error)) throw error;
    } finally {
      this.#pending.delete(number);
    }
    return this.rebuild() ? this.object(number) : null;
  }

  objectAt(offset: number, wanted?: number): Value {
    return resolve(lexAt(this.#file, offset, (lexer): Entry => {
      const number = lexer.next();
      const generation = lexer.next();
      const isObject = typeof number === "number" && typeof generation === "number" && lexer.takeWord("obj");
      if (!isObject || number !== (wanted ?? number)) throw new Damage(`object ${wanted} is not where it should be`);
      const security = this.#security;
      const decrypt = security && ((string: Uint8Array) => security.decryptString(string, number, generation));
      lexer.owner = { number, source: this, decrypt };
      const value = valueOf(lexer.next());
      this.#lastLength = lexer.at;
      spend(lexer.at * STEPS.scannedByte);
      if (!(value instanceof Dict) || !lexer.takeWord("stream")) return value;
      const start = offset + dataStart(lexer);
      return new Stream(value.entries, value.id, () => {
        const data = this.#dataAt(start, value.number("Length"));
        return security ? security.decryptStream(data, value, number, generation) : data;
      });
    }));
  }

  /** Makes the tables anew from the objects themselves. It says whether it did, which is only once. */
  rebuild(): boolean {
    if (this.#isRebuilt) return false;
    const [table, security] = [this.#table, this.#security];
    this.#isRebuilt = true;
    try {
      this.#rebuild();
      return true;
    } catch (error) {
      if (isDamage(error)) throw error;
      // Work that was stopped must not leave half a table to the pages that follow.
      [this.#table, this.#security, this.#isRebuilt] = [table, security, false];
      this.#forget();
      throw error;
    }
  }

  #rebuild(): void {
    const { objects, trailers } = findLandmarks(this.#file);
    const places = new Map<number, Place>(objects.map(({ number, offset }) => [number, { offset }]));
    const trailer = new Dict(new Map(this.#table?.trailer.entries));
    const table: CrossReference = { trailer, find: (number) => places.get(number) };
    const ofType = (wanted: string): typeof objects => objects.filter(({ type }) => type === wanted);
    this.#table = table;
    this.#security = undefined;
    this.#forget();
    const found = [
      ...ofType("XRef").map(({ number }) => this.object(number)),
      ...trailers.map((offset) => this.#trailerAt(offset)),
    ];
    for (const dictionary of found.filter((value) => value instanceof Dict)) {
      for (const [key, value] of dictionary.entries) trailer.entries.set(key, value);
    }
    this.#use(table);

    for (const { number: container, offset } of ofType("ObjStm")) {
      for (const number of this.#container(container)?.offsets.keys() ?? []) {
        const place = places.get(number);
        const isLater = typeof place === "object" && "offset" in place && place.offset >= offset;
        if (!isLater) places.set(number, { container });
      }
    }
    this.#forget();
    if (trailer.dict("Root")?.dict("Pages")) return;
    const root = [...places.keys()].findLast((number) => isCatalog(this.object(number)));
    if (root !== undefined) trailer.entries.set("Root", new Ref(root, this));
  }

  #use(table: CrossReference): void {
    this.#table = table;
    const encryption = table.trailer.dict("Encrypt");
    if (!encryption) return;
    const [fileId] = table.trailer.list("ID");
    this.#security = new Security(encryption, fileId instanceof Uint8Array ? fileId : new Uint8Array(), this.#password);
    this.#forget();
  }

  #forget(): void {
    this.#objects = new BoundedCache(CACHED_OBJECT_BYTES);
    this.#containers = new BoundedCache(CACHED_CONTAINER_BYTES);
  }

  #trailerAt(offset: number): Value {
    return lexAt(this.#file, offset, (lexer) => {
      lexer.owner = { number: 0, source: this };
      return resolve(valueOf(lexer.next()));
    });
  }

  #load(number: number): Value {
    const place = this.#table!.find(number);
    this.#lastLength = 0;
    if (place === undefined || place === "free") return null;
    if ("offset" in place) return this.objectAt(place.offset, number);
    const container = this.#container(place.container);
    const offset = container?.offsets.get(number);
    if (!container || offset === undefined) throw new Damage(`object ${number} is missing`);
    const lexer = new Lexer(container.bytes, offset, { number, source: this });
    const value = resolve(valueOf(lexer.next()));
    this.#lastLength = lexer.at - offset;
    spend(this.#lastLength * STEPS.scannedByte);
    return value;
  }

  #container(number: number): Container | undefined {
    const known = this.#containers.get(number);
    if (known) return known;
    const stream = this.object(number);
    if (!(stream instanceof Stream)) return undefined;
    const bytes = decodeStream(stream);
    const first = stream.number("First") ?? 0;
    const lexer = new Lexer(bytes.subarray(0, first));
    const offsets = new Map<number, number>();
    for (let member = lexer.next(); typeof member === "number"; member = lexer.next()) {
      const offset = lexer.next();
      spend(2 * STEPS.parsedValue);
      if (typeof offset === "number" && offset >= 0) offsets.set(member, Math.floor(first + offset));
    }
    return this.#containers.set(number, { bytes, offsets }, bytes.length);
  }

  /** A stated length counts only if the stream ends there. */
  #dataAt(start: number, length: number | undefined): Uint8Array {
    const file = this.#file;
    if (Number.isSafeInteger(length) && length! >= 0 && start + length! < file.size) {
      const after = new Lexer(file.read(start + length!, 32));
      if (after.takeWord("endstream") || after.takeWord("endobj")) return file.read(start, length!);
    }
    let end = findText(file, "endstream", start);
    if (end < 0) end = findText(file, "endobj", start);
    const data = file.read(start, (end < 0 ? file.size : end) - start);
    const withoutLineFeed = data.at(-1) === LINE_FEED ? data.subarray(0, -1) : data;
    return withoutLineFeed.at(-1) === RETURN ? withoutLineFeed.subarray(0, -1) : withoutLineFeed;
  }
}

/** Offsets count from the header, which may follow some junk. */
function fromHeader(file: PartialFile): PartialFile {
  const start = indexOfText(file.read(0, HEADER_REACH + "%PDF-".length), "%PDF-");
  if (start <= 0) return file;
  return { size: file.size - start, read: (offset, length) => file.read(start + offset, length) };
}

function metered(file: PartialFile): PartialFile {
  const whole: PartialFile = {
    size: file.size,
    read(offset, length): Uint8Array {
      allowFor(whole);
      const bytes = file.read(offset, length);
      spend(bytes.length * STEPS.readByte);
      return bytes;
    },
  };
  return whole;
}

function valueOf(token: Token): Entry {
  return token === WORD || token === END ? null : token;
}

/** Past the line end that follows the word "stream". */
function dataStart({ bytes, at }: Lexer): number {
  let end = at;
  while (bytes[end] === 0x20) end++;
  if (bytes[end] === RETURN) return bytes[end + 1] === LINE_FEED ? end + 2 : end + 1;
  return bytes[end] === LINE_FEED ? end + 1 : at;
}

function isCatalog(value: Value): boolean {
  return value instanceof Dict && value.name("Type") === "Catalog" && value.dict("Pages") !== undefined;
}
