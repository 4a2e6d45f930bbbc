// Some lines of a raster as an image. They stay as they came, and are expanded whenever their pixels are wanted.
import { cmykPixelsToRgb } from "../../base/color/cmyk.ts";
import { PROCESS } from "../../base/color/inks.ts";
import { encodeSrgb } from "../../base/color/spaces.ts";
import { bitImage, bitStride } from "../../image/bits.ts";
import type { Packing } from "../../image/content.ts";
import { type Image, imageOfPacked } from "../../image/image.ts";
import { rawImage } from "../../image/stored.ts";
import type { RasterPage } from "./headers.ts";
import { type LineCodec, Tones } from "./lines.ts";

export interface Strip {
  /** As the file has them. */
  lines(): Uint8Array;
  readonly packing: Packing;
  readonly height: number;
  readonly tones: Tones;
}

/** Writes a row of an image from a line of the raster. */
type Convert = (line: Uint8Array, row: Uint8Array) => void;

const WHITE = 0xffffff;
const ADOBE_GAMMA = 563 / 256;
/** How much of its green Adobe RGB's red and blue have too many, for sRGB. */
const ADOBE_EXCESS = { red: 0.39836, blue: 0.04293 };
const LINEAR_STEPS = 4095;

export function imageOfStrip(strip: Strip, page: RasterPage, codec: LineCodec, name: string): Image {
  const { height, tones, packing } = strip;
  const { width, channels, bitsPerColor, bytesPerLine } = page;
  const unpack = (rowBytes: number, convert: Convert): Uint8Array => {
    const data = new Uint8Array(rowBytes * height);
    const lines = strip.lines();
    const line = new Uint8Array(bytesPerLine);
    for (let at = 0, to = 0; to < data.length;) {
      const end = Math.min(data.length, to + rowBytes * codec.rowsAt(lines, at));
      const row = data.subarray(to, to + rowBytes);
      at = codec.expand(lines, at, line);
      convert(line, row);
      for (to += rowBytes; to < end; to += rowBytes) data.set(row, to);
    }
    return data;
  };
  const blank = { width, height, data: new Uint8Array() };
  if (tones <= Tones.BlackAndWhite) {
    const convert = bitsPerColor === 1 ? ofBits(page) : toBits(page);
    return imageOfPacked(
      bitImage({ ...blank, ink: 0, paper: WHITE }),
      name,
      packing,
      () => unpack(bitStride(width), convert),
    );
  }
  if (tones === Tones.Gray) {
    const convert = samplesOf(page, channels[0], channels === "K");
    const gray = page.isAdobeRgb ? fromAdobe(convert, 1) : convert;
    return imageOfPacked(rawImage({ ...blank, channels: 1 }), name, packing, () => unpack(width, gray));
  }
  if (channels.length === 3) {
    const convert = channels === "RGB" ? samplesOf(page, "RGB", false) : samplesOf(page, "CMY", true);
    const color = page.isAdobeRgb ? fromAdobe(convert, 3) : convert;
    return imageOfPacked(rawImage({ ...blank, channels: 3 }), name, packing, () => unpack(3 * width, color));
  }
  const inks = {
    colorants: PROCESS,
    get tints(): Uint8Array {
      return unpack(4 * width, samplesOf(page, "CMYK", false));
    },
  };
  return imageOfPacked(rawImage({ ...blank, channels: 3, inks }), name, packing, () => {
    const look = new Uint8Array(3 * width * height);
    cmykPixelsToRgb(inks.tints, look);
    return look;
  });
}

function ofBits({ channels, width }: RasterPage): Convert {
  const flip = channels === "W" ? 255 : 0;
  return (line, row) => {
    for (let at = 0; at < row.length; at++) row[at] = line[at] ^ flip;
    row[row.length - 1] &= 255 << (-width & 7);
  };
}

function toBits({ channels, width }: RasterPage): Convert {
  const black = channels === "K" ? 255 : 0;
  const step = channels.length;
  return (line, row) => {
    for (let x = 0, at = 0; x < width; x++, at += step) if (line[at] === black) row[x >> 3] |= 0x80 >> (x & 7);
  };
}

/** A byte for each of the `wanted` channels of each pixel. */
function samplesOf(page: RasterPage, wanted: string, isInverted: boolean): Convert {
  const { width, channels, bitsPerColor: bits, bitsPerPixel, bytesPerLine, isBanded, isLittleEndian } = page;
  if (bits === 8 && !isBanded && !isInverted && wanted === channels) return (line, row) => row.set(line);
  const flip = isInverted ? 255 : 0;
  const swap = isLittleEndian && bits === 16 ? 1 : 0;
  // Of sixteen bits, the high eight will do.
  const kept = Math.min(bits, 8);
  const mask = 2 ** kept - 1;
  const starts = Array.from(wanted, (letter) => {
    const place = channels.indexOf(letter);
    return isBanded ? 8 * place * bytesPerLine / channels.length : bitsPerPixel - (channels.length - place) * bits;
  });
  return (line, row) =>
    starts.forEach((start, channel) => {
      for (let x = 0, bit = start, to = channel; x < width; x++, bit += bitsPerPixel, to += starts.length) {
        row[to] = (line[bit >>> 3 ^ swap] >> 8 - kept - (bit & 7) & mask) * (255 / mask) ^ flip;
      }
    });
}

/** The two spaces have the same white, and but for green the same primaries. */
function fromAdobe(convert: Convert, count: 1 | 3): Convert {
  const linear = Float64Array.from({ length: 256 }, (_, value) => (value / 255) ** ADOBE_GAMMA);
  const encoded = Uint8Array.from({ length: LINEAR_STEPS + 1 }, (_, at) => 255 * encodeSrgb(at / LINEAR_STEPS) + 0.5);
  const encode = (value: number): number => encoded[Math.round(LINEAR_STEPS * Math.max(0, Math.min(1, value)))];
  return (line, row) => {
    convert(line, row);
    for (let at = count >> 1; at < row.length; at += count) {
      const green = linear[row[at]];
      row[at] = encode(green);
      if (count === 1) continue;
      row[at - 1] = encode(linear[row[at - 1]] + ADOBE_EXCESS.red * (linear[row[at - 1]] - green));
      row[at + 1] = encode(linear[row[at + 1]] + ADOBE_EXCESS.blue * (linear[row[at + 1]] - green));
    }
  };
}
