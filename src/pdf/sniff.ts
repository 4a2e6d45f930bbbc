import { latin1Text } from "../base/bytes.ts";

/** Readers allow some junk before the header. Text that only mentions one has no object after it. */
export function isPdf(head: Uint8Array): boolean {
  return /^%PDF-\d|^[^]{0,1024}?%PDF-\d\.\d[^]{0,100}?\d 0 obj/.test(latin1Text(head.subarray(0, 1200)));
}
