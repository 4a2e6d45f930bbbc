// TIFF 6.0, with a directory for each page: Group 4 for one bit, and deflate for the rest.
//
//   header | directory 1 | its longer values | its strips | directory 2 | ...
//
// A directory says where each strip is and whether another page follows, so a page's strips wait in a spool.
import { joinBytes, utf8, viewOf } from "../base/bytes.ts";
import { OutputError } from "../base/errors.ts";
import { Spool } from "../host/spool.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";

const enum Type {
  Ascii = 2,
  Short,
  Long,
  Rational,
  Undefined = 7,
}

type Field = readonly [tag: number, type: Type, values: ArrayLike<number> | undefined];

/** What is kept of a page once the next has been asked for. */
interface SpooledPage extends Pick<OutputPage, "pixels" | "pixelFormat" | "plate" | "total"> {
  readonly strips: Spool;
  readonly lengths: number[];
  readonly stripRows: number;
}

const HEADER = Uint8Array.of(0x49, 0x49, 42, 0, 8, 0, 0, 0);
const GROUP_4 = 4;
const DEFLATE = 8;
/** `photometric` is 0 where 0 is white, 1 where it is black, 2 for RGB, and 5 for inks. */
const KINDS = {
  black1: { photometric: 0, bits: [1] },
  gray8: { photometric: 1, bits: [8] },
  rgb8: { photometric: 2, bits: [8, 8, 8] },
  cmyk1: { photometric: 5, bits: [1, 1, 1, 1] },
  cmyk8: { photometric: 5, bits: [8, 8, 8, 8] },
};
const ONE_OF_SEVERAL_PAGES = 2;
const INCHES = 2;
const ENTRY_BYTES = 12;
const MAX_BYTES = 2 ** 32 - 1;
/** The pixels in the rows of a fax, by its dots per inch across: for A4 and Letter, B4 and A3. */
const FAX_WIDTHS = new Map([[200, [1728, 2048, 2432]], [204, [1728, 2048, 2432]], [408, [3456, 4096, 4864]]]);
const FAX_ROWS_PER_INCH = [98, 100, 196, 200, 391, 392];
/** Letter is this much wider than a fax's row. */
const FAX_OVERHANG = 1.005;

export const tiff: FormatWriter = {
  raster({ colorMode, screensInks, resolution: { x, y } }) {
    if (colorMode !== "mono") return { encoding: "deflate", pixelFormat: screensInks ? "cmyk1" : undefined };
    // Scans are kept at 200 dpi too, and a fax takes those in their own width.
    const widths = FAX_ROWS_PER_INCH.includes(y) && x !== y ? FAX_WIDTHS.get(x) : undefined;
    if (!widths) return { encoding: "group4" };
    const rowPixels = (width: number): number => widths.find((fax) => width <= fax * FAX_OVERHANG) ?? width;
    return { encoding: "group4", asFed: true, stripRows: 2 ** 20, rowPixels };
  },
  async *write(pages, settings) {
    let waiting: SpooledPage | undefined;
    let offset = HEADER.length;
    let index = 0;
    async function* flush(page: SpooledPage, isLast: boolean): AsyncGenerator<Uint8Array> {
      const { bytes, end } = directory(page, settings, { offset, index: index++, isLast });
      yield bytes;
      for (const strip of page.lengths.keys()) yield await page.strips.read(strip);
      yield new Uint8Array(end % 2);
      offset = end + end % 2;
      await page.strips.close();
    }
    yield HEADER;
    try {
      for await (const page of pages) {
        if (waiting) yield* flush(waiting, false);
        const { pixels, pixelFormat, plate, total } = page;
        waiting = { pixels, pixelFormat, plate, total, strips: new Spool(), lengths: [], stripRows: 0 };
        for await (const { data, height } of page.bands) {
          waiting = { ...waiting, stripRows: waiting.stripRows || height };
          waiting.lengths.push(data.length);
          await waiting.strips.append(data);
        }
      }
      yield* flush(waiting!, true);
    } finally {
      await waiting?.strips.close();
    }
  },
};

function fieldsOf(page: SpooledPage, settings: JobSettings, index: number, offsets: readonly number[]): Field[] {
  const { pixels, pixelFormat, plate, total, lengths, stripRows } = page;
  const { photometric, bits } = KINDS[pixelFormat];
  const text = (given?: string): Uint8Array | undefined => given ? utf8(`${given.replaceAll("\0", "")}\0`) : undefined;
  const rational = (value: number): number[] => Number.isInteger(value) ? [value, 1] : [Math.round(value * 1000), 1000];
  const isCmyk = bits.length === 4;
  return [
    [254, Type.Long, [ONE_OF_SEVERAL_PAGES]],
    [256, Type.Long, [pixels.width]],
    [257, Type.Long, [pixels.height]],
    [258, Type.Short, bits],
    [259, Type.Short, [pixelFormat === "black1" ? GROUP_4 : DEFLATE]],
    [262, Type.Short, [photometric]],
    [266, Type.Short, [1]], // FillOrder
    [269, Type.Ascii, text(settings.title)],
    [273, Type.Long, offsets],
    [277, Type.Short, [bits.length]],
    [278, Type.Long, [stripRows]],
    [279, Type.Long, lengths],
    [282, Type.Rational, rational(settings.resolution.x)],
    [283, Type.Rational, rational(settings.resolution.y)],
    [284, Type.Short, [1]], // PlanarConfiguration
    [285, Type.Ascii, text(plate)], // PageName
    [293, Type.Long, pixelFormat === "black1" ? [0] : undefined], // T6Options
    [296, Type.Short, [INCHES]],
    [297, Type.Short, index < 2 ** 16 ? [index, (total ?? 0) < 2 ** 16 ? total ?? 0 : 0] : undefined], // PageNumber
    [305, Type.Ascii, text(settings.creator ?? "Platen")],
    [332, Type.Short, isCmyk ? [1] : undefined], // InkSet
    [34675, Type.Undefined, isCmyk ? settings.press?.profile?.bytes : undefined],
  ];
}

/** Gives its bytes, and where the page's strips end. */
function directory(
  page: SpooledPage,
  settings: JobSettings,
  { offset, index, isLast }: { offset: number; index: number; isLast: boolean },
): { bytes: Uint8Array; end: number } {
  // The places of the strips do not change its length.
  let end = offset + layOut(fieldsOf(page, settings, index, page.lengths), offset, 0).length;
  const offsets = [];
  for (const length of page.lengths) {
    offsets.push(end);
    end += length;
  }
  if (end >= MAX_BYTES) {
    const message = 'A TIFF file cannot pass 4 GB. Put %d in the name, as in "page-%d.tiff", or lower the resolution.';
    throw new OutputError("write-failed", message);
  }
  return { bytes: layOut(fieldsOf(page, settings, index, offsets), offset, isLast ? 0 : end + end % 2), end };
}

function layOut(all: readonly Field[], offset: number, next: number): Uint8Array {
  const fields = all.filter(([, , values]) => values !== undefined);
  const table = new Uint8Array(2 + ENTRY_BYTES * fields.length + 4);
  const view = viewOf(table);
  const parts: Uint8Array[] = [table];
  let place = offset + table.length;
  view.setUint16(0, fields.length, true);
  view.setUint32(table.length - 4, next, true);
  for (const [index, [tag, type, values]] of fields.entries()) {
    const at = 2 + ENTRY_BYTES * index;
    const Words = type === Type.Short
      ? Uint16Array
      : type === Type.Long || type === Type.Rational
      ? Uint32Array
      : Uint8Array;
    const bytes = new Uint8Array(new Words(values!).buffer);
    view.setUint16(at, tag, true);
    view.setUint16(at + 2, type, true);
    view.setUint32(at + 4, type === Type.Rational ? values!.length / 2 : values!.length, true);
    if (bytes.length <= 4) {
      table.set(bytes, at + 8);
      continue;
    }
    view.setUint32(at + 8, place, true);
    parts.push(bytes, new Uint8Array(bytes.length % 2));
    place += bytes.length + bytes.length % 2;
  }
  return joinBytes(parts);
}
