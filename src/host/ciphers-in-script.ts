// The libraries that stand in for Node's ciphers. @noble/hashes would do for the second, but it is a peer of
// @exodus/bytes, and Deno then fails to find that within a dynamic import.
import "./sha256-in-script.ts";
import { cbc } from "npm:@noble/ciphers@2.5.0/aes.js";
import { createMD5, createSHA256, createSHA384, createSHA512, type IHasher } from "npm:hash-wasm@4.13.0";

export interface Ciphers extends Record<"md5" | "sha256" | "sha384" | "sha512", IHasher> {
  readonly cbc: typeof cbc;
}

export async function startCiphers(): Promise<Ciphers> {
  const [md5, sha256, sha384, sha512] = await Promise.all([
    createMD5(),
    createSHA256(),
    createSHA384(),
    createSHA512(),
  ]);
  return { cbc, md5, sha256, sha384, sha512 };
}
