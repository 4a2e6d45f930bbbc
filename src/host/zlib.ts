// Deflate, both ways. The runtime's own zlib is several times as fast on large data as the one in WebAssembly. But Deno
// is slow to load it, so there only large data gets it, and a browser has none.
import { joinBytes } from "../base/bytes.ts";
import { yieldIfBusy } from "./event-loop.ts";
import { builtin, isBrowser, node } from "./runtime.ts";
import { FLUSH, type Outcome, runZlib } from "./zlib-wasm.ts";

/** In unpacked bytes: what WebAssembly does in a few milliseconds. */
const SMALL = { deflate: 2 ** 16, inflate: 2 ** 21 };
/** About ten milliseconds' work. */
const PART_BYTES = 2 ** 18;
/** Less than this takes longer to hand to a stream than to deflate. */
export const STREAMED_FROM = 2 ** 16;
/** About what text and drawings unpack by. One chunk then holds all, and nothing is copied. */
const TYPICAL_RATIO = 6;

export interface DeflateOptions {
  /** Gives only the deflate blocks, and not a zlib stream. */
  readonly isRaw?: boolean;
  readonly level?: number;
  /** Ends on a whole byte without ending the stream, so that more blocks can follow. */
  readonly staysOpen?: boolean;
}

export function deflateSync(bytes: Uint8Array, options: DeflateOptions = {}): Uint8Array {
  const { isRaw = false, level = 6, staysOpen } = options;
  const flush = staysOpen ? FLUSH.sync : FLUSH.finish;
  if (isBrowser || (!node && bytes.length < SMALL.deflate)) {
    return runZlib(bytes, { direction: "deflate", isRaw, level, flush }).bytes;
  }
  // Clearing tables that are larger than the data would take much of the time.
  const windowBits = Math.max(10, Math.min(15, Math.ceil(Math.log2(bytes.length))));
  // Each call takes a fresh chunk, which is garbage afterwards.
  const chunkSize = Math.max(2 ** 12, bytes.length >> 3);
  const settings = { level, windowBits, memLevel: windowBits - 7, chunkSize, finishFlush: flush };
  return new Uint8Array(builtin("node:zlib")[isRaw ? "deflateRawSync" : "deflateSync"](bytes, settings));
}

/** It does not hold the event loop. Deno's zlib works on the main thread, even when it takes a callback. */
export async function deflate(bytes: Uint8Array, { isRaw = false, level = 6 } = {}): Promise<Uint8Array> {
  if (isBrowser || bytes.length < STREAMED_FROM) return deflateSync(bytes, { isRaw, level });
  const stream = builtin("node:zlib")[isRaw ? "createDeflateRaw" : "createDeflate"]({
    level,
    chunkSize: STREAMED_FROM,
  });
  const parts: Uint8Array[] = [];
  const ended = new Promise((resolve, reject) => {
    stream.on("data", (part) => parts.push(part)).on("end", resolve).on("error", reject);
  });
  for (let start = 0; start < bytes.length; start += PART_BYTES) {
    await yieldIfBusy();
    await Promise.race([new Promise((done) => stream.write(bytes.subarray(start, start + PART_BYTES), done)), ended]);
  }
  stream.end();
  await ended;
  return joinBytes(parts);
}

/** Unpacks deflate blocks, or a zlib stream, into at most `max` bytes. Damaged data gives what came before the damage. */
export function inflate(bytes: Uint8Array, { isRaw, max }: { isRaw: boolean; max: number }): Outcome {
  const inWasm = (max: number): Outcome => runZlib(bytes, { direction: "inflate", isRaw, max });
  if (isBrowser) return inWasm(max);
  if (!node && bytes.length * TYPICAL_RATIO < SMALL.inflate) {
    const small = inWasm(Math.min(max, SMALL.inflate));
    if (small.end !== "too-large") return small;
  }
  try {
    const chunkSize = Math.max(2 ** 14, Math.min(2 ** 22, bytes.length * TYPICAL_RATIO));
    const whole = builtin("node:zlib")[isRaw ? "inflateRawSync" : "inflateSync"](bytes, {
      maxOutputLength: max,
      chunkSize,
    });
    return { bytes: new Uint8Array(whole.buffer, whole.byteOffset, whole.length), end: "whole" };
  } catch (error) {
    // The runtime's own gives nothing of data that is damaged or cut short.
    const isTooLarge = (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE";
    return isTooLarge ? { bytes: new Uint8Array(), end: "too-large" } : inWasm(max);
  }
}

/** For data whose length is known. @throws {Error} If it is not whole, or is longer. */
export function inflateWhole(bytes: Uint8Array, options: Parameters<typeof inflate>[1]): Uint8Array {
  const outcome = inflate(bytes, options);
  if (outcome.end !== "whole") throw new Error("its compressed data is damaged");
  return outcome.bytes;
}
