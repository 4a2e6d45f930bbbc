// Text as modules. bwip-js knows the codes, and is loaded by the first barcode.
import { BoundedCache } from "../../base/cache.ts";
import { ArgumentError, messageOf, show } from "../../base/errors.ts";
import { pushRect, putRect, RECT_NUMBERS } from "../../base/geometry/path-data.ts";
import { loadModule } from "../../host/assets.ts";
import type { Modules } from "../../record/values.ts";
import { withBestMask } from "./qr-mask.ts";
import { type BarcodeType, SYMBOLOGIES } from "./types.ts";

export interface Encoded extends Modules {
  readonly type: BarcodeType;
  /** Its text, as people read it. */
  readonly caption: string;
}

/** The widths of bars and spaces in turn, or else rows of `pixx` modules, which are `pixy` high in all. */
interface Raw {
  readonly sbs?: readonly number[];
  readonly pixs: ArrayLike<number>;
  readonly pixx: number;
  readonly pixy: number;
}

/** No type holds more, and the encoder would take long to say so. */
const MAX_CHARACTERS = 7089;
/** Tells a scanner that the bytes are UTF-8. Without it, each guesses. */
const UTF_8 = "^ECI000026";
/** Of the height. ITF-14 has a bar above and below, so that a slanting scan fails and is not read short. */
const BEARER = 0.08;
const GS1_MAX_CHARACTERS = 48;
/** The identifiers whose data has a fixed length. Any other element needs a separator before the next. */
const GS1_FIXED_LENGTH = /^(0[0-4]|1[1-9]|20|3[1-6]|41)/;

let bwip: { raw(options: object): Raw[] } | undefined;
/** Whoever sizes a barcode draws it next, and a row of labels has a few. */
const recent = new BoundedCache<string, Encoded>(2 ** 19);

/** @throws {ArgumentError} If the type cannot hold the text. */
export function encodeBarcode(type: BarcodeType, text: string, errorCorrection?: string): Encoded {
  const key = `${type} ${errorCorrection} ${text}`;
  const known = recent.get(key);
  if (known) return known;
  const { pattern, quiet } = SYMBOLOGIES[type];
  if (text === "" || text.length > MAX_CHARACTERS || pattern?.test(text) === false) throw dataError(type, text);
  if (type === "gs1-128") checkGs1Length(text);
  const caption = captionOf(type, text);
  const raw = type === "qr" ? qrOf(text, errorCorrection) : rawOf(type, text);
  const encoded = { ...raw.sbs ? barsOf(type, raw.sbs, quiet) : matrixOf(raw, quiet), type, caption };
  return recent.set(key, encoded, 4 * key.length + 8 * encoded.data.length);
}

/** Identifiers and separators count, and parentheses do not. */
function checkGs1Length(text: string): void {
  const elements = text.split("(").slice(1).map((element) => element.replace(")", ""));
  const separators = elements.slice(0, -1).filter((element) => !GS1_FIXED_LENGTH.test(element)).length;
  const length = elements.join("").length + separators;
  if (length <= GS1_MAX_CHARACTERS) return;
  throw dataError("gs1-128", text, ` It has ${length} characters, and must be divided between barcodes.`);
}

function qrOf(text: string, eclevel: string | undefined): Raw {
  const pixs = withBestMask((mask) => rawOf("qr", text, { mask, ...eclevel && { eclevel } }).pixs);
  return { pixs, pixx: Math.sqrt(pixs.length), pixy: Math.sqrt(pixs.length) };
}

function rawOf(type: BarcodeType, text: string, options: object = {}): Raw {
  bwip ??= loadModule<NonNullable<typeof bwip>>("bwip-js/dist/bwip-js-min.js");
  const isAscii = !/[\u0080-\uffff]/.test(text);
  const data = isAscii ? { text } : { text: UTF_8 + text.toWellFormed().replaceAll("^", "^^"), parsefnc: true };
  try {
    return bwip.raw({ bcid: SYMBOLOGIES[type].encoder, ...data, ...options })[0];
  } catch (error) {
    throw dataError(type, text, ` ${messageOf(error).replace(/^(Error: )?bwip[\w.#-]*: /, "")}.`);
  }
}

function dataError(type: BarcodeType, text: string, why = ""): ArgumentError {
  const message = `A barcode of the type ${type} cannot hold ${show(text)}.${why} Give ${SYMBOLOGIES[type].holds}.`;
  return new ArgumentError("invalid-barcode", message);
}

function captionOf(type: BarcodeType, text: string): string {
  const { groups } = SYMBOLOGIES[type];
  if (!groups) return text.replace(/\p{Cc}+/gu, " ");
  const body = text.slice(0, groups.reduce((sum, size) => sum + size) - 1);
  const weighed = [...body].reverse().reduce((sum, digit, place) => sum + Number(digit) * (place % 2 ? 1 : 3), 0);
  const digits = [...body, (10 - weighed % 10) % 10];
  if (!digits.join("").startsWith(text)) throw dataError(type, text, ` Its check digit would be ${digits.at(-1)}.`);
  return groups.map((size) => digits.splice(0, size).join("")).join(" ");
}

function barsOf(type: BarcodeType, given: readonly number[], quiet: number): Modules {
  // A space at the end belongs to the quiet zone.
  const widths = given.slice(0, given.length - 1 + given.length % 2);
  const data: number[] = [];
  let x = quiet;
  widths.forEach((modules, index) => {
    // The standard wants wide bars of 2.25 to 3 modules, where the encoder gives 2.
    const width = type === "itf14" && modules > 1 ? 3 : modules;
    if (index % 2 === 0) pushRect(data, x, 0, x + width, 1);
    x += width;
  });
  if (type === "itf14") { for (const top of [0, 1 - BEARER]) pushRect(data, 0, top, x + quiet, top + BEARER); }
  return { columns: x + quiet, rows: 0, data };
}

function matrixOf({ pixs, pixx, pixy }: Raw, quiet: number): Modules {
  const height = pixy * pixx / pixs.length;
  // Nearly all that a run of labels keeps through a collection would be this list, and V8 sizes its nursery by that.
  let runs = 0;
  for (let at = 0; at < pixs.length; at++) if (pixs[at] && (at % pixx === 0 || !pixs[at - 1])) runs++;
  const data = new Float64Array(runs * RECT_NUMBERS);
  for (let start = 0, filled = 0, top = quiet; start < pixs.length; start += pixx, top += height) {
    for (let x = 0; x < pixx; x++) {
      const left = x;
      while (x < pixx && pixs[start + x]) x++;
      if (x > left) filled = putRect(data, filled, quiet + left, top, quiet + x, top + height);
    }
  }
  return { columns: pixx + 2 * quiet, rows: pixy + 2 * quiet, data };
}
