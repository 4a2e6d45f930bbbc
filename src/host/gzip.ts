// Gzip, which only a compressed SVG has.
import { builtin } from "./runtime.ts";

/** @throws {Error} If it is damaged, or unpacks to more than `max` bytes or than a string can hold. */
export function gunzip(bytes: Uint8Array, max: number): Uint8Array {
  const maxOutputLength = Math.min(max, builtin("node:buffer").constants.MAX_STRING_LENGTH);
  return builtin("node:zlib").gunzipSync(bytes, { maxOutputLength });
}

/** What the start of such data unpacks to. It is empty if that is damaged. */
export function gunzipStart(head: Uint8Array): Uint8Array {
  const { gunzipSync, constants } = builtin("node:zlib");
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return new Uint8Array();
  }
}
