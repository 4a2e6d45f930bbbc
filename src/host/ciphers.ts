// What locks a PDF. A browser's own calls lack MD5 and must be awaited, so there a library stands in.
import { joinBytes } from "../base/bytes.ts";
import { builtin, isBrowser } from "./runtime.ts";
import { isShared } from "./shared-memory.ts";
import type { Ciphers } from "./ciphers-in-script.ts";

export type HashName = "md5" | "sha256" | "sha384" | "sha512";

let library: Ciphers | undefined;

/** It must come before the first use of the others. */
export async function loadCiphers(): Promise<void> {
  if (isBrowser) library ??= await (await import("./ciphers-in-script.ts")).startCiphers();
}

export function hash(name: HashName, ...parts: Uint8Array[]): Uint8Array {
  const bytes = joinBytes(parts);
  return library?.[name].init().update(bytes).digest("binary") ??
    new Uint8Array(builtin("node:crypto").createHash(name).update(bytes).digest());
}

/** AES in the mode CBC, on whole blocks and with no padding. */
export function aes(way: "encrypt" | "decrypt", key: Uint8Array, vector: Uint8Array, blocks: Uint8Array): Uint8Array {
  if (library) return library.cbc(key, vector, { disablePadding: true })[way](blocks);
  const create = builtin("node:crypto")[way === "encrypt" ? "createCipheriv" : "createDecipheriv"];
  const cipher = create(`aes-${8 * key.length}-cbc`, key, vector).setAutoPadding(false);
  // A cipher takes no shared memory.
  return joinBytes([cipher.update(isShared(blocks) ? new Uint8Array(blocks) : blocks), cipher.final()]);
}
