// Unpacks web fonts.
import { LimitError, messageOf } from "../base/errors.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import { invalidFont, packSfnt, tagAt } from "./sfnt.ts";
import { viewOf } from "../base/bytes.ts";
import { inflateWhole } from "../host/zlib.ts";

const HEADER_BYTES = 44;
const RECORD_BYTES = 20;

export async function unpackWoff(bytes: Uint8Array, name: string): Promise<Uint8Array> {
  const view = viewOf(bytes);
  if (bytes.length < HEADER_BYTES || view.getUint32(8) > bytes.length) {
    throw invalidFont(name, `it is cut short, at ${bytes.length} bytes`);
  }
  try {
    checkSize(view.getUint32(16), name);
    if (tagAt(view, 0) === "wOFF") return unpackTables(bytes, name);
    const { default: decompress } = await import("npm:woff2-encoder@2.0.0/decompress");
    return await decompress(bytes);
  } catch (error) {
    throw error instanceof LimitError ? error : invalidFont(name, `it cannot be unpacked (${messageOf(error)})`);
  }
}

function checkSize(size: number, name: string): void {
  if (size > jobLimits().unpackedBytes) throw limitError("unpackedBytes", `The font ${name} unpacks to ${size} bytes`);
}

/** The first version has each table deflated on its own. */
function unpackTables(bytes: Uint8Array, name: string): Uint8Array {
  const view = viewOf(bytes);
  const tables = new Map<string, Uint8Array>();
  let total = 0;
  for (let index = 0, at = HEADER_BYTES; index < view.getUint16(12); index++, at += RECORD_BYTES) {
    const [offset, stored, length] = [4, 8, 12].map((field) => view.getUint32(at + field));
    const data = bytes.subarray(offset, offset + stored);
    total += length;
    checkSize(total, name);
    tables.set(tagAt(view, at), stored < length ? inflateWhole(data, { isRaw: false, max: length }) : data);
  }
  return packSfnt(tables);
}
