// Checksums. The runtime's own are faster, but Deno is slow to load them, so there the first bytes do without.
import { toHex } from "../base/bytes.ts";
import { builtin, deno, isBrowser } from "./runtime.ts";

/** In bytes: what a script gets through in the time that the loading takes. */
let scriptBudget = isBrowser ? Infinity : deno ? 2 ** 21 : -1;
let sha256: ((bytes: Uint8Array) => Uint8Array) | undefined;
let crcTable: Int32Array | undefined;

function staysInScript({ length }: Uint8Array): boolean {
  scriptBudget -= length;
  return scriptBudget >= 0;
}

export function provideSha256(inScript: NonNullable<typeof sha256>): void {
  sha256 = inScript;
}

/** Names bytes by their content: their SHA-256, in hexadecimal. */
export function digestOf(bytes: Uint8Array): string {
  if (sha256 && staysInScript(bytes)) return toHex(sha256(bytes));
  return builtin("node:crypto").createHash("sha256").update(bytes).digest("hex");
}

/** The CRC-32 of PNG and ZIP. To checksum in parts, pass the result so far as `previous`. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  // Node's own forgets `previous` when an empty array has no memory behind it.
  if (!staysInScript(bytes) && bytes.length > 0) return builtin("node:zlib").crc32(bytes, previous);
  crcTable ??= new Int32Array(256).map((_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = ~previous;
  for (let at = 0; at < bytes.length; at++) crc = crc >>> 8 ^ crcTable[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
