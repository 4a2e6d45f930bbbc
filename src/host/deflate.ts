// Deflating that does not hold the event loop. Deno's zlib works on the main thread, even when it takes a callback.
import { once } from "node:events";
import { zlib } from "./builtins.ts";
import { yieldIfBusy } from "./event-loop.ts";
import { joinBytes } from "./streams.ts";

/** About ten milliseconds' work. */
const PART_BYTES = 2 ** 18;
/** Less than this takes longer to hand to a stream than to deflate. */
export const STREAMED_FROM = 2 ** 16;

/** A zlib stream, or with `isRaw` only its deflate blocks. */
export async function deflate(bytes: Uint8Array, { isRaw = false, level = 6 } = {}): Promise<Uint8Array> {
  if (bytes.length < STREAMED_FROM) {
    // Clearing tables that are larger than the data would take much of the time.
    const windowBits = Math.max(10, Math.min(15, Math.ceil(Math.log2(bytes.length))));
    return zlib()[isRaw ? "deflateRawSync" : "deflateSync"](bytes, { level, windowBits, memLevel: windowBits - 7 });
  }
  const stream = zlib()[isRaw ? "createDeflateRaw" : "createDeflate"]({ level, chunkSize: STREAMED_FROM });
  const parts: Uint8Array[] = [];
  const ended = once(stream.on("data", (part) => parts.push(part)), "end");
  for (let start = 0; start < bytes.length; start += PART_BYTES) {
    await yieldIfBusy();
    await Promise.race([new Promise((done) => stream.write(bytes.subarray(start, start + PART_BYTES), done)), ended]);
  }
  stream.end();
  await ended;
  return joinBytes(parts);
}
