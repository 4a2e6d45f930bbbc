// Fits a barcode and its text into a box.
import { checkBoolean, checkChoice, checkKeys, checkText, optionError } from "../../check.ts";
import { ArgumentError, show } from "../../errors.ts";
import { type Length, POINTS_PER_UNIT, toPoints } from "../../geometry/length.ts";
import type { Rect, Size } from "../../geometry/rect.ts";
import type { TextStyle } from "../../text/style.ts";
import { toPaint } from "../brush.ts";
import { measureText } from "../measure-text.ts";
import type { Painter } from "../painter.ts";
import { recorderOf } from "../painter-state.ts";
import { encodeBarcode, type Encoded } from "./encode.ts";
import { BARCODE_TYPES, type BarcodeType } from "./types.ts";

/** What a barcode says, and how it looks. */
export interface Barcode {
  /** Its kind. */
  readonly type: BarcodeType;
  /** What a scanner reads from it. A check digit may be left out. */
  readonly text: string;
  /** Writes the text under it, within its box. */
  readonly showText?: boolean;
  /** How that text looks. Its size is 9 by default, and less if the box is too narrow for that. */
  readonly textStyle?: TextStyle;
  /** A CSS colour. The default is black. */
  readonly color?: string;
  /** The colour of its spaces and its quiet zone. The default is white. */
  readonly background?: string;
  /** How much of a QR code may be lost: 7, 15, 25 or 30%. The default is "M", or more where that takes no room. */
  readonly errorCorrection?: "L" | "M" | "Q" | "H";
  /** The least size of a module on paper, from 0.17 mm. The default is 0.25 mm, which is two dots at 203 dpi. */
  readonly smallestModule?: Length;
}

const KEYS = ["type", "text", "showText", "textStyle", "color", "background", "errorCorrection", "smallestModule"];
const MM = POINTS_PER_UNIT.mm;
export const SMALLEST_MODULE = 2 * 72 / 203;
const FINEST_MODULE = 0.17 * MM;
const SHORTEST_BARS = 4 * MM;
export const CAPTION_SIZE = 9;
/** In ems. */
export const CAPTION_LINE = 1.2;
const BASELINE = 0.95;
const ROUNDING = 1e-6;

/** The least room in which its modules can be scanned, in points. */
export function leastSizeOf({ columns, rows }: Encoded, module = SMALLEST_MODULE): Size {
  return { width: columns * module, height: rows * module || SHORTEST_BARS };
}

export function paintBarcode(painter: Painter, box: Rect, barcode: Barcode): Rect {
  checkKeys("A barcode", barcode, KEYS);
  const { showText = false, textStyle, color = "black", background = "white" } = barcode;
  const encoded = encode(barcode);
  const { columns, rows, caption } = encoded;
  const ink = toPaint(checkText("color", color));
  const wanted = checkBoolean("showText", showText) ? textStyle?.size ?? CAPTION_SIZE : 0;
  const em = wanted && measureText(caption, { ...textStyle, size: wanted }).width / wanted;
  const size = Math.min(wanted, box.width / (em || 1));
  const room = { width: box.width, height: box.height - size * CAPTION_LINE };
  checkRoom(painter, barcode, encoded, room, size * CAPTION_LINE);

  const module = Math.min(room.width / columns, rows ? room.height / rows : Infinity);
  const width = module * columns;
  const height = module * rows || room.height;
  const x = box.x + (room.width - width) / 2;
  const y = box.y + (room.height - height) / 2;
  const taken = { x, y, width, height: height + size * CAPTION_LINE };
  if (checkText("background", background) !== "transparent") painter.fillRect(taken, background);
  const recorder = recorderOf(painter);
  const { transform } = recorder;
  recorder.transform = transform.translate(x, y).scale(module, rows ? module : height);
  try {
    recorder.barcode(encoded, ink);
  } finally {
    recorder.transform = transform;
  }
  const start = { x: x + (width - em * size) / 2, y: y + height + BASELINE * size };
  if (size > 0) painter.drawText(start, caption, { ...textStyle, size, color });
  return taken;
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
  const { type, text, smallestModule = SMALLEST_MODULE } = barcode;
  const module = toPoints(smallestModule);
  if (module < FINEST_MODULE - ROUNDING) throw optionError("smallestModule", smallestModule, "0.17mm or more");
  const least = leastSizeOf(encoded, module);
  const across = Math.hypot(transform.a, transform.b);
  const down = Math.hypot(transform.c, transform.d);
  if (room.width * across >= least.width - ROUNDING && room.height * down >= least.height - ROUNDING) return;
  const spell = (width: number, height: number, round: (value: number) => number): string => {
    const inUnit = (unit: number): string => `${round(10 * width / unit) / 10} × ${round(10 * height / unit) / 10}`;
    return `${inUnit(1)} points (${inUnit(MM)} mm)`;
  };
  const given = spell(room.width * across, (room.height + below) * down, Math.round);
  const needed = spell(
    least.width,
    least.height + Math.max(below, below && CAPTION_SIZE * CAPTION_LINE) * down,
    Math.ceil,
  );
  throw new ArgumentError(
    "invalid-barcode",
    `The ${type} barcode of ${show(text)} is too small to scan in a box of ${given}. ` +
      `Give it at least ${needed}, or less text.`,
  );
}
