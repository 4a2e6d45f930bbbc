// PDF's colour spaces, how their colours look in sRGB, and which inks they take.
import { fromLab, type Triple } from "../../base/color/spaces.ts";
import { BoundedCache } from "../../base/cache.ts";
import { Dict, resolve, Stream, type Value } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import { Damage, isDamage } from "../problems.ts";
import { cmykPixelsToRgb, fromCmyk } from "../../base/color/cmyk.ts";
import { type Colorant, PROCESS } from "../../base/color/inks.ts";
import { inksOfNames } from "./colorants.ts";
import { clamp, functionOf } from "./functions.ts";
import { ColorProfile } from "../../image/color-profile.ts";
import { grayProfile, rgbProfile } from "../../image/matrix-profile.ts";
import { latin1Text } from "../../base/bytes.ts";

/** The inks of a space that has any. */
export interface SpaceInks {
  readonly colorants: readonly Colorant[];
  /** One for each colorant, from 0 to 1. */
  tintsOf(values: readonly number[]): number[];
  /** Which component each tint is, unless the space is indexed. */
  readonly places?: readonly number[];
}

export interface ColorSpace {
  readonly inks?: SpaceInks;
  /** Only such colours may leave the plates of their empty inks as they are. */
  readonly isDeviceCmyk?: boolean;
  readonly components: number;
  /** The minimum and maximum of each component. An indexed space has none: its samples are taken as they are. */
  readonly ranges: readonly number[] | undefined;
  /** The colour that is current once the space is chosen. */
  readonly initial: readonly number[];
  /** Each channel is from 0 to 1. */
  toRgb(values: readonly number[]): Triple;
  /** A quick way for pixels whose bytes span the ranges. */
  convertPixels?(source: Uint8Array, rgb: Uint8Array): void;
  /** The ICC profile, if the space is one of three channels that is not sRGB. */
  readonly profile?: Uint8Array;
  /** The ink "None", which leaves no mark. */
  readonly isInvisible?: boolean;
  /** Its colours are patterns. The components tint those that have no colour of their own. */
  readonly isPattern?: boolean;
}

export const GRAY = unitSpace([0], ([gray]) => [unit(gray), unit(gray), unit(gray)]);
export const RGB = unitSpace([0, 0, 0], ([red, green, blue]) => [unit(red), unit(green), unit(blue)]);
export const CMYK: ColorSpace = {
  ...unitSpace([0, 0, 0, 1], (inks) => fromCmyk(unit(inks[0]), unit(inks[1]), unit(inks[2]), unit(inks[3]))),
  convertPixels: cmykPixelsToRgb,
  inks: { colorants: PROCESS, tintsOf: (values) => PROCESS.map((_, at) => unit(values[at])), places: [0, 1, 2, 3] },
  isDeviceCmyk: true,
};

/** A calibrated space that is only named counts as the device's. */
const BY_NAME = new Map<string, ColorSpace>(Object.entries({
  DeviceGray: GRAY,
  G: GRAY,
  CalGray: GRAY,
  DeviceRGB: RGB,
  RGB,
  CalRGB: RGB,
  DeviceCMYK: CMYK,
  CMYK,
  CalCMYK: CMYK,
  Pattern: { ...GRAY, components: 0, initial: [], isPattern: true },
}));

/** What a stream's resources call the spaces that take the place of the device's. */
const DEFAULT_NAMES = new Map([[GRAY, "DefaultGray"], [RGB, "DefaultRGB"], [CMYK, "DefaultCMYK"]]);

const MAX_DEPTH = 8;
const CACHED_PROFILE_BYTES = 2 ** 21;
/** A profile that moves no colour by more than this is taken for the device's space. */
const UNSEEN_SHIFT = 5 / 255;
const PROBES = [[0.25, 0.25, 0.25], [0.5, 0.5, 0.5], [0.8, 0.3, 0.3], [0.3, 0.8, 0.3], [0.3, 0.3, 0.8]];

export function deviceSpaceOf(components: number): ColorSpace | undefined {
  return [GRAY, RGB, CMYK].find((space) => space.components === components);
}

/** Reads the spaces of one document. */
export class ColorSpaces {
  readonly #known = new WeakMap<object, ColorSpace>();
  readonly #profiles = new BoundedCache<number, ColorSpace>(CACHED_PROFILE_BYTES);
  readonly #cmyk: ColorSpace;

  /** `intent` is the profile of the press that the document is for, which says how its inks look. */
  constructor(intent?: Uint8Array) {
    let onPress: ColorSpace | undefined;
    const press = (): ColorSpace => {
      onPress ??= profiled(CMYK, intent!);
      return onPress;
    };
    this.#cmyk = !intent ? CMYK : {
      ...CMYK,
      toRgb: (inks) => (hasColor(inks) ? press() : CMYK).toRgb(inks),
      convertPixels: (inks, rgb) => press().convertPixels!(inks, rgb),
    };
  }

  /**
   * `named` looks a name up in the resources.
   *
   * @throws {Damage} If it makes no sense.
   */
  read(value: Value, named: (name: string) => Value, depth = 0): ColorSpace {
    if (depth > MAX_DEPTH) throw new Damage("a colour space refers to itself");
    const inner = (part: Value): ColorSpace => this.read(part, named, depth + 1);
    if (typeof value === "string") {
      return BY_NAME.has(value) ? this.#orDefault(BY_NAME.get(value)!, named) : inner(named(value));
    }
    if (!Array.isArray(value)) throw new Damage("a colour space is missing");
    if (!this.#known.has(value)) this.#known.set(value, this.#readFamily(value.map(resolve), inner));
    return this.#known.get(value)!;
  }

  #orDefault(device: ColorSpace, named: (name: string) => Value): ColorSpace {
    const stated = DEFAULT_NAMES.has(device) ? named(DEFAULT_NAMES.get(device)!) : null;
    try {
      if (stated === null) return device === CMYK ? this.#cmyk : device;
      const space = this.read(stated, () => null);
      return space.components === device.components && space.ranges?.[1] === 1 && !space.isPattern ? space : device;
    } catch (error) {
      if (!isDamage(error)) throw error;
      return device;
    }
  }

  #readFamily([family, first, second, third, fourth]: Value[], inner: (part: Value) => ColorSpace): ColorSpace {
    if (family === "ICCBased" && first instanceof Stream) {
      return this.#profiles.get(first.id) ?? this.#icc(first, inner);
    }
    if (family === "CalGray" && first instanceof Dict) return profiled(GRAY, grayProfile(gammasOf(first)[0]));
    if (family === "CalRGB" && first instanceof Dict) return calibrated(first);
    if (family === "Indexed" || family === "I") return indexed(inner(first), second, third);
    if (family === "Lab") return lab(first instanceof Dict ? first.numbers("Range") : undefined);
    if (family === "Pattern" && first) return { ...inner(first), isPattern: true };
    if (family === "Separation") return spot([first], () => inner(second), third);
    if (family === "DeviceN" && Array.isArray(first)) {
      const own = fourth instanceof Dict ? fourth.dict("Colorants") : undefined;
      const alone = (name: string): ColorSpace | undefined => own?.get(name) ? inner(own.get(name)) : undefined;
      return spot(first.map(resolve), () => inner(second), third, alone);
    }
    if (typeof family === "string" && BY_NAME.has(family)) return BY_NAME.get(family)!;
    throw new Damage("a colour space cannot be read");
  }

  #icc(stream: Stream, inner: (part: Value) => ColorSpace): ColorSpace {
    const device = deviceSpaceOf(stream.number("N") ?? 0) ?? inner(stream.get("Alternate"));
    const bytes = decodeStream(stream);
    const isLab = latin1Text(bytes.subarray(16, 19)) === "Lab";
    const space = isLab ? lab(stream.numbers("Range")?.slice(2) ?? [-128, 127, -128, 127]) : profiled(device, bytes);
    return this.#profiles.set(stream.id, space, space === device ? 0 : bytes.length);
  }
}

function unit(value: number): number {
  return clamp(value, 0, 1);
}

function hasColor([cyan, magenta, yellow]: readonly number[]): boolean {
  return cyan > 0 || magenta > 0 || yellow > 0;
}

function unitSpace(initial: readonly number[], toRgb: ColorSpace["toRgb"]): ColorSpace {
  return { components: initial.length, ranges: initial.flatMap(() => [0, 1]), initial, toRgb };
}

/** A profile that is damaged leaves the device's space, as the standard says. */
export function profiled(device: ColorSpace, bytes: Uint8Array): ColorSpace {
  const profile = ColorProfile.open(bytes, device.components);
  if (!profile) return device;
  const convertPixels = (source: Uint8Array, rgb: Uint8Array): void => profile.convertPixels(source, rgb);
  const space = unitSpace(device.initial, (values) => profile.toRgb(device.initial.map((_, at) => unit(values[at]))));
  if (device === CMYK) {
    // Black ink alone stays neutral, and solid black is pure black, or text would be screened.
    const toRgb = (inks: readonly number[]): Triple => (hasColor(inks) ? space : CMYK).toRgb(inks);
    return { ...space, toRgb, convertPixels, inks: CMYK.inks };
  }
  const isKept = (probe: number[]): boolean => {
    const plain = device.toRgb(probe);
    return space.toRgb(probe).every((channel, at) => Math.abs(channel - plain[at]) <= UNSEEN_SHIFT);
  };
  if (PROBES.every(isKept)) return device;
  return device === GRAY ? space : { ...space, profile: bytes, convertPixels };
}

function calibrated(dict: Dict): ColorSpace {
  const matrix = dict.numbers("Matrix") ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const hasWhite = [0, 1, 2].every((at) => matrix[at] + matrix[3 + at] + matrix[6 + at] > 0);
  if (!hasWhite || !dict.numbers("WhitePoint")) return RGB;
  const primaries = [0, 3, 6].map((at): Triple => [matrix[at], matrix[at + 1], matrix[at + 2]]);
  return profiled(RGB, rgbProfile(primaries, gammasOf(dict)));
}

function gammasOf(dict: Dict): number[] {
  const stated = dict.list("Gamma");
  return [0, 1, 2].map((at) => Number(stated[at] ?? stated[0])).map((gamma) => gamma > 0 && gamma < 100 ? gamma : 1);
}

function lab(stated: readonly number[] | undefined): ColorSpace {
  const ranges = [0, 100, ...stated?.length === 4 ? stated : [-100, 100, -100, 100]];
  const toRgb = (values: readonly number[]): Triple => {
    const [lightness, a, b] = [0, 1, 2].map((at) => clamp(values[at], ranges[2 * at], ranges[2 * at + 1]));
    return RGB.toRgb(fromLab(lightness, a, b));
  };
  return { components: 3, ranges, initial: [0, 0, 0], toRgb };
}

function indexed(base: ColorSpace, highest: Value, lookup: Value): ColorSpace {
  const table = lookup instanceof Stream ? decodeStream(lookup) : lookup;
  const { components, ranges } = base;
  if (!(table instanceof Uint8Array) || typeof highest !== "number" || !ranges) {
    throw new Damage("a colour space cannot be read");
  }
  const valuesAt = ([index]: readonly number[]): number[] => {
    const start = clamp(Math.round(index), 0, highest) * components;
    return base.initial.map((_, at) => {
      return ranges[2 * at] + (table[start + at] ?? 0) / 255 * (ranges[2 * at + 1] - ranges[2 * at]);
    });
  };
  const inks: SpaceInks | undefined = base.inks &&
    { colorants: base.inks.colorants, tintsOf: (index) => base.inks!.tintsOf(valuesAt(index)) };
  return { components: 1, ranges: undefined, initial: [0], toRgb: (index) => base.toRgb(valuesAt(index)), inks };
}

/** `alone` gives the space of one of its inks, if the file has that. */
function spot(
  names: readonly Value[],
  readAlternate: () => ColorSpace,
  tints: Value,
  alone: (name: string) => ColorSpace | undefined = () => undefined,
): ColorSpace {
  const initial = names.map(() => 1);
  if (names.every((name) => name === "None")) return { ...unitSpace(initial, () => [1, 1, 1]), isInvisible: true };
  // Black ink and registration marks are pure black, whatever stands for them on a screen.
  const isBlack = names.length === 1 && (names[0] === "All" || names[0] === "Black");
  const alternate = isBlack ? GRAY : readAlternate();
  const transform = isBlack ? ([tint]: readonly number[]) => [1 - tint] : functionOf(tints);
  const inks = inksOfNames(names, { alternate, transform, alone });
  return { ...unitSpace(initial, (values) => alternate.toRgb(transform(values))), inks };
}
