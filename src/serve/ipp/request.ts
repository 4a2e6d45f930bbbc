// Reads a request's attributes as they arrive, and leaves its document as a stream.
import { pipeline, Readable } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { joinBytes } from "../../base/bytes.ts";
import { AttributeReader } from "../../send/ipp/attribute-reader.ts";
import { splitMessage } from "../../send/ipp/codec.ts";
import { type Attributes, Group, groupOf, type IppMessage } from "../../send/ipp/message.ts";
import { Status } from "../../send/ipp/status.ts";

/** A real request's attributes have a few hundred bytes. */
const MAX_ATTRIBUTE_BYTES = 2 ** 16;
const HEADER_BYTES = 8;
const FIRST_VALUE_TAG = 0x10;

export const COMPRESSIONS: readonly string[] = ["none", "gzip", "deflate"];

/** The answer to a request that is not carried out. */
export class Refusal extends Error {
  constructor(readonly status: number, message: string, readonly unsupported: Attributes = new Map()) {
    super(message);
  }
}

export interface IppRequest {
  readonly message: IppMessage;
  readonly operation: AttributeReader;
  readonly document: AsyncIterable<Uint8Array>;
}

/**
 * It never closes `body`, since the answer goes out over the same connection.
 *
 * @throws {Refusal} If the bytes are not a message of IPP.
 */
export async function readRequest(body: AsyncIterator<Uint8Array>): Promise<IppRequest> {
  let bytes: Uint8Array = new Uint8Array();
  const need = async (count: number): Promise<void> => {
    if (count > MAX_ATTRIBUTE_BYTES) throw new Refusal(Status.tooLarge, "The request's attributes are too long.");
    const parts = [bytes];
    for (let size = bytes.length; size < count; size += parts.at(-1)!.length) {
      const { done, value } = await body.next();
      if (done) throw new Refusal(Status.badRequest, "The request is cut short.");
      parts.push(value);
    }
    bytes = joinBytes(parts);
  };
  // The lengths of its fields lead to its end.
  let at = HEADER_BYTES;
  for (let tag = 0; tag !== Group.end;) {
    if (at >= Math.min(bytes.length, MAX_ATTRIBUTE_BYTES)) await need(at + 1);
    tag = bytes[at++];
    for (let field = 0; field < 2 && tag >= FIRST_VALUE_TAG; field++) {
      if (at + 2 > bytes.length) await need(at + 2);
      at += 2 + (bytes[at] << 8 | bytes[at + 1]);
    }
  }
  const message = decoded(bytes.subarray(0, at));
  async function* document(): AsyncGenerator<Uint8Array> {
    if (at < bytes.length) yield bytes.subarray(at);
    for (let next = await body.next(); !next.done; next = await body.next()) yield next.value;
  }
  return { message, operation: new AttributeReader(groupOf(message, Group.operation)), document: document() };
}

function decoded(bytes: Uint8Array): IppMessage {
  try {
    // The codec would take an unknown version for another protocol, and that has an answer of its own.
    const { message } = splitMessage(joinBytes([Uint8Array.of(2), bytes.subarray(1)]));
    return { ...message, version: [bytes[0], bytes[1]] };
  } catch {
    throw new Refusal(Status.badRequest, "The request's attributes cannot be read.");
  }
}

/** @throws {Refusal} Unless it starts as RFC 8011 has every request start. */
export function checkRequest({ message: { version, requestId, groups }, operation }: IppRequest): void {
  if (version[0] < 1 || version[0] > 2) throw new Refusal(Status.versionNotSupported, "It takes IPP 1.1 and 2.0.");
  if (requestId <= 0) throw new Refusal(Status.badRequest, "The request-id must be above 0.");
  const [first, second] = groups[0]?.tag === Group.operation ? groups[0].attributes.keys() : [];
  if (first !== "attributes-charset" || second !== "attributes-natural-language") {
    throw new Refusal(Status.badRequest, "A request starts with attributes-charset and attributes-natural-language.");
  }
  if (!/^(utf-8|us-ascii)$/i.test(operation.text(first) ?? "")) {
    throw new Refusal(Status.charsetNotSupported, "The attributes-charset must be utf-8.");
  }
  if ((operation.text("printer-uri") ?? operation.text("job-uri")) === undefined) {
    throw new Refusal(Status.badRequest, "The request has no printer-uri.");
  }
}

/** @throws {Refusal} If it does not unpack, or has over `maxBytes` once it has. */
export async function* unpackedDocument(
  { operation, document }: IppRequest,
  maxBytes: number,
): AsyncGenerator<Uint8Array> {
  const [compression = "none"] = operation.keywords("compression");
  const unpacker = compression === "gzip" ? createGunzip() : compression === "deflate" ? createInflateRaw() : undefined;
  async function* counted(parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const part of parts) {
      bytes += part.length;
      if (bytes > maxBytes) throw new Refusal(Status.tooLarge, `The document has over ${maxBytes} bytes.`);
      yield part;
    }
  }
  try {
    yield* counted(unpacker ? pipeline(Readable.from(counted(document)), unpacker, () => {}) : document);
  } catch (error) {
    const isDamaged = /^Z_/.test((error as { code?: string }).code ?? "");
    throw isDamaged ? new Refusal(Status.compressionError, `The document is not whole ${compression}.`) : error;
  }
}
