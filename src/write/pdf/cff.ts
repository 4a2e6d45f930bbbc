// Makes a CID-keyed Compact Font Format program from outlines.
//
// A PDF has no map from codes to the glyphs of such a font, and a subsetter would number them in its own order, long
// after the pages have gone out. So the glyphs are written anew in the order of their codes, which also makes name-
// keyed,
// CID-keyed and variable fonts all alike.
//
//   header | name | top dictionary | strings | subroutines | charset | FDSelect | glyphs | font dictionary | private
import { visitData } from "../../base/geometry/path.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { joinBytes, latin1 } from "../../base/bytes.ts";

const RLINETO = 5;
const RRCURVETO = 8;
const ENDCHAR = 14;
const RMOVETO = 21;
const FONT_BBOX = 5;
const CHARSET = 15;
const CHARSTRINGS = 17;
const PRIVATE = 18;
const NOMINAL_WIDTH = 21;
const ROS = [12, 30];
const CID_COUNT = [12, 34];
const FD_ARRAY = [12, 36];
const FD_SELECT = [12, 37];
/** The first id after the standard strings. */
const FIRST_STRING = 391;
const ONE = 65536;

/** `outlines[n]` gets the CID n. There are at least two. `widths` are in thousandths of an em. */
export function compactFont(
  name: string,
  { x, y, width, height }: Rect,
  outlines: readonly Float64Array[],
  widths: readonly number[],
): Uint8Array {
  const count = outlines.length;
  const box = [x, -y - height, x + width, -y].flatMap((edge) => long(Math.round(1000 * edge)));
  const charset = Uint8Array.of(2, ...short(1), ...short(count - 2));
  const select = Uint8Array.of(3, ...short(1), ...short(0), 0, ...short(count));
  const programs = indexOf(outlines.map((outline, code) => charString(outline, widths[code])));
  const privateDictionary = Uint8Array.of(...long(0), NOMINAL_WIDTH);
  const fonts = (at: number): Uint8Array =>
    indexOf([Uint8Array.of(...long(privateDictionary.length), ...long(at), PRIVATE)]);
  const front = (start: number): Uint8Array => {
    const programsAt = start + charset.length + select.length;
    const top = [
      [long(FIRST_STRING), long(FIRST_STRING + 1), long(0), ROS],
      [long(count), CID_COUNT],
      [box, FONT_BBOX],
      [long(start), CHARSET],
      [long(start + charset.length), FD_SELECT],
      [long(programsAt), CHARSTRINGS],
      [long(programsAt + programs.length), FD_ARRAY],
    ];
    return joinBytes([
      Uint8Array.of(1, 0, 4, 4),
      indexOf([latin1(name)]),
      indexOf([Uint8Array.from(top.flat(2))]),
      indexOf([latin1("Adobe"), latin1("Identity")]),
      Uint8Array.of(0, 0),
    ]);
  };
  // Offsets have a fixed size, so a draft with wrong ones has the right length.
  const body = joinBytes([front(front(0).length), charset, select, programs]);
  return joinBytes([body, fonts(body.length + fonts(0).length), privateDictionary]);
}

function charString(outline: Float64Array, width: number): Uint8Array {
  const bytes = operand(width * ONE);
  const pen = [0, 0];
  const put = (operator: number, ...coordinates: number[]): void => {
    coordinates.forEach((ems, index) => {
      // To 1/64 of a unit, which drops the noise of the way through ems.
      const axis = index % 2;
      const place = Math.round((axis ? -ems : ems) * 64000) * (ONE / 64);
      bytes.push(...operand(place - pen[axis]));
      pen[axis] = place;
    });
    bytes.push(operator);
  };
  visitData(outline, 0, outline.length, {
    moveTo: (x, y) => put(RMOVETO, x, y),
    lineTo: (x, y) => put(RLINETO, x, y),
    cubicTo: (...points) => put(RRCURVETO, ...points),
    close(): void {},
  });
  return Uint8Array.from([...bytes, ENDCHAR]);
}

/** A number of a charstring, given in 16.16 fixed point. */
function operand(fixed: number): number[] {
  const value = fixed / ONE;
  const beyond = Math.abs(value) - 108;
  if (!Number.isInteger(value)) return [255, ...short(fixed >> 16), ...short(fixed)];
  if (beyond < 0) return [value + 139];
  return beyond < 1024 ? [(value > 0 ? 247 : 251) + (beyond >> 8), beyond & 255] : [28, ...short(value)];
}

function short(value: number): number[] {
  return [value >> 8 & 255, value & 255];
}

/** A number of a dictionary. */
function long(value: number): number[] {
  return [29, ...short(value >> 16), ...short(value)];
}

function indexOf(items: readonly Uint8Array[]): Uint8Array {
  const head = new Uint8Array(3 + 4 * (items.length + 1));
  const view = new DataView(head.buffer);
  head.set([...short(items.length), 4]);
  for (let index = 0, offset = 1; index <= items.length; offset += items[index++]?.length ?? 0) {
    view.setUint32(3 + 4 * index, offset);
  }
  return joinBytes([head, ...items]);
}
