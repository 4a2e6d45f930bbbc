// What a PDF's version or standard allows.
import { OutputError } from "../../base/errors.ts";
import type { PdfVersion } from "../../options/format.ts";

export interface Standard {
  /** As messages name it. */
  readonly name: string;
  /** For the file's header. */
  readonly version: string;
  /** Which part of PDF/A it is, if any. */
  readonly archivalPart?: 1 | 2 | 3;
  readonly isAccessible?: boolean;
  /** Whether it is PDF/X. */
  readonly isForPress?: boolean;
  readonly hasTransparency: boolean;
  /** A larger number must be whole. */
  readonly maxReal: number;
  /** In one dictionary, and in one array. */
  readonly maxEntries: number;
  readonly maxItems: number;
  /** The UTF-16 units of one text. */
  readonly maxText: number;
}

const FREE = { hasTransparency: true, maxReal: Infinity, maxEntries: Infinity, maxItems: Infinity, maxText: Infinity };
const ARCHIVAL = { ...FREE, version: "1.7", maxText: 16382 };
const STANDARDS: Readonly<Partial<Record<PdfVersion, Standard>>> = {
  "a-1b": {
    name: "PDF/A-1b",
    version: "1.4",
    archivalPart: 1,
    hasTransparency: false,
    maxReal: 32767,
    maxEntries: 4095,
    maxItems: 8191,
    maxText: 32766,
  },
  "a-2b": { ...ARCHIVAL, name: "PDF/A-2b", archivalPart: 2 },
  "a-3b": { ...ARCHIVAL, name: "PDF/A-3b", archivalPart: 3 },
  "ua-1": { ...FREE, name: "PDF/UA-1", version: "1.7", isAccessible: true },
  "x-4": { ...ARCHIVAL, name: "PDF/X-4", version: "1.6", isForPress: true },
};

export function standardOf(pdfVersion: PdfVersion): Standard {
  return STANDARDS[pdfVersion] ?? { ...FREE, name: `PDF ${pdfVersion}`, version: pdfVersion };
}

/** Whether another PDF's page may break its rules, and so is drawn anew. */
export function redraws({ archivalPart, isForPress }: Standard): boolean {
  return archivalPart !== undefined || isForPress === true;
}

/** `cause` is a clause, and `wayOut` a sentence. */
export function nonconformity({ name }: Standard, cause: string, wayOut: string): OutputError {
  return new OutputError("does-not-conform", `The file cannot be ${name}: ${cause}. ${wayOut}`);
}

/** @throws {OutputError} If the standard allows fewer of something than there are. */
export function checkCount(standard: Standard, count: number, max: "maxEntries" | "maxItems", what: string): void {
  if (count <= standard[max]) return;
  throw nonconformity(
    standard,
    `${what} has ${count} parts, and it allows ${standard[max]}`,
    'Give pdfVersion "a-2b".',
  );
}
