import { zlib } from "../../host/builtins.ts";
import { limits } from "../../base/limits.ts";
import { isSpace } from "../file/lexer.ts";
import { spend, STEPS } from "../file/meter.ts";
import { swellingError, type Unpacked } from "./simple.ts";

const HEADER_BYTES = 2;
const MIN_CHUNK = 2 ** 14;
const MAX_CHUNK = 2 ** 22;
/** About what text and drawings unpack by. One chunk then holds all, and nothing is copied. */
const TYPICAL_RATIO = 6;

/** The header and the checksum are passed over, as other readers do, since writers get them wrong. */
export function inflate(bytes: Uint8Array, max = limits.unpackedBytes): Unpacked {
  const start = bytes.findIndex((byte) => !isSpace(byte));
  if (start < 0) return { bytes: new Uint8Array(), isWhole: true };
  const body = bytes.subarray(start + HEADER_BYTES);
  const whole = attempt(body, false, max);
  if (whole) return { bytes: whole, isWhole: true };
  // Some writers flush their data and never finish it.
  const unfinished = attempt(body, true, max);
  if (unfinished) return { bytes: unfinished, isWhole: endsInFlush(body) };
  return { bytes: salvage(body, max), isWhole: false };
}

function endsInFlush(body: Uint8Array): boolean {
  return body.subarray(-12).join().includes("0,0,255,255");
}

/** zlib gives nothing of damaged data, so this looks for the longest start that it takes. */
function salvage(body: Uint8Array, max: number): Uint8Array {
  let best: Uint8Array = new Uint8Array();
  for (let good = 0, bad = body.length; bad - good > 1 + good / 1024;) {
    const middle = Math.ceil((good + bad) / 2);
    const part = attempt(body.subarray(0, middle), true, max);
    spend((part ?? best).length * STEPS.readByte);
    best = part ?? best;
    if (part) good = middle;
    else bad = middle;
  }
  return best;
}

function attempt(body: Uint8Array, mayBeCut: boolean, max: number): Uint8Array | undefined {
  const { inflateRawSync, constants } = zlib();
  try {
    const { buffer, byteOffset, length } = inflateRawSync(body, {
      finishFlush: mayBeCut ? constants.Z_SYNC_FLUSH : constants.Z_FINISH,
      maxOutputLength: max,
      chunkSize: Math.max(MIN_CHUNK, Math.min(MAX_CHUNK, body.length * TYPICAL_RATIO)),
    });
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE") throw swellingError(max);
    return undefined;
  }
}
