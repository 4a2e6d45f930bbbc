// A colour as a list of numbers that can be mixed: its look in sRGB, and then the tint of each of its inks.
import type { Color } from "../../base/color/color.ts";
import { type Colorant, inkColor } from "../../base/color/inks.ts";
import type { ColorSpace } from "./spaces.ts";

export type Channels = readonly number[];

export function channelsIn(space: ColorSpace, values: readonly number[]): Channels {
  return space.inks ? [...space.toRgb(values), ...space.inks.tintsOf(values)] : space.toRgb(values);
}

export function channelsOf({ red, green, blue, inks = [] }: Color): Channels {
  return [red, green, blue, ...inks.map(({ tint }) => tint)];
}

export function colorOfChannels(channels: Channels, colorants: readonly Colorant[] | undefined, alpha = 1): Color {
  const [red, green, blue] = channels;
  return colorants
    ? inkColor(colorants, channels.slice(3), [red, green, blue], alpha)
    : { space: "srgb", red, green, blue, alpha };
}

export function colorIn(space: ColorSpace, values: readonly number[]): Color {
  return colorOfChannels(channelsIn(space, values), space.inks?.colorants);
}
