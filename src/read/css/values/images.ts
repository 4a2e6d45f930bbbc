// Positions, images and gradients (CSS Images 3 and 4).
import { clamp } from "../../../base/arithmetic.ts";
import { parseColor, toCss } from "../../../base/color/color.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { cosAndSin, Transform } from "../../../base/geometry/transform.ts";
import { type ImageValue, type Length, type Pair, percent, resolve } from "../../../layout/box/style.ts";
import type { Brush, Gradient } from "../../../paint/brush.ts";
import { isIdent, split, type Token, urlOf } from "../tokens.ts";
import { colorOf } from "./colors.ts";
import { all, angleOf, lengthOf, type Parser, type TokenParser, type ValueContext } from "./numbers.ts";

interface Stop {
  readonly color: string;
  readonly at: Length | undefined;
}

export interface GradientValue extends ImageValue {
  /** What stands for it where it cannot be painted, as in text. */
  readonly color: string;
}

const PERCENTS: Readonly<Record<string, number>> = { left: 0, top: 0, center: 50, right: 100, bottom: 100 };
const CENTRE: Pair<Length> = [percent(50), percent(50)];
const MAX_STOPS = 256;

/** A side and an offset from it, or either alone. */
export const offsetOf: Parser<Length> = ([first, second, more], context) => {
  if (more) return undefined;
  if (!isIdent(first, ...Object.keys(PERCENTS))) return second ? undefined : lengthOf(first, context);
  const offset = second ? lengthOf(second, context) : 0;
  if (offset === undefined) return undefined;
  if (PERCENTS[first.name] !== 100) return second ? offset : percent(PERCENTS[first.name]);
  return { percent: 100, points: 0, evaluate: (base) => base - resolve(offset, base) };
};

/** A position's tokens, as those across and those down. */
export function axesOf(tokens: readonly Token[]): [Token[], Token[]] | undefined {
  const parts: Token[][] = [];
  for (const token of tokens) {
    if (tokens.length > 2 && !isIdent(token) && parts.length > 0) parts.at(-1)!.push(token);
    else parts.push([token]);
  }
  const [first, second = [{ ...tokens[0], type: "ident", name: "center" } as Token], more] = parts;
  if (!first || more) return undefined;
  return isIdent(first[0], "top", "bottom") || isIdent(second[0], "left", "right") ? [second, first] : [first, second];
}

export const positionOf: Parser<Pair<Length>> = (tokens, context) =>
  all(axesOf(tokens)?.map((part) => offsetOf(part, context)) ?? [undefined]) as Pair<Length> | undefined;

export const imageOf: TokenParser<ImageValue> = (token, context) => {
  const url = urlOf(token);
  if (url !== undefined) return context.imageAt(url);
  if (token?.type !== "function") return undefined;
  const [first] = token.args;
  if (/^(-webkit-)?image-set$/.test(token.name)) {
    return first?.type === "string" ? context.imageAt(first.text) : imageOf(first, context);
  }
  const [, isOld, repeats, kind] = /^(-webkit-)?(repeating-)?(linear|radial|conic)-gradient$/.exec(token.name) ?? [];
  if (!kind) return undefined;
  const parts = split(token.args, ",");
  const given = parts[0].some((it) => colorOf(it, context)) ? [] : parts.shift()!;
  // The space to mix in is passed over.
  const within = given.findIndex((it) => isIdent(it, "in"));
  const setting = within < 0 ? given : given.toSpliced(within, isIdent(given[within + 3], "hue") ? 4 : 2);
  const stops = stopsOf(parts, kind === "conic", context);
  const geometry = kind === "linear"
    ? linear(setting, Boolean(isOld), context)
    : kind === "radial"
    ? radial(setting, context)
    : conic(setting, context);
  if (!stops || !geometry) return undefined;
  const paint: NonNullable<ImageValue["art"]>["paint"] = (painter, rect) =>
    painter.fillRect(rect, geometry(rect, (length, isBounded) => spaced(stops, length, Boolean(repeats), isBounded)));
  const value: GradientValue = {
    art: { width: NaN, height: NaN, ratio: NaN, paint },
    color: stops.find(({ color }) => color !== "transparent")?.color ?? "transparent",
  };
  return value;
};

function stopsOf(parts: readonly Token[][], isByAngle: boolean, context: ValueContext): Stop[] | undefined {
  const placeOf = (token: Token): Length | undefined => {
    const angle = isByAngle ? angleOf(token, context) : undefined;
    return angle === undefined ? lengthOf(token, context) : percent(angle / 3.6);
  };
  const stops = all(parts.flatMap((part): (Stop | undefined)[] => {
    const color = part.map((token) => colorOf(token, context)).find(Boolean);
    const places = all(part.filter((token) => !colorOf(token, context)).map(placeOf));
    // A place alone is a hint, which is passed over.
    return !places
      ? [undefined]
      : !color
      ? []
      : places.length === 0
      ? [{ color, at: undefined }]
      : places.map((at) => ({ color, at }));
  }));
  return stops && stops.length > 0 ? stops.slice(0, MAX_STOPS) : undefined;
}

/** Its stops run from `from` to `to`, as shares of the gradient's line. */
interface Spaced extends Gradient {
  readonly from: number;
  readonly to: number;
}

type Geometry = (rect: Rect, stopsIn: (length: number, isBounded: boolean) => Spaced) => Brush;

/** With `isBounded`, nothing lies before the line's start. */
function spaced(stops: readonly Stop[], length: number, repeats: boolean, isBounded: boolean): Spaced {
  const places = stops.map(({ at }, index) =>
    at !== undefined ? resolve(at, length) / length || 0 : index === 0 ? 0 : index === stops.length - 1 ? 1 : NaN
  );
  for (let index = 1, last = 0; index < places.length; index++) {
    if (Number.isNaN(places[index])) continue;
    places[index] = Math.max(places[index], places[last]);
    for (let between = last + 1; between < index; between++) {
      places[between] = places[last] + (places[index] - places[last]) * (between - last) / (index - last);
    }
    last = index;
  }
  const isRepeated = repeats && places.at(-1)! - places[0] > 1e-4;
  const from = isRepeated ? places[0] : isBounded ? 0 : Math.min(0, places[0]);
  const to = isRepeated ? places.at(-1)! : Math.max(1, places.at(-1)!);
  const own = stops.flatMap(({ color }, index) => {
    const offset = clamp((places[index] - from) / (to - from) || 0, 0, 1);
    // A colour fades out as itself, and not through black.
    const clear = (other: Stop | undefined): string => toCss({ ...parseColor(other?.color ?? color), alpha: 0 });
    return color === "transparent"
      ? [stops[index - 1], stops[index + 1]].map((other) => ({ offset, color: clear(other) }))
      : { offset, color };
  });
  return { from, to, stops: own, spread: isRepeated ? "repeat" : "pad" };
}

/** The old form names the side that it starts from, and counts its angle the other way. */
function linear(setting: readonly Token[], isOld: boolean, context: ValueContext): Geometry | undefined {
  const given = angleOf(setting[0], context);
  const sides = isOld ? setting : setting.slice(1);
  if (
    given === undefined &&
    (!sides.every((it) => isIdent(it, "left", "right", "top", "bottom")) ||
      (!isOld && setting.length > 0 && !isIdent(setting[0], "to")))
  ) return undefined;
  const signOf = (less: string, more: string): number =>
    (isOld ? -1 : 1) * (Number(sides.some((it) => it.name === more)) - Number(sides.some((it) => it.name === less)));
  return ({ x, y, width, height }, stopsIn) => {
    const bySides = sides.length === 0
      ? 180
      : Math.atan2(signOf("left", "right") * height, -signOf("top", "bottom") * width) * 180 / Math.PI;
    const [cos, sin] = cosAndSin(given === undefined ? bySides : isOld ? 90 - given : given);
    const length = Math.abs(width * sin) + Math.abs(height * cos);
    const { from, to, ...gradient } = stopsIn(length, false);
    const [start, end] = [from, to].map((share) => ({
      x: x + width / 2 + (share - 0.5) * length * sin,
      y: y + height / 2 - (share - 0.5) * length * cos,
    }));
    return { type: "linear", from: start, to: end, ...gradient };
  };
}

function centreIn(setting: readonly Token[], context: ValueContext): [Pair<Length> | undefined, readonly Token[]] {
  const at = setting.findIndex((it) => isIdent(it, "at"));
  return at < 0 ? [CENTRE, setting] : [positionOf(setting.slice(at + 1), context), setting.slice(0, at)];
}

function radial(setting: readonly Token[], context: ValueContext): Geometry | undefined {
  const [centre, shape] = centreIn(setting, context);
  const radii = all(shape.filter((it) => !isIdent(it)).map((it) => lengthOf(it, context)));
  const extent = shape.find(({ name }) => /^(closest|farthest)-/.test(name))?.name ?? "farthest-corner";
  if (!centre || !radii) return undefined;
  const isCircle = radii.length === 1 || shape.some((it) => isIdent(it, "circle"));
  return ({ x, y, width, height }, stopsIn) => {
    const [left, top] = [resolve(centre[0], width), resolve(centre[1], height)];
    const pick = extent.startsWith("closest") ? Math.min : Math.max;
    const sides = [pick(Math.abs(left), Math.abs(width - left)), pick(Math.abs(top), Math.abs(height - top))];
    const reach = extent.endsWith("side") ? pick(...sides) : Math.hypot(...sides);
    const found = isCircle ? [reach, reach] : sides.map((side) => extent.endsWith("side") ? side : side * Math.SQRT2);
    const [across, down] = (radii.length > 0 ? [resolve(radii[0], width), resolve(radii.at(-1)!, height)] : found).map((
      radius,
    ) => Math.max(1e-3, radius));
    const { from, to, ...gradient } = stopsIn(across, true);
    const transform = Transform.identity.translate(x + left, y + top).scale(1, down / across);
    return {
      type: "radial",
      center: { x: 0, y: 0 },
      radius: Math.max(0, to) * across,
      focusRadius: Math.max(0, from) * across,
      transform,
      ...gradient,
    };
  };
}

function conic(setting: readonly Token[], context: ValueContext): Geometry | undefined {
  const [centre, [, turn]] = centreIn(setting, context);
  const angle = turn ? angleOf(turn, context) : 0;
  if (!centre || angle === undefined) return undefined;
  return ({ x, y, width, height }, stopsIn) => {
    const { from, to, stops, spread } = stopsIn(360, true);
    const count = spread === "repeat" ? Math.min(MAX_STOPS, Math.ceil(1 / (to - from)) + 1) : 1;
    const round = Array.from(
      { length: count },
      (_, at) => stops.map(({ offset, color }) => ({ offset: clamp(from + (at + offset) * (to - from), 0, 1), color })),
    ).flat();
    return {
      type: "conical",
      center: { x: x + resolve(centre[0], width), y: y + resolve(centre[1], height) },
      angle: angle - 90,
      stops: round,
    };
  };
}
