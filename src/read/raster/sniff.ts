import { latin1Text } from "../../base/bytes.ts";

/** CUPS raster has three versions, in either order of bytes. PWG Raster is its second. */
const SIGNATURE = /^(UNIRAST\0|(RaS[t23]|[t23]SaR).*\0)/s;

/** A text may start with the same four letters, but has no zero byte where a header's first field ends. */
export function isRaster(head: Uint8Array): boolean {
  return SIGNATURE.test(latin1Text(head.subarray(0, 68)));
}
