// A context's attributes, its transform, and the stack that keeps them.
import { ArgumentError } from "../base/errors.ts";
import { parseColor, toCss } from "../base/color/color.ts";
import { Path } from "../base/geometry/path.ts";
import { Transform } from "../base/geometry/transform.ts";
import {
  BLEND_MODES,
  type BlendMode,
  CAPS,
  isPorterDuff,
  JOINS,
  type LineCap,
  type LineJoin,
} from "../record/values.ts";
import { parseFont, pixelsOf } from "./css-font.ts";
import { areFinite, type CanvasMatrix, toTransform } from "./matrix.ts";
import { CanvasGradient, CanvasPattern } from "./paints.ts";
import { PathBuilder, tracingOf } from "./path.ts";
import type { Clip } from "./surface.ts";

export const OPERATIONS: ReadonlyMap<string, BlendMode> = new Map<string, BlendMode>([
  ["source-over", "normal"],
  ["copy", "source"],
  ["lighter", "plus"],
  ...BLEND_MODES.filter((mode) => !isPorterDuff(mode) || /-|xor|clear/.test(mode)).map((mode) => [mode, mode] as const),
]);

/** Gives the value to keep, or undefined to ignore the assignment. */
type Accept = (value: unknown) => unknown;

const oneOf = (...choices: readonly string[]): Accept => (value) => choices.find((choice) => choice === value);
const within = (min = -Infinity, max = Infinity): Accept => (value) => {
  const number = Number(value);
  return Number.isFinite(number) && number >= min && number <= max ? number : undefined;
};
const length: Accept = (value) => Number.isFinite(pixelsOf(String(value), 1)) ? String(value) : undefined;
const style: Accept = (value) =>
  value instanceof CanvasGradient || value instanceof CanvasPattern ? value : color(value);

function color(value: unknown): string | undefined {
  try {
    const text = String(value).replace(/^currentcolor$/i, "black");
    return parseColor(text).inks ? text : toCss(parseColor(text));
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
  }
}

const ATTRIBUTES = {
  fillStyle: ["#000000", style],
  strokeStyle: ["#000000", style],
  globalAlpha: [1, within(0, 1)],
  globalCompositeOperation: ["source-over", oneOf(...OPERATIONS.keys())],
  lineWidth: [1, within(Number.MIN_VALUE)],
  lineCap: ["butt", oneOf(...CAPS)],
  lineJoin: ["miter", oneOf(...JOINS)],
  miterLimit: [10, within(Number.MIN_VALUE)],
  lineDashOffset: [0, within()],
  shadowColor: ["rgba(0, 0, 0, 0)", color],
  shadowBlur: [0, within(0)],
  shadowOffsetX: [0, within()],
  shadowOffsetY: [0, within()],
  filter: ["none", (value) => /^none$|\(.*\)/.test(String(value)) ? String(value) : undefined],
  imageSmoothingEnabled: [true, Boolean],
  imageSmoothingQuality: ["low", oneOf("low", "medium", "high")],
  font: ["10px sans-serif", (value) => parseFont(String(value))?.text],
  textAlign: ["start", oneOf("start", "end", "left", "right", "center")],
  textBaseline: ["alphabetic", oneOf("top", "hanging", "middle", "alphabetic", "ideographic", "bottom")],
  direction: ["inherit", oneOf("inherit", "ltr", "rtl")],
  lang: ["inherit", String],
  letterSpacing: ["0px", length],
  wordSpacing: ["0px", length],
  fontKerning: ["auto", oneOf("auto", "normal", "none")],
  fontStretch: ["normal", (value) => /^(normal|((ultra|extra|semi)-)?(condensed|expanded))$/.exec(String(value))?.[0]],
  fontVariantCaps: [
    "normal",
    (value) => /^(normal|unicase|(titling|(all-)?(small|petite))-caps)$/.exec(String(value))?.[0],
  ],
  textRendering: ["auto", oneOf("auto", "optimizeSpeed", "optimizeLegibility", "geometricPrecision")],
} satisfies Record<string, [initial: unknown, Accept]>;

type State = Pick<ContextState, keyof typeof ATTRIBUTES> & { dash: readonly number[] };

function initialState(): State {
  const values = Object.entries(ATTRIBUTES).map(([name, [initial]]) => [name, initial]);
  return { ...Object.fromEntries(values), dash: [] };
}

/** The state of a 2D context. An assignment of a value that makes no sense is ignored, as in a browser. */
export class ContextState extends PathBuilder {
  /** A CSS colour, a gradient or a pattern, for fills. */
  declare fillStyle: string | CanvasGradient | CanvasPattern;
  /** A CSS colour, a gradient or a pattern, for lines. */
  declare strokeStyle: string | CanvasGradient | CanvasPattern;
  /** From 0 (clear) to 1. */
  declare globalAlpha: number;
  /** How paint combines with what is on the canvas. The page under it plays no part. */
  declare globalCompositeOperation: string;
  /** The width of lines. */
  declare lineWidth: number;
  /** How lines end. */
  declare lineCap: LineCap;
  /** How lines turn corners. */
  declare lineJoin: LineJoin;
  /** The longest miter, as a multiple of the width. */
  declare miterLimit: number;
  /** How far into the dashes a line starts. */
  declare lineDashOffset: number;
  /** The CSS colour of shadows. */
  declare shadowColor: string;
  /** Shadows are drawn sharp, with a warning if this is not 0. */
  declare shadowBlur: number;
  /** How far right shadows fall, whatever the transform. */
  declare shadowOffsetX: number;
  /** How far down shadows fall, whatever the transform. */
  declare shadowOffsetY: number;
  /** Not applied: drawing with a filter gives a warning. */
  declare filter: string;
  /** Whether an enlarged image is smoothed. */
  declare imageSmoothingEnabled: boolean;
  /** A hint, which changes nothing. */
  declare imageSmoothingQuality: "low" | "medium" | "high";
  /** CSS's font shorthand. */
  declare font: string;
  /** Which part of a text is at its x. */
  declare textAlign: "start" | "end" | "left" | "right" | "center";
  /** Which line of a text is at its y. */
  declare textBaseline: "top" | "hanging" | "middle" | "alphabetic" | "ideographic" | "bottom";
  /** "inherit" is left to right. */
  declare direction: "inherit" | "ltr" | "rtl";
  /** The text's BCP 47 language tag. */
  declare lang: string;
  /** A CSS length added after each character. */
  declare letterSpacing: string;
  /** A CSS length added to each space. */
  declare wordSpacing: string;
  /** Whether pairs of letters are kerned. */
  declare fontKerning: "auto" | "normal" | "none";
  /** Not applied: any but "normal" gives a warning. */
  declare fontStretch: string;
  /** Picks capitals such as "small-caps", in a font that has them. */
  declare fontVariantCaps: string;
  /** A hint, which changes nothing. */
  declare textRendering: string;

  #state = initialState();
  #saved: { state: State; transform: Transform; clips: readonly Clip[] }[] = [];

  static {
    for (const [name, [, accept]] of Object.entries(ATTRIBUTES)) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(this: ContextState): unknown {
          return this.#state[name as keyof State];
        },
        set(this: ContextState, value: unknown): void {
          const accepted = accept(value);
          if (accepted !== undefined) Reflect.set(this.#state, name, accepted);
        },
      });
    }
  }

  /** Remembers the attributes, the transform and the clip. */
  save(): void {
    const { transform, clips } = tracingOf(this);
    this.#saved.push({ state: { ...this.#state }, transform, clips });
  }

  /** Goes back to the last `save()`, if there was one. */
  restore(): void {
    const saved = this.#saved.pop();
    if (!saved) return;
    this.#state = saved.state;
    tracingOf(this).transform = saved.transform;
    tracingOf(this).clips = saved.clips;
  }

  /** Goes back to the first state, with no path and nothing saved. */
  reset(): void {
    this.#state = initialState();
    this.#saved = [];
    tracingOf(this).clips = [];
    this.resetTransform();
    this.beginPath();
  }

  /** Empties the current path. */
  beginPath(): void {
    tracingOf(this).path = new Path();
  }

  /** Sets the lengths of dashes and gaps in turn. */
  setLineDash(segments: Iterable<number>): void {
    const dash = Array.from(segments, Number);
    if (dash.every((part) => part >= 0 && part < Infinity)) {
      this.#state.dash = dash.length % 2 ? [...dash, ...dash] : dash;
    }
  }

  /** The lengths of dashes and gaps in turn. */
  getLineDash(): number[] {
    return [...this.#state.dash];
  }

  /** The transform, which has a `DOMMatrix`'s members `a` to `f`. */
  getTransform(): Transform {
    return tracingOf(this).transform;
  }

  /** Replaces the transform, with six numbers or a matrix. */
  setTransform(...values: [matrix?: CanvasMatrix] | [number, number, number, number, number, number]): void {
    const [a, b, c, d, e, f] = values as number[];
    if (values.length > 1 && !areFinite(a, b, c, d, e, f)) return;
    const matrix = values.length > 1 ? { a, b, c, d, e, f } : values[0] as CanvasMatrix;
    tracingOf(this).transform = toTransform(matrix) ?? this.getTransform();
  }

  /** Takes the transform away. */
  resetTransform(): void {
    this.setTransform();
  }

  /** Applies a matrix within the transform. */
  transform(a: number, b: number, c: number, d: number, e: number, f: number): void {
    if (areFinite(a, b, c, d, e, f)) {
      this.setTransform(this.getTransform().multiply(new Transform(+a, +b, +c, +d, +e, +f)));
    }
  }

  /** Moves the origin. */
  translate(x: number, y: number): void {
    this.transform(1, 0, 0, 1, x, y);
  }

  /** Stretches the axes. */
  scale(x: number, y: number): void {
    this.transform(x, 0, 0, y, 0, 0);
  }

  /** Turns the axes clockwise, in radians. */
  rotate(angle: number): void {
    if (areFinite(angle)) this.setTransform(this.getTransform().rotate(angle / Math.PI * 180));
  }
}
