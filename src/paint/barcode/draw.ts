// Fits a barcode and its text into a box.
import { checkBoolean, checkChoice, checkKeys, checkText, optionError } from "../../base/check.ts";
import { ArgumentError, show } from "../../base/errors.ts";
import { type Length, POINTS_PER_UNIT, toPoints } from "../../base/geometry/length.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import type { Paint } from "../../record/recording.ts";
import type { Modules } from "../../record/values.ts";
import type { TextStyle } from "../../text/style.ts";
import { toPaint } from "../brush.ts";
import { measureText } from "../measure-text.ts";
import type { Painter } from "../painter.ts";
import { recorderOf } from "../painter-state.ts";
import { encodeBarcode, type Encoded } from "./encode.ts";
import { DIGIT_ROOM, digitsOf, guardExtension, withGuards } from "./retail.ts";
import { BARCODE_TYPES, type BarcodeType, SYMBOLOGIES } from "./types.ts";
import { type ColorLike, isSpotColor } from "../color.ts";

/** A barcode's content and style. */
export interface Barcode {
  /** Its kind. */
  readonly type: BarcodeType;
  /** What a scanner reads from it. A check digit may be left out. */
  readonly text: string;
  /** Writes the text under it, within its box. */
  readonly showText?: boolean;
  /** The style of that text. Its size is 9 by default, and less if the box is too narrow for that. */
  readonly textStyle?: TextStyle;
  /** A CSS colour or a spot. The default is black. */
  readonly color?: ColorLike;
  /** The colour of its spaces and its quiet zone. The default is white. */
  readonly background?: string;
  /** How much of a QR code may be lost: 7, 15, 25 or 30%. The default is "M", or more where that takes no room. */
  readonly errorCorrection?: "L" | "M" | "Q" | "H";
  /** The minimum size of a module on paper, from 0.17 mm. The default is 0.25 mm, and for ITF-14 0.51 mm. */
  readonly smallestModule?: Length;
}

const KEYS = ["type", "text", "showText", "textStyle", "color", "background", "errorCorrection", "smallestModule"];
const MM = POINTS_PER_UNIT.mm;
const SMALLEST_MODULE = 2 * 72 / 203;
const FINEST_MODULE = 0.17 * MM;
const MIN_BAR_HEIGHT = 4 * MM;
export const CAPTION_SIZE = 9;
/** In ems. */
export const CAPTION_LINE = 1.2;
const BASELINE = 0.95;
const ROUNDING = 1e-6;

/** The minimum size at which its modules can be scanned, in points. */
export function minSizeOf({ type, columns, rows }: Encoded, module = minModuleOf(type)): Size {
  return { width: columns * module, height: rows * module || MIN_BAR_HEIGHT };
}

function minModuleOf(type: BarcodeType): number {
  return SYMBOLOGIES[type].minModule ?? SMALLEST_MODULE;
}

/** On paper, in points. */
function maxModuleOf({ type, columns }: Encoded): number {
  const { maxModule = Infinity, maxWidth = Infinity } = SYMBOLOGIES[type];
  return Math.min(maxModule, maxWidth / columns);
}

export function paintBarcode(painter: Painter, box: Rect, barcode: Barcode): Rect {
  checkKeys("A barcode", barcode, KEYS);
  const { showText = false, textStyle, color = "black", background = "white" } = barcode;
  const encoded = encode(barcode);
  const { columns, rows, caption } = encoded;
  const { retail } = SYMBOLOGIES[encoded.type];
  const ink = toPaint(isSpotColor(color) ? color : checkText("color", color));
  const { transform } = painter;
  const maxWidth = Math.min(box.width, columns * maxModuleOf(encoded) / Math.hypot(transform.a, transform.b));
  const wanted = checkBoolean("showText", showText) ? textStyle?.size ?? CAPTION_SIZE : 0;
  const emsOf = (text: string): number => wanted && measureText(text, { ...textStyle, size: wanted }).width / wanted;
  const em = emsOf(caption);
  const size = Math.min(wanted, retail ? DIGIT_ROOM * maxWidth / columns / (emsOf("0") || 1) : maxWidth / (em || 1));
  const below = size * CAPTION_LINE;
  const room = { width: box.width, height: box.height - below };
  checkRoom(painter, barcode, encoded, room, below);

  const module = Math.min(maxWidth / columns, rows ? room.height / rows : Infinity);
  const width = module * columns;
  const height = module * rows || room.height;
  const x = box.x + (room.width - width) / 2;
  const y = box.y + (room.height - height) / 2;
  const taken = { x, y, width, height: height + below };
  if (checkText("background", background) !== "transparent") painter.fillRect(taken, background);
  const style = { ...textStyle, size };
  const baseline = height + BASELINE * size;
  if (retail) {
    const spare = height - MIN_BAR_HEIGHT / Math.hypot(transform.c, transform.d);
    const whole = { module, height: taken.height, barHeight: height - (size > 0 ? 0 : guardExtension(module, spare)) };
    const digits = size > 0 ? [digitsOf(encoded, retail, whole, { style, baseline })] : [];
    record(painter, [withGuards(encoded, retail, whole), ...digits], taken, ink);
  } else record(painter, [encoded], { x, y, width, height }, ink);
  // Digits that were drawn as outlines are there as text too, unseen, so that they can be searched for.
  const start = { x: x + (width - em * size) / 2, y: y + baseline };
  if (size > 0) painter.drawText(start, caption, { ...style, color: retail ? "transparent" : color });
  return taken;
}

function record(painter: Painter, parts: readonly Modules[], { x, y, width, height }: Rect, ink: Paint): void {
  const recorder = recorderOf(painter);
  const { transform } = recorder;
  const [{ columns, rows }] = parts;
  recorder.transform = transform.translate(x, y).scale(width / columns, rows ? width / columns : height);
  try {
    for (const part of parts) recorder.barcode(part, ink);
  } finally {
    recorder.transform = transform;
  }
}

function encode({ type, text, errorCorrection }: Barcode): Encoded {
  checkChoice("A barcode's type", type, BARCODE_TYPES);
  if (errorCorrection !== undefined) {
    if (type !== "qr") throw optionError(`The errorCorrection of ${type}`, errorCorrection, "it only for qr");
    checkChoice("errorCorrection", errorCorrection, ["L", "M", "Q", "H"]);
  }
  return encodeBarcode(type, checkText("A barcode's text", text), errorCorrection);
}

/** `below` is the room that the text takes. */
function checkRoom({ transform }: Painter, barcode: Barcode, encoded: Encoded, room: Size, below: number): void {
  const { type, text, smallestModule = minModuleOf(type) } = barcode;
  const module = toPoints(smallestModule);
  if (module < FINEST_MODULE - ROUNDING) throw optionError("smallestModule", smallestModule, "0.17mm or more");
  if (module > maxModuleOf(encoded) + ROUNDING) {
    const message = `The ${type} barcode of ${show(text)} would be wider than GS1 allows. ` +
      "Give less text, or a smaller smallestModule.";
    throw new ArgumentError("invalid-barcode", message);
  }
  const min = minSizeOf(encoded, module);
  const across = Math.hypot(transform.a, transform.b);
  const down = Math.hypot(transform.c, transform.d);
  if (room.width * across >= min.width - ROUNDING && room.height * down >= min.height - ROUNDING) return;
  const spell = (width: number, height: number, round: (value: number) => number): string => {
    const inUnit = (unit: number): string => `${round(10 * width / unit) / 10} × ${round(10 * height / unit) / 10}`;
    return `${inUnit(1)} points (${inUnit(MM)} mm)`;
  };
  const given = spell(room.width * across, (room.height + below) * down, Math.round);
  const needed = spell(
    min.width,
    min.height + Math.max(below, below && CAPTION_SIZE * CAPTION_LINE) * down,
    Math.ceil,
  );
  throw new ArgumentError(
    "invalid-barcode",
    `The ${type} barcode of ${show(text)} is too small to scan in a box of ${given}. ` +
      `Give it at least ${needed}, or less text.`,
  );
}
