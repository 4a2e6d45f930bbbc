// CCITT Group 3 and Group 4, in which scanners and faxes save pages. The kernel unpacks them.
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Dict } from "../file/objects.ts";
import { withPdfKernel } from "../kernel.ts";
import { Damage } from "../problems.ts";

export interface FaxImage {
  /** In rows of `stride` bytes, where 1 is the colour that was asked for. */
  readonly data: Uint8Array;
  readonly stride: number;
  readonly isWhole: boolean;
}

/** So many rows are still in the cache when they are copied out. */
const STRIP_BYTES = 2 ** 17;

export function faxColumns(parameters: Dict): number {
  return Math.max(1, Math.floor(parameters.number("Columns") ?? 1728));
}

/** `marked` is the colour whose bits are set. Most pages have little of one. Rows that are lost have none of it. */
export function decodeFax(bytes: Uint8Array, parameters: Dict, rows: number, marked: "black" | "white"): FaxImage {
  const columns = faxColumns(parameters);
  if (columns >= 2 ** 30) throw new Damage("a scanned image is too wide");
  const stride = Math.ceil(columns / 8);
  const data = new Uint8Array(stride * rows);
  const stripRows = Math.ceil(STRIP_BYTES / stride);
  return withPdfKernel((kernel) => {
    const { calls } = kernel;
    kernel.put(bytes, calls.faxSpace(bytes.length));
    const isAligned = parameters.get("EncodedByteAlign") === true;
    calls.beginFax(columns, Math.sign(parameters.number("K") ?? 0), isAligned, marked === "white");
    for (let row = 0, count = 1; row < rows && count > 0; row += count) {
      checkNotStopped();
      count = calls.readFaxRows(Math.min(stripRows, rows - row));
      data.set(kernel.bytes(calls.faxRowSpace(), count * stride), row * stride);
    }
    return { data, stride, isWhole: calls.isFaxWhole() !== 0 };
  });
}
