// zlib as WebAssembly. It starts in a tenth of the time that Deno takes to load its own, and a browser has no other that
// need not be awaited. The package's wrapper has only streams, so the module is driven directly.
import { joinBytes } from "../base/bytes.ts";
import { readAsset } from "./assets.ts";

type Direction = "inflate" | "deflate";
type Calls =
  & Record<`${Direction}_${"new" | "init" | "init_raw" | "process" | "last_consumed" | "end"}`, CFunction>
  & Record<"malloc" | "_initialize", CFunction>
  & { readonly memory: WebAssembly.Memory };
type CFunction = (...values: number[]) => number;

/** zlib's own numbers. */
export const FLUSH = { none: 0, sync: 2, finish: 4 } as const;
const STATUS = { ok: 0, end: 1, needsMore: -5 };
const WINDOW_BYTES = 2 ** 16;

export interface Pass {
  readonly direction: Direction;
  readonly isRaw: boolean;
  readonly level?: number;
  /** What follows the last byte. */
  readonly flush?: number;
  /** It stops once it has made more bytes than this. */
  readonly max?: number;
}

export interface Outcome {
  /** All that came before the end, whichever that was. */
  readonly bytes: Uint8Array;
  readonly end: "whole" | "cut" | "damaged" | "too-large";
}

let zlib: { calls: Calls; input: number; output: number } | undefined;

function start(): NonNullable<typeof zlib> {
  const module = new WebAssembly.Module(readAsset("zlib-streams/dist/zlib-streams.wasm"));
  const calls = new WebAssembly.Instance(module).exports as unknown as Calls;
  calls._initialize();
  return { calls, input: calls.malloc(WINDOW_BYTES), output: calls.malloc(WINDOW_BYTES) };
}

export function runZlib(bytes: Uint8Array, { direction, isRaw, level = 0, flush = 0, max = Infinity }: Pass): Outcome {
  zlib ??= start();
  const { calls, input, output } = zlib;
  const stream = calls[`${direction}_new`]();
  calls[`${direction}_${isRaw ? "init_raw" : "init"}`](stream, level);
  const parts: Uint8Array[] = [];
  let end: Outcome["end"] | undefined;
  for (let at = 0, made = 0; !end;) {
    const part = bytes.subarray(at, at + WINDOW_BYTES);
    new Uint8Array(calls.memory.buffer).set(part, input);
    const ending = at + part.length === bytes.length ? flush : FLUSH.none;
    const result = calls[`${direction}_process`](stream, input, part.length, output, WINDOW_BYTES, ending);
    // The highest byte is the status, and the others count the output.
    const [status, length] = [result >> 24, result & 0xffffff];
    parts.push(new Uint8Array(calls.memory.buffer, output, length).slice());
    at += calls[`${direction}_last_consumed`](stream);
    made += length;
    if (made > max) end = "too-large";
    else if (status === STATUS.end) end = "whole";
    else if (status !== STATUS.ok && status !== STATUS.needsMore) end = "damaged";
    else if (at === bytes.length && length < WINDOW_BYTES) end = "cut";
  }
  calls[`${direction}_end`](stream);
  return { bytes: parts.length === 1 ? parts[0] : joinBytes(parts), end };
}
