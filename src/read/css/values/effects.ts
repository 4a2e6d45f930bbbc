// Transforms, shadows and the shapes of clips.
import { Path } from "../../../base/geometry/path.ts";
import type { Rect, Size } from "../../../base/geometry/rect.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import {
  type Effects,
  type Length,
  type Pair,
  percent,
  PIXEL,
  resolve,
  type Shadow,
} from "../../../layout/box/style.ts";
import { inset, pathOf, rounded } from "../../../layout/painting/shapes.ts";
import { isIdent, split, type Token } from "../tokens.ts";
import { colorOf } from "./colors.ts";
import { positionOf } from "./images.ts";
import {
  all,
  angleOf,
  lengthOf,
  listOf,
  numberOf,
  type Parser,
  pointsOf,
  shareOf,
  type TokenParser,
  type ValueContext,
} from "./numbers.ts";

type Step = (size: Size) => Transform;

const { identity } = Transform;

/** What moves in depth is seen from the front. */
export function stepOf(name: string, args: readonly Token[], context: ValueContext): Step | undefined {
  const read = <Value>(parse: TokenParser<Value>): Value[] | undefined =>
    args.length > 0 ? all(args.map((arg) => parse(arg, context))) : undefined;
  const [, kind, axis = ""] = /^(translate|scale|rotate|skew|matrix|perspective)(x|y|z|3d)?$/.exec(name) ?? [];
  const pairOf = <Value>(values: readonly Value[], none: Value, second: Value): Pair<Value> =>
    axis === "x"
      ? [values[0], none]
      : axis === "y"
      ? [none, values[0]]
      : axis === "z"
      ? [none, none]
      : [values[0], values[1] ?? second];
  if (kind === "translate") {
    const lengths = read(lengthOf);
    const [x, y] = pairOf(lengths ?? [], 0, 0);
    return lengths && (({ width, height }) => identity.translate(resolve(x, width), resolve(y, height)));
  }
  if (kind === "scale") {
    const factors = read(shareOf);
    return factors && (() => identity.scale(...pairOf(factors, 1, factors[0])));
  }
  if (kind === "matrix") {
    const numbers = read(numberOf);
    const [a, b, c, d, e, f] = (axis === "3d" ? [0, 1, 4, 5, 12, 13] : [0, 1, 2, 3, 4, 5]).map((at) => numbers?.[at]);
    return f === undefined ? undefined : () => new Transform(a!, b!, c!, d!, e! * PIXEL, f * PIXEL);
  }
  if (kind === "perspective") return () => identity;
  const angles = axis === "3d" ? all([angleOf(args[3], context)]) : read(angleOf);
  if (!kind || !angles) return undefined;
  const radians = angles.map((angle) => angle * Math.PI / 180);
  if (kind === "skew") return () => identity.shear(...pairOf(radians.map(Math.tan), 0, 0));
  return () =>
    axis === "x"
      ? identity.scale(1, Math.cos(radians[0]))
      : axis === "y"
      ? identity.scale(Math.cos(radians[0]), 1)
      : identity.rotate(angles[0]);
}

export const transformOf: Parser<Step> = (tokens, context) => {
  const steps = all(
    tokens.map(({ type, name, args }) =>
      type === "function" ? stepOf(name, split(args, ",").flat(), context) : undefined
    ),
  );
  return steps && ((size) => steps.reduce((whole: Transform, step) => whole.multiply(step(size)), identity));
};

export const shadowsOf: Parser<Shadow[]> = listOf((tokens, context) => {
  const rest = tokens.filter((token) => !isIdent(token, "inset"));
  const color = rest.map((token) => colorOf(token, context)).find(Boolean);
  const [x, y, blur = 0, spread = 0] = all(
    rest.filter((token) => !colorOf(token, context)).map((token) => pointsOf(token, context)),
  ) ?? [];
  return y === undefined || blur < 0 ? undefined : { x, y, blur, spread, color, isInset: rest.length < tokens.length };
});

export const clipOf: TokenParser<Effects["clip"]> = (token, context) => {
  if (token?.name !== "rect") return undefined;
  const [top, right, bottom, left] =
    all(split(token.args, ",").flat().map((arg) => isIdent(arg, "auto") ? "auto" as const : pointsOf(arg, context))) ??
      [];
  return left === undefined ? undefined : { top, right, bottom, left };
};

export const clipPathOf: Parser<Effects["clipPath"]> = (tokens, context) => {
  const { name, args } = tokens.find(({ type }) => type === "function") ?? {};
  const cutAt = (word: string): [readonly Token[], readonly Token[]] => {
    const at = args!.findIndex((arg) => isIdent(arg, word));
    return at < 0 ? [args!, []] : [args!.slice(0, at), args!.slice(at + 1)];
  };
  const lengths = (list: readonly Token[]): Length[] | undefined => all(list.map((token) => lengthOf(token, context)));
  if (name === "polygon") {
    const points = all(split(args!, ",").filter(([first]) => !isIdent(first)).map(lengths));
    return points &&
      (({ x, y, width, height }) =>
        new Path().addPolyline(
          points.map(([across = 0, down = 0]) => ({ x: x + resolve(across, width), y: y + resolve(down, height) })),
        ).close());
  }
  if (name === "inset") {
    const [[top, right = top, bottom = top, left = right] = [], [radius = 0] = []] = cutAt("round").map(lengths);
    return top === undefined ? undefined : (box) => {
      const sides = {
        top: resolve(top, box.height),
        right: resolve(right, box.width),
        bottom: resolve(bottom, box.height),
        left: resolve(left, box.width),
      };
      return pathOf(rounded(inset(box, sides), new Array(4).fill([radius, radius])));
    };
  }
  if (name !== "circle" && name !== "ellipse") return undefined;
  const [given, at] = cutAt("at");
  const radii = lengths(given.filter((token) => !isIdent(token)));
  const centre = at.length > 0 ? positionOf(at, context) : [percent(50), percent(50)];
  return radii && centre && (({ x, y, width, height }: Rect) => {
    const [left, top] = [resolve(centre[0], width), resolve(centre[1], height)];
    const nearest = [Math.min(left, width - left), Math.min(top, height - top)];
    const round = radii.length > 0 ? resolve(radii[0], Math.hypot(width, height) / Math.SQRT2) : Math.min(...nearest);
    const [across, down] = (name === "circle"
      ? [round, round]
      : radii.length > 1
      ? [resolve(radii[0], width), resolve(radii[1], height)]
      : nearest).map((it) =>
        Math.max(0, it)
      );
    return new Path().addEllipse({ x: x + left - across, y: y + top - down, width: 2 * across, height: 2 * down });
  });
};
