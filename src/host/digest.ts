import { crypto, zlib } from "./builtins.ts";

/** Names bytes by their content: their SHA-256, in hexadecimal. */
export function digestOf(bytes: Uint8Array): string {
  return crypto().createHash("sha256").update(bytes).digest("hex");
}

/** The CRC-32 of PNG and ZIP. To checksum in parts, pass the result so far as `previous`. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  // Node's own forgets `previous` when an empty array has no memory behind it.
  return bytes.length === 0 ? previous : zlib().crc32(bytes, previous);
}
