// The container of a .platen file. docs/picture-format.md describes it.
//
//   signature (8) | version (4) | chunk | chunk | ... | the chunk DONE
//   chunk:  tag (4) | stored length (4) | unpacked length (4) | payload | CRC-32 of the whole file so far (4)
import { InputError } from "../base/errors.ts";
import { deflate, deflateSync, inflateWhole } from "../host/zlib.ts";
import { crc32 } from "../host/digest.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import { latin1Text, utf8, viewOf } from "../base/bytes.ts";

const SIGNATURE = Uint8Array.from("\x89PLATEN\n", (character) => character.charCodeAt(0));
const VERSION = 2;
const FILE_HEADER = 12;
const CHUNK_HEADER = 12;
const CHECKSUM = 4;
const LAST = "DONE";
/** Commands shrink hardly more at higher levels, which take far longer. */
const LEVEL = 3;

/** A payload is facts in JSON, then bytes. */
export interface Payload {
  readonly facts: Readonly<Record<string, unknown>>;
  readonly bytes: Uint8Array;
}

export interface Chunk {
  readonly tag: string;
  unpack(): Payload;
}

export function packPayload({ facts, bytes }: Payload): Uint8Array {
  const json = utf8(JSON.stringify(facts));
  const payload = new Uint8Array(4 + json.length + bytes.length);
  viewOf(payload).setUint32(0, json.length, true);
  payload.set(json, 4);
  payload.set(bytes, 4 + json.length);
  return payload;
}

/** Throws whatever JSON or a short buffer throws. */
export function unpackPayload(payload: Uint8Array): Payload {
  const end = 4 + viewOf(payload).getUint32(0, true);
  const facts = JSON.parse(new TextDecoder().decode(payload.subarray(4, end)));
  if (end > payload.length || typeof facts !== "object" || facts === null) throw new RangeError("It has no facts.");
  return { facts, bytes: payload.subarray(end) };
}

/** Gives the parts of a file, which must be written in the order that they were asked for. */
export class ChunkWriter {
  #checksum = 0;

  header(): Uint8Array {
    const header = new Uint8Array(FILE_HEADER);
    header.set(SIGNATURE);
    viewOf(header).setUint32(SIGNATURE.length, VERSION, true);
    this.#checksum = crc32(header);
    return header;
  }

  chunk(tag: string, payload: Payload, compress = true): Uint8Array {
    const plain = packPayload(payload);
    return this.#frame(tag, plain, compress ? deflateSync(plain, { isRaw: true, level: LEVEL }) : plain);
  }

  /** As `chunk`, but other jobs go on meanwhile. */
  async chunkInTurns(tag: string, payload: Payload, compress = true): Promise<Uint8Array> {
    const plain = packPayload(payload);
    return this.#frame(tag, plain, compress ? await deflate(plain, { isRaw: true, level: LEVEL }) : plain);
  }

  #frame(tag: string, plain: Uint8Array, deflated: Uint8Array): Uint8Array {
    const stored = deflated.length < plain.length ? deflated : plain;
    const chunk = new Uint8Array(CHUNK_HEADER + stored.length + CHECKSUM);
    const view = viewOf(chunk);
    new TextEncoder().encodeInto(tag, chunk);
    view.setUint32(4, stored.length, true);
    view.setUint32(8, plain.length, true);
    chunk.set(stored, CHUNK_HEADER);
    this.#checksum = crc32(chunk.subarray(0, -CHECKSUM), this.#checksum);
    view.setUint32(chunk.length - CHECKSUM, this.#checksum, true);
    return chunk;
  }

  last(): Uint8Array {
    return this.chunk(LAST, { facts: {}, bytes: new Uint8Array() });
  }
}

export function isPictureFile(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, index) => bytes[index] === byte);
}

/** A file that is too short to say has none. */
export function versionOf(file: Uint8Array): number | undefined {
  return file.length < FILE_HEADER ? undefined : viewOf(file).getUint32(SIGNATURE.length, true);
}

/** `name` follows "the picture" in messages, and `why` is a clause. */
export function damagedPicture(name: string, why: string, options?: ErrorOptions): InputError {
  const message = `The picture ${name} is damaged: ${why}. Get a whole copy, or save it again.`;
  return new InputError("invalid-picture", message, options);
}

function newerPicture(name: string, why: string): InputError {
  return new InputError(
    "newer-picture",
    `The picture ${name} is from a newer Platen: ${why}. Update Platen to open it.`,
  );
}

/** Checks the whole file, and lists the chunks whose tags are `known`. */
export function readChunks(file: Uint8Array, name: string, known: readonly string[]): Chunk[] {
  if (!isPictureFile(file)) {
    const message = `The picture ${name} does not start as a .platen file does. Give a file that Platen saved.`;
    throw new InputError("invalid-picture", message);
  }
  const version = versionOf(file);
  if (version === undefined) throw damagedPicture(name, "it is cut short");
  const view = viewOf(file);
  const chunks: Chunk[] = [];
  if (version > VERSION) throw newerPicture(name, `it has format version ${version}, and this one reads ${VERSION}`);
  let checksum = crc32(file.subarray(0, FILE_HEADER));
  for (let at = FILE_HEADER;;) {
    const end = at + CHUNK_HEADER + (at + CHUNK_HEADER <= file.length ? view.getUint32(at + 4, true) : 0);
    if (end + CHECKSUM > file.length) throw damagedPicture(name, "it is cut short");
    checksum = crc32(file.subarray(at, end), checksum);
    if (checksum !== view.getUint32(end, true)) throw damagedPicture(name, `the checksum at byte ${end} is wrong`);
    const tag = latin1Text(file.subarray(at, at + 4));
    const length = view.getUint32(at + 8, true);
    const stored = file.subarray(at + CHUNK_HEADER, end);
    at = end + CHECKSUM;
    if (tag === LAST && at < file.length) throw damagedPicture(name, "other bytes follow its end");
    if (tag === LAST) return chunks;
    if (known.includes(tag)) chunks.push({ tag, unpack: () => unpack(stored, length, name) });
    else if (!/^[a-z]/.test(tag)) throw newerPicture(name, `it needs a part called ${JSON.stringify(tag)}`);
  }
}

function unpack(stored: Uint8Array, length: number, name: string): Payload {
  if (length > stored.length && length > jobLimits().unpackedBytes) {
    throw limitError("unpackedBytes", `Part of the picture ${name} unpacks to ${length} bytes`);
  }
  try {
    const plain = length === stored.length ? stored : inflateWhole(stored, { isRaw: true, max: length });
    if (plain.length !== length) throw new RangeError("It has the wrong length.");
    return unpackPayload(new Uint8Array(plain.buffer, plain.byteOffset, length));
  } catch (cause) {
    throw damagedPicture(name, "a part of it cannot be unpacked", { cause });
  }
}
