// Colours (CSS Color 4 and 5).
import { clamp } from "../../../base/arithmetic.ts";
import { type Color, parseColor, toCss } from "../../../base/color/color.ts";
import { encodeSrgb, fromOklab, type Triple } from "../../../base/color/spaces.ts";
import { isIdent, split, type Token } from "../tokens.ts";
import { channelOf, shareOf, type TokenParser, type ValueContext } from "./numbers.ts";

// deno-fmt-ignore
const SYSTEM: ReadonlyMap<string, string> = new Map(Object.entries({
  canvas: "white", canvastext: "black", window: "white", windowtext: "black", field: "white", fieldtext: "black",
  buttonface: "#efefef", buttontext: "black", buttonborder: "#767676", graytext: "#808080", linktext: "#0000ee",
  highlight: "#1967d2", highlighttext: "white", mark: "yellow", marktext: "black",
}));
/** From the light of Display P3 to that of sRGB. */
const FROM_P3 = [[1.2249, -0.2249, 0], [-0.0421, 1.0421, 0], [-0.0196, -0.0786, 1.0982]];

/** As the Painter takes it. One that cannot be seen is "transparent". */
export const colorOf: TokenParser<string> = (token, context) => {
  const css = token && textOf(token, context);
  try {
    return css === undefined ? undefined : parseColor(css).alpha === 0 ? "transparent" : css;
  } catch {
    return undefined;
  }
};

function textOf(token: Token, context: ValueContext): string | undefined {
  const { type, name, args } = token;
  if (type === "hash") return `#${token.text}`;
  if (type === "ident") return name === "currentcolor" ? context.color : SYSTEM.get(name) ?? name;
  if (type !== "function") return undefined;
  if (name === "light-dark") return colorOf(args[0], context);
  if (name === "color-mix") return mixed(split(args, ","), context);
  if (isIdent(args[0], "from")) return relative(token, context);
  if (name === "color") return inSpace(args, context);
  return `${name}(${args.map((arg) => channelOf(arg, context)).join(" ")})`;
}

function cssOf([red, green, blue]: readonly number[], alpha: number): string {
  const unit = (value: number): number => clamp(value || 0, 0, 1);
  return toCss({ space: "srgb", red: unit(red), green: unit(green), blue: unit(blue), alpha: unit(alpha) });
}

function toLight(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function times(matrix: readonly (readonly number[])[], values: readonly number[]): number[] {
  return matrix.map((row) => row[0] * values[0] + row[1] * values[1] + row[2] * values[2]);
}

function toOklab({ red, green, blue }: Color): number[] {
  const cones = times([[0.4122215, 0.5363325, 0.051446], [0.2119035, 0.6806995, 0.107397], [
    0.0883025,
    0.2817188,
    0.6299787,
  ]], [red, green, blue].map(toLight));
  return times([[0.2104543, 0.7936178, -0.004072], [1.9779985, -2.4285922, 0.4505937], [
    0.025904,
    0.7827718,
    -0.8086758,
  ]], cones.map(Math.cbrt));
}

function inSpace([space, ...rest]: readonly Token[], context: ValueContext): string | undefined {
  const [channels, [alpha] = []] = split(rest, "/");
  const values = channels.map((token) => shareOf(token, context) ?? 0);
  if (values.length !== 3 || !isIdent(space)) return undefined;
  const light = space.name === "srgb-linear"
    ? values
    : space.name === "display-p3"
    ? times(FROM_P3, values.map(toLight))
    : undefined;
  return cssOf(light?.map(encodeSrgb) ?? values, shareOf(alpha, context) ?? 1);
}

/** Outside sRGB, they are mixed in Oklab, which each of the other spaces is near. */
function mixed(parts: Token[][], context: ValueContext): string | undefined {
  const space = isIdent(parts[0][0], "in") ? parts.shift()![1]?.name : "oklab";
  const given = parts.map((part) => part.map((token) => colorOf(token, context)).find(Boolean));
  const [first, second] = parts.map((part) =>
    part.map((token) => shareOf(token, context)).find((share) => share !== undefined)
  );
  if (given.length !== 2 || given.includes(undefined)) return undefined;
  const colors = given.map((css) => parseColor(css!));
  const shares = [first ?? 1 - (second ?? 0.5), second ?? 1 - (first ?? 0.5)];
  const weights = colors.map(({ alpha }, at) => alpha * shares[at] / (shares[0] + shares[1]));
  const alpha = weights[0] + weights[1];
  const isPlain = /^(srgb|hsl|hwb)$/.test(space ?? "") || colors.some((color) => color.alpha === 0);
  const [a, b] = colors.map((color) => isPlain ? [color.red, color.green, color.blue] : toOklab(color));
  const mix = a.map((value, at) => (value * weights[0] + b[at] * weights[1]) / alpha);
  return cssOf(isPlain ? mix : fromOklab(...mix as unknown as Triple), alpha * Math.min(1, shares[0] + shares[1]));
}

/** As in `rgb(from red r g b / 50%)`. */
function relative({ name, args: [, origin, ...rest] }: Token, context: ValueContext): string | undefined {
  const css = colorOf(origin, context);
  if (!css) return undefined;
  const color = parseColor(css);
  const { red, green, blue, alpha } = color;
  const [l, a, b] = toOklab(color);
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  const turn = (y: number, x: number): number => (Math.atan2(y, x) * 180 / Math.PI + 360) % 360;
  const hsl = {
    h: turn(Math.sqrt(3) * (green - blue), 2 * red - green - blue),
    s: 100 * (most - least) / (1 - Math.abs(most + least - 1)) || 0,
    l: 50 * (most + least),
  };
  const spaces: Record<string, Record<string, number>> = {
    rgb: { r: 255 * red, g: 255 * green, b: 255 * blue },
    hsl,
    oklab: { l, a, b },
    oklch: { l, c: Math.hypot(a, b), h: turn(b, a) },
  };
  const channels = new Map(Object.entries({ ...spaces[name.replace(/a$/, "")], alpha }));
  const filled = (token: Token): Token =>
    token.type === "ident" && channels.has(token.name)
      ? { ...token, type: "number", name: "", number: channels.get(token.name)! }
      : { ...token, args: token.args.map(filled) };
  const own = rest.map((token) => channelOf(filled(token), context)).join(" ");
  return `${name}(${own}${own.includes("/") ? "" : ` / ${alpha}`})`;
}
