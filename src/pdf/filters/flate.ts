import { Inflated } from "../../../assembly/pdf/layout.ts";
import { jobLimits } from "../../base/limits.ts";
import { inflate as inflateLarge } from "../../host/zlib.ts";
import { isSpace } from "../file/lexer.ts";
import { pdfKernel } from "../kernel.ts";
import { swellingError, type Unpacked } from "./simple.ts";

const HEADER_BYTES = 2;
/** In bytes. More than this repays the loading of the runtime's own zlib, and would swell the kernel. */
const SMALL = { packed: 2 ** 20, unpacked: 2 ** 23 };
const ENDS = {
  [Inflated.Whole]: "whole",
  [Inflated.Cut]: "cut",
  [Inflated.Damaged]: "damaged",
  [Inflated.TooLarge]: "too-large",
} as const;

/** The header and the checksum are passed over, as other readers do, since writers get them wrong. */
export function inflate(given: Uint8Array, max = jobLimits().unpackedBytes): Unpacked {
  const start = given.findIndex((byte) => !isSpace(byte));
  if (start < 0) return { bytes: new Uint8Array(), isWhole: true };
  const body = given.subarray(start + HEADER_BYTES);
  const { bytes, end } = inflateSmall(body, max) ?? inflateLarge(body, { isRaw: true, max });
  if (end === "too-large") throw swellingError(max);
  // Some writers flush their data and never finish it.
  return { bytes, isWhole: end === "whole" || (end === "cut" && body.subarray(-12).join().includes("0,0,255,255")) };
}

function inflateSmall(body: Uint8Array, max: number): ReturnType<typeof inflateLarge> | undefined {
  if (body.length > SMALL.packed) return undefined;
  const kernel = pdfKernel();
  const { calls } = kernel;
  kernel.put(body, calls.packedSpace(body.length));
  const end = ENDS[calls.inflate(Math.min(max, SMALL.unpacked))];
  if (end === "too-large") return max > SMALL.unpacked ? undefined : { bytes: new Uint8Array(), end };
  return { bytes: kernel.bytes(calls.inflatedStart(), calls.inflatedLength()).slice(), end };
}
