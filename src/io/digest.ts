import { createHash } from "node:crypto";
import zlib from "node:zlib";

let table: Uint32Array | undefined;

/** Names bytes by their content: their SHA-256, in hexadecimal. */
export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** The CRC-32 of PNG and ZIP. To checksum in parts, pass the result so far as `previous`. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  // Node's own forgets `previous` when an empty array has no memory behind it.
  if (bytes.length === 0) return previous;
  return zlib.crc32 ? zlib.crc32(bytes, previous) : crc32ByTable(bytes, previous);
}

/** `crc32` for Node before 20.15, whose zlib does not offer it. */
export function crc32ByTable(bytes: Uint8Array, previous = 0): number {
  const remainders = table ??= Uint32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
    return value;
  });
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}
