// The types of barcode: what each holds, and the room that it needs.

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
}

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

export const SYMBOLOGIES: Readonly<Record<BarcodeType, Symbology>> = {
  "qr": matrix("qrcode", 4, "2,300"),
  "datamatrix": matrix("datamatrix", 2, "1,550"),
  "pdf417": matrix("pdf417", 2, "1,000"),
  "aztec": matrix("azteccode", 1, "1,900"),
  "code128": bars("code128", "up to 500 characters of ASCII", /^[^\u0080-\uffff]{1,500}$/),
  "gs1-128": bars("gs1-128", 'GS1 elements, as in "(01)09521234543213(10)A1"', /^\(\d[ -~]{1,500}$/),
  "code39": bars("code39", "up to 500 capital letters, digits, spaces and - . $ / + %", /^[A-Z\d .$/+%-]{1,500}$/),
  "ean13": numbered("ean13", 11, [1, 6, 6]),
  "ean8": numbered("ean8", 7, [4, 4]),
  "upca": numbered("upca", 9, [1, 5, 5, 1]),
  "itf14": numbered("itf14", 10, [1, 2, 5, 5, 1]),
};

export const BARCODE_TYPES = Object.keys(SYMBOLOGIES) as readonly BarcodeType[];
