import { limits } from "../../base/limits.ts";
import { inflate as inflateBlocks } from "../../host/zlib.ts";
import { isSpace } from "../file/lexer.ts";
import { swellingError, type Unpacked } from "./simple.ts";

const HEADER_BYTES = 2;

/** The header and the checksum are passed over, as other readers do, since writers get them wrong. */
export function inflate(given: Uint8Array, max = limits.unpackedBytes): Unpacked {
  const start = given.findIndex((byte) => !isSpace(byte));
  if (start < 0) return { bytes: new Uint8Array(), isWhole: true };
  const body = given.subarray(start + HEADER_BYTES);
  const { bytes, end } = inflateBlocks(body, { isRaw: true, max });
  if (end === "too-large") throw swellingError(max);
  // Some writers flush their data and never finish it.
  return { bytes, isWhole: end === "whole" || (end === "cut" && body.subarray(-12).join().includes("0,0,255,255")) };
}
