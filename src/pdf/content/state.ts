// The graphics state, which `q` saves and `Q` restores.
import type { Triple } from "../../base/color/spaces.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Recording } from "../../record/recording.ts";
import type { BlendMode, LineStyle, MaskKind, SolidPaint } from "../../record/values.ts";
import { type ColorSpace, GRAY } from "../color/spaces.ts";
import type { Dict } from "../file/objects.ts";
import type { Clip } from "./canvas.ts";
import { INITIAL_TEXT, type TextState } from "./text-state.ts";

export interface PatternInk {
  readonly type: "pattern";
  readonly dict: Dict;
  /** From the pattern's coordinates to the canvas's. */
  readonly transform: Transform;
  /** For a pattern that has no colours of its own. */
  readonly tint: SolidPaint;
}

/** It is undefined if it leaves no mark. */
export type Ink = SolidPaint | PatternInk | undefined;

export interface SoftMask {
  readonly kind: MaskKind;
  /** In the canvas's coordinates. It is recorded on first use. */
  recording(): Recording;
}

export interface GraphicsState extends TextState {
  /** From user space to the canvas, whose units are points. */
  transform: Transform;
  clip: Clip;
  fillSpace: ColorSpace;
  strokeSpace: ColorSpace;
  fill: Ink;
  stroke: Ink;
  /** Within a glyph or a pattern that takes its colour from outside. */
  isColorFixed: boolean;
  fillAlpha: number;
  strokeAlpha: number;
  blendMode: BlendMode;
  softMask: SoftMask | undefined;
  line: LineStyle;
  font: Dict | undefined;
}

export const BLACK: SolidPaint = solid([0, 0, 0]);
export const WHITE: SolidPaint = solid([1, 1, 1]);

export const DEFAULT_LINE: LineStyle = {
  width: 1,
  cap: "butt",
  join: "miter",
  miterLimit: 10,
  dash: [],
  dashOffset: 0,
  cosmetic: false,
};

export function solid([red, green, blue]: Triple, alpha = 1): SolidPaint {
  return { type: "solid", color: { space: "srgb", red, green, blue, alpha } };
}

export function initialState(transform: Transform, clip: Clip): GraphicsState {
  return {
    transform,
    clip,
    fillSpace: GRAY,
    strokeSpace: GRAY,
    fill: BLACK,
    stroke: BLACK,
    isColorFixed: false,
    fillAlpha: 1,
    strokeAlpha: 1,
    blendMode: "normal",
    softMask: undefined,
    line: DEFAULT_LINE,
    font: undefined,
    ...INITIAL_TEXT,
  };
}
