// Finds the objects of a file whose tables are wrong or missing, by reading all of it.
import type { PartialFile } from "../../host/partial-file.ts";
import { hasText, latin1Text } from "../../base/bytes.ts";
import { findText } from "./bytes.ts";

export interface Landmarks {
  /** In the order of the file. `type` is given for the kinds of object that help to rebuild the tables. */
  readonly objects: { readonly number: number; readonly offset: number; type?: string }[];
  /** Where each trailer's dictionary starts. */
  readonly trailers: number[];
}

const STEP = 2 ** 22;
/** Longer than any landmark. */
const OVERLAP = 64;
const LANDMARK = new RegExp(
  [
    /(?<!\d)(?<number>\d{1,10})\s{1,8}\d{1,5}\s{0,8}obj/,
    /\/Type\s{0,8}\/(?<type>ObjStm|XRef|Catalog)\b/,
    /\/Length\s{1,8}(?<length>\d{1,15})(?=\s{0,8}[/>])/,
    /(?<!end)(?<stream>stream)(?:\r\n?|\n)/,
    /trailer/,
  ].map(({ source }) => source).join("|"),
  "g",
);

export function findLandmarks(file: PartialFile): Landmarks {
  const found: Landmarks = { objects: [], trailers: [] };
  let statedLength: number | undefined;
  let skipsTo = 0;
  for (let start = 0; start < file.size; start += STEP) {
    const from = Math.max(0, start - OVERLAP);
    const text = latin1Text(file.read(from, STEP + 2 * OVERLAP));
    for (const { 0: whole, groups, index } of text.matchAll(LANDMARK)) {
      const offset = from + index;
      if (offset < Math.max(start, skipsTo) || offset >= start + STEP) continue;
      const { number, type, length, stream } = groups!;
      const last = found.objects.at(-1);
      if (number !== undefined) {
        found.objects.push({ number: Number(number), offset });
        statedLength = undefined;
      } else if (length !== undefined) statedLength = Number(length);
      else if (stream !== undefined) skipsTo = endOfData(file, offset + whole.length, statedLength);
      else if (type === undefined) found.trailers.push(offset + whole.length);
      else if (last) last.type = type;
    }
  }
  return found;
}

/** A stream's data may look like objects, as an attached PDF does. Where its end is in doubt, none is passed over. */
function endOfData(file: PartialFile, start: number, length: number | undefined): number {
  const endsAt = (offset: number): boolean =>
    offset < file.size && /^\s*endstream/.test(latin1Text(file.read(offset, OVERLAP)));
  if (length !== undefined && endsAt(start + length)) return start + length;
  if (!hasText(file.read(start, OVERLAP), 0, "%PDF-")) return start;
  for (let at = findText(file, "%%EOF", start); at >= 0; at = findText(file, "%%EOF", at + 1)) {
    if (endsAt(at + "%%EOF".length)) return at;
  }
  return start;
}
