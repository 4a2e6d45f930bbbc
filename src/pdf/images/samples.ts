// Turns an image's samples into pixels.
import type { Size } from "../../base/geometry/rect.ts";
import { bitImage, bitStride } from "../../image/bits.ts";
import type { BitImage, ImageInks, Pixels } from "../../image/content.ts";
import { type ColorSpace, GRAY, RGB, type SpaceInks } from "../color/spaces.ts";
import type { Color } from "../../base/color/color.ts";
import { colorantsIn } from "../../base/color/inks.ts";
import { type Channels, channelsOf } from "../color/channels.ts";

/** Rows start on whole bytes. The data is the holder's own, and may be changed. */
export interface Samples extends Size {
  readonly components: number;
  readonly bits: number;
  readonly data: Uint8Array;
}

type InkedPixels = Pixels & { readonly inks?: ImageInks };

const MEMO_SLOTS = 2 ** 16;

export function strideOf({ width, components, bits }: Omit<Samples, "data" | "height">): number {
  return Math.ceil(width * components * bits / 8);
}

/** With red in the lowest byte. */
export function packColor([red, green, blue]: readonly number[]): number {
  return Math.round(red * 255) | Math.round(green * 255) << 8 | Math.round(blue * 255) << 16;
}

/** What samples map to when the image does not say. */
export function defaultDecode(space: ColorSpace, bits: number): readonly number[] {
  return space.ranges ?? [0, 2 ** bits - 1];
}

/** Paints `ink` where a sample is `inked`, and is clear elsewhere. */
export function stencilOf(samples: Samples, inked: number, color: Color): BitImage {
  const channels = channelsOf(color);
  const tints = Uint8Array.from([...channels.slice(3), ...channels.slice(3).fill(0)], toByte);
  const inks = color.inks && { colorants: colorantsIn([color.inks]), tints };
  return { ...bitImage({ ...bitsOf(samples, inked), ink: packColor(channels), paper: undefined }), inks };
}

export function flatPixels({ width, height }: Size, color: Color): InkedPixels {
  const channels = channelsOf(color).map(toByte);
  const repeated = (values: Channels): Uint8Array =>
    new Uint8Array(width * height * values.length).map((_, at) => values[at % values.length]);
  const inks = color.inks && { colorants: colorantsIn([color.inks]), tints: repeated(channels.slice(3)) };
  return { width, height, channels: 3, data: repeated(channels.slice(0, 3)), inks };
}

function toByte(value: number): number {
  return Math.round(value * 255);
}

/** For samples of one bit. The darker colour is the ink, of which most pages have little. */
export function twoTonesOf(samples: Samples, space: ColorSpace, decode: readonly number[]): BitImage {
  const colors = paletteOf(1, space, decode);
  const inked = darkerSample(space, decode);
  const tints = [inked, 1 - inked].flatMap((sample) => space.inks?.tintsOf([decode[sample]]) ?? []);
  const inks = space.inks && { colorants: space.inks.colorants, tints: Uint8Array.from(tints, toByte) };
  return { ...bitImage({ ...bitsOf(samples, inked), ink: colors[inked], paper: colors[1 - inked] }), inks };
}

/** For samples of one bit. */
export function darkerSample(space: ColorSpace, decode: readonly number[]): 0 | 1 {
  const [zero, one] = paletteOf(1, space, decode);
  const lightness = (color: number): number => (color & 255) + (color >> 8 & 255) + (color >> 16);
  return lightness(one) < lightness(zero) ? 1 : 0;
}

export function pixelsOf(samples: Samples, space: ColorSpace, decode: readonly number[]): InkedPixels {
  const { width, height, components } = samples;
  const bits = Math.min(8, samples.bits);
  const bytes = bytesOf(samples);
  if (components === 1) {
    const inks = space.inks && inksThroughPalette(bytes, bits, space.inks, decode);
    return { width, height, inks, ...throughPalette(bytes, paletteOf(bits, space, decode)) };
  }
  spanRanges(bytes, bits, space, decode);
  if (space === RGB) return { width, height, channels: 3, data: bytes };
  const data = new Uint8Array(width * height * 3);
  if (space.convertPixels) space.convertPixels(bytes, data);
  else convertEach(bytes, data, space);
  const inks = space.inks && { colorants: space.inks.colorants, tints: picked(bytes, components, space.inks.places!) };
  return { width, height, channels: 3, data, inks };
}

function picked(bytes: Uint8Array, components: number, places: readonly number[]): Uint8Array {
  if (places.length === components) return bytes;
  const kept = new Uint8Array(bytes.length / components * places.length);
  for (let from = 0, to = 0; to < kept.length; from += components) {
    for (let at = 0; at < places.length; at++) kept[to++] = bytes[from + places[at]];
  }
  return kept;
}

function inksThroughPalette(
  indexes: Uint8Array,
  bits: number,
  inks: SpaceInks,
  [low, high]: readonly number[],
): ImageInks {
  const count = inks.colorants.length;
  const max = 2 ** bits - 1;
  const colors = Array.from({ length: max + 1 }, (_, sample) => inks.tintsOf([low + (high - low) * sample / max]));
  const palette = Uint8Array.from(colors.flat(), toByte);
  const tints = new Uint8Array(indexes.length * count);
  for (let from = 0, to = 0; to < tints.length; from++) {
    for (let ink = 0; ink < count; ink++) tints[to++] = palette[indexes[from] * count + ink];
  }
  return { colorants: inks.colorants, tints };
}

/** Some of the components of samples of 8 bits. */
export function componentsOf(samples: Samples, first: number, count: number): Samples {
  const places = Array.from({ length: count }, (_, at) => first + at);
  return { ...samples, components: count, data: picked(samples.data, samples.components, places) };
}

/** Clear where every component lies within its range in `key`. */
export function keyedAlpha(samples: Samples, key: readonly number[]): Uint8Array {
  const { components } = samples;
  const bytes = bytesOf(samples);
  const bounds = samples.bits === 16 ? key.map((bound) => bound >> 8) : key;
  const alpha = new Uint8Array(samples.width * samples.height);
  for (let pixel = 0, at = 0; pixel < alpha.length; pixel++) {
    for (let component = 0; component < components; component++, at++) {
      if (bytes[at] < bounds[2 * component] || bytes[at] > bounds[2 * component + 1]) alpha[pixel] = 255;
    }
  }
  return alpha;
}

/** `matte` is the colour that the pixels were blended with beforehand, if any. The channels that it lacks are 0. */
export function withAlpha(
  { width, height, channels, data, inks }: InkedPixels,
  alpha: Uint8Array,
  matte?: Channels,
): InkedPixels {
  const rgba = new Uint8Array(width * height * 4);
  const step = channels === 1 ? 0 : 1;
  for (let pixel = 0, from = 0, to = 0; to < rgba.length; pixel++, from += channels, to += 4) {
    rgba[to] = data[from];
    rgba[to + 1] = data[from + step];
    rgba[to + 2] = data[from + 2 * step];
    rgba[to + 3] = alpha[pixel];
  }
  const unblend = (bytes: Uint8Array, count: number, first: number): void => {
    const clamped = new Uint8ClampedArray(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let channel = 0, stride = bytes.length / alpha.length; channel < count; channel++) {
      const ground = toByte(matte![first + channel] ?? 0);
      for (let pixel = 0, at = channel; at < bytes.length; pixel++, at += stride) {
        clamped[at] = ground + (bytes[at] - ground) * 255 / alpha[pixel];
      }
    }
  };
  if (matte) unblend(rgba, 3, 0);
  if (matte && inks) unblend(inks.tints, inks.colorants.length, 3);
  return { width, height, channels: 4, data: rgba, inks };
}

/** The bits with 1 for `inked`, and 0 past the end of each row. */
function bitsOf({ width, height, data }: Samples, inked: number): Pick<BitImage, "width" | "height" | "data"> {
  const stride = bitStride(width);
  if (inked === 0) invert(data);
  for (let end = stride - 1; width % 8 !== 0 && end < data.length; end += stride) data[end] &= 0xff00 >> width % 8;
  return { width, height, data };
}

function invert(data: Uint8Array): void {
  const words = data.byteOffset % 4 === 0 ? new Int32Array(data.buffer, data.byteOffset, data.length >> 2) : [];
  for (let at = 0; at < words.length; at++) words[at] = ~words[at];
  for (let at = 4 * words.length; at < data.length; at++) data[at] = ~data[at];
}

/** One byte a sample, with no padding. Of sixteen bits it keeps the upper eight. */
function bytesOf(samples: Samples): Uint8Array {
  const { width, height, components, bits, data } = samples;
  if (bits === 8) return data;
  const stride = strideOf(samples);
  const bytes = new Uint8Array(width * height * components);
  const kept = Math.min(8, bits);
  for (let y = 0, to = 0; y < height; y++) {
    for (let bit = 0; bit < width * components * bits; bit += bits) {
      bytes[to++] = data[y * stride + (bit >>> 3)] >> 8 - kept - (bit & 7) & (1 << kept) - 1;
    }
  }
  return bytes;
}

function paletteOf(bits: number, space: ColorSpace, [low, high]: readonly number[]): Int32Array {
  const max = 2 ** bits - 1;
  const colorOf = (sample: number): number => packColor(space.toRgb([low + (high - low) * sample / max]));
  if (space === GRAY && bits === 8 && low === 0 && high === 1) return GRAY_PALETTE;
  return Int32Array.from({ length: max + 1 }, (_, sample) => colorOf(sample));
}

const GRAY_PALETTE = Int32Array.from({ length: 256 }, (_, gray) => gray * 0x010101);

function throughPalette(indexes: Uint8Array, palette: Int32Array): Pick<Pixels, "channels" | "data"> {
  if (palette === GRAY_PALETTE) return { channels: 1, data: indexes };
  if (palette.every((color) => color === GRAY_PALETTE[color & 255])) {
    for (let at = 0; at < indexes.length; at++) indexes[at] = palette[indexes[at]];
    return { channels: 1, data: indexes };
  }
  const data = new Uint8Array(indexes.length * 3);
  for (let from = 0, to = 0; to < data.length; from++, to += 3) {
    const color = palette[indexes[from]];
    data[to] = color;
    data[to + 1] = color >> 8;
    data[to + 2] = color >> 16;
  }
  return { channels: 3, data };
}

/** Rescales samples so that 0 and 255 are the ends of their components' ranges. */
function spanRanges(bytes: Uint8Array, bits: number, space: ColorSpace, decode: readonly number[]): void {
  const ranges = space.ranges!;
  if (bits === 8 && ranges.every((end, at) => end === decode[at])) return;
  for (let component = 0; component < space.components; component++) {
    const [min, max] = ranges.slice(2 * component);
    const [low, high] = decode.slice(2 * component);
    const table = Uint8ClampedArray.from({ length: 2 ** bits }, (_, sample) => {
      return (low + (high - low) * sample / (2 ** bits - 1) - min) / (max - min) * 255;
    });
    for (let at = component; at < bytes.length; at += space.components) bytes[at] = table[bytes[at]];
  }
}

/** Each colour takes a call of the space, so recent ones are remembered by a pixel that had them. */
function convertEach(bytes: Uint8Array, rgb: Uint8Array, space: ColorSpace): void {
  const { components } = space;
  const ranges = space.ranges!;
  const earlier = new Int32Array(MEMO_SLOTS).fill(-1);
  const values = [...space.initial];
  for (let pixel = 0, from = 0; 3 * pixel < rgb.length; pixel++, from += components) {
    let hash = 0;
    for (let at = 0; at < components; at++) hash = Math.imul(hash ^ bytes[from + at], 0x9e3779b1);
    const twin = earlier[hash >>> 16];
    let isSame = twin >= 0;
    for (let at = 0; isSame && at < components; at++) isSame = bytes[from + at] === bytes[twin * components + at];
    earlier[hash >>> 16] = pixel;
    if (isSame) {
      for (let channel = 0; channel < 3; channel++) rgb[3 * pixel + channel] = rgb[3 * twin + channel];
      continue;
    }
    for (let at = 0; at < components; at++) {
      values[at] = ranges[2 * at] + bytes[from + at] / 255 * (ranges[2 * at + 1] - ranges[2 * at]);
    }
    const color = space.toRgb(values);
    for (let channel = 0; channel < 3; channel++) rgb[3 * pixel + channel] = color[channel] * 255 + 0.5;
  }
}
