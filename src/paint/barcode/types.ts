// The types of barcode: what each holds, and the room that it needs.
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";

/** The kinds of barcode that can be drawn. */
// deno-fmt-ignore
export type BarcodeType =
  | "qr" | "datamatrix" | "pdf417" | "aztec" | "code128" | "gs1-128" | "code39" | "ean13" | "ean8" | "upca" | "itf14";

export interface Symbology {
  /** Its name in bwip-js. */
  readonly encoder: string;
  /** The clear modules at each side. */
  readonly quiet: number;
  readonly isLinear: boolean;
  /** What it holds, for messages. */
  readonly holds: string;
  readonly pattern?: RegExp;
  /** For a number with a check digit: how many digits each of the groups that people read has. */
  readonly groups?: readonly number[];
  readonly retail?: RetailLayout;
  /** GS1's limits, in points. The width includes the quiet zones. */
  readonly minModule?: number;
  readonly maxModule?: number;
  readonly maxWidth?: number;
}

/** Of EAN and UPC, in modules from the quiet zone's left edge. */
export interface RetailLayout {
  /** Where the long bars start and end. */
  readonly guards: readonly (readonly [number, number])[];
  /** Where each group of digits starts. */
  readonly groupStarts: readonly number[];
}

const MM = POINTS_PER_UNIT.mm;
/** GS1 asks for 0.495 mm. This is the next size that is no less in whole dots, at 203, 300 and 600 dpi. */
const CARTON_MIN_MODULE = 0.508 * MM;
const CARTON_MAX_MODULE = 1.016 * MM;
const RETAIL_MAX_MODULE = 0.66 * MM;

function matrix(encoder: string, quiet: number, bytes: string): Symbology {
  return { encoder, quiet, isLinear: false, holds: `any text of up to about ${bytes} bytes` };
}

function bars(encoder: string, holds: string, pattern: RegExp): Symbology {
  return { encoder, quiet: 10, isLinear: true, holds, pattern };
}

function numbered(encoder: string, quiet: number, groups: readonly number[]): Symbology {
  const digits = groups.reduce((sum, size) => sum + size);
  const holds = `${digits - 1} digits, or ${digits} with the check digit`;
  return { ...bars(encoder, holds, new RegExp(`^\\d{${digits - 1},${digits}}$`)), quiet, groups };
}

function retail(encoder: string, quiet: number, groups: readonly number[], layout: RetailLayout): Symbology {
  return { ...numbered(encoder, quiet, groups), retail: layout, maxModule: RETAIL_MAX_MODULE };
}

export const SYMBOLOGIES: Readonly<Record<BarcodeType, Symbology>> = {
  "qr": matrix("qrcode", 4, "2,300"),
  "datamatrix": matrix("datamatrix", 2, "1,550"),
  "pdf417": matrix("pdf417", 2, "1,000"),
  "aztec": matrix("azteccode", 1, "1,900"),
  "code128": bars("code128", "up to 500 characters of ASCII", /^[^\u0080-\uffff]{1,500}$/),
  "gs1-128": {
    ...bars("gs1-128", 'GS1 elements of up to 48 characters, as in "(01)09521234543213(10)A1"', /^\(\d[ -~]{1,500}$/),
    maxModule: CARTON_MAX_MODULE,
    maxWidth: 165 * MM,
  },
  "code39": bars("code39", "up to 500 capital letters, digits, spaces and - . $ / + %", /^[A-Z\d .$/+%-]{1,500}$/),
  "ean13": retail("ean13", 11, [1, 6, 6], { guards: [[11, 14], [56, 61], [103, 106]], groupStarts: [3, 14, 61] }),
  "ean8": retail("ean8", 7, [4, 4], { guards: [[7, 10], [38, 43], [71, 74]], groupStarts: [10, 43] }),
  "upca": retail("upca", 9, [1, 5, 5, 1], { guards: [[9, 19], [54, 59], [94, 104]], groupStarts: [1, 19, 59, 105] }),
  "itf14": { ...numbered("itf14", 10, [1, 2, 5, 5, 1]), minModule: CARTON_MIN_MODULE, maxModule: CARTON_MAX_MODULE },
};

export const BARCODE_TYPES = Object.keys(SYMBOLOGIES) as readonly BarcodeType[];
