// Finds the objects of a file whose tables are wrong or missing, by reading all of it.
import type { PartialFile } from "../../host/partial-file.ts";
import { latin1Text } from "../../base/bytes.ts";

export interface Landmarks {
  /** In the order of the file. `type` is given for the kinds of object that help to rebuild the tables. */
  readonly objects: { readonly number: number; readonly offset: number; type?: string }[];
  /** Where each trailer's dictionary starts. */
  readonly trailers: number[];
}

const STEP = 2 ** 22;
/** Longer than any landmark. */
const OVERLAP = 64;
const LANDMARK = /(?<!\d)(\d{1,10})\s{1,8}\d{1,5}\s{0,8}obj|trailer|\/Type\s{0,8}\/(ObjStm|XRef|Catalog)\b/g;

export function findLandmarks(file: PartialFile): Landmarks {
  const found: Landmarks = { objects: [], trailers: [] };
  for (let start = 0; start < file.size; start += STEP) {
    const from = Math.max(0, start - OVERLAP);
    const text = latin1Text(file.read(from, STEP + 2 * OVERLAP));
    for (const { 0: whole, 1: number, 2: type, index } of text.matchAll(LANDMARK)) {
      const offset = from + index;
      if (offset < start || offset >= start + STEP) continue;
      const last = found.objects.at(-1);
      if (number !== undefined) found.objects.push({ number: Number(number), offset });
      else if (type === undefined) found.trailers.push(offset + whole.length);
      else if (last) last.type = type;
    }
  }
  return found;
}
