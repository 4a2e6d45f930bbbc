// Gets the painting of a colour glyph from HarfBuzz, which gives it only through C callbacks.
import { Transform } from "../base/geometry/transform.ts";
import { addToTable, type ValueType } from "../base/wasm-function.ts";
import { readBitmap } from "./bitmaps.ts";
import type { Face } from "./face.ts";
import { harfBuzz } from "./harfbuzz.ts";

/** A CSS colour, or `undefined` for that of the text. */
export type GlyphColor = string | undefined;

export interface ColorLine {
  readonly stops: readonly { readonly offset: number; readonly color: GlyphColor }[];
  readonly spread: "pad" | "repeat" | "reflect";
}

/** Lengths are in the font's units, with y upward. A fill covers all of the clip. */
export type PaintStep =
  | { readonly kind: "transform"; readonly transform: Transform }
  | { readonly kind: "clip-glyph"; readonly glyph: number }
  | { readonly kind: "clip-box"; readonly edges: readonly number[] }
  | { readonly kind: "end-transform" | "end-clip" }
  | { readonly kind: "color"; readonly color: GlyphColor }
  | { readonly kind: "linear" | "radial" | "sweep"; readonly line: ColorLine; readonly geometry: readonly number[] }
  /** `extents` are its left, top, width and height, which is negative. */
  | { readonly kind: "png"; readonly bytes: Uint8Array; readonly extents: readonly number[] }
  /** `mode` is an hb_paint_composite_mode_t. */
  | { readonly kind: "group"; mode: number }
  | { readonly kind: "end-group" };

const SPREADS = ["pad", "repeat", "reflect"] as const;
const OPAQUE_BLACK = 0xff;
const MAX_STOPS = 256;
const STOP_WORDS = 3;

let paintFunctions = 0;
let steps: PaintStep[] = [];
let groups: { mode: number }[] = [];

/** It is empty for a glyph that is only an outline, or is SVG. */
export function paintSteps(face: Face, glyph: number): PaintStep[] {
  paintFunctions ||= createPaintFunctions();
  steps = [];
  groups = [];
  const { c } = harfBuzz();
  const isPainted = c.hb_font_paint_glyph_or_fail(face.resident.font, glyph, paintFunctions, 0, 0, OPAQUE_BLACK);
  if (isPainted) return steps;
  const bitmap = readBitmap(face, glyph);
  return bitmap ? [{ kind: "png", ...bitmap }] : [];
}

function createPaintFunctions(): number {
  const { c, callbacks } = harfBuzz();
  const functions = c.hb_paint_funcs_create();
  /** Each has two pointers before its own parameters, and one after. */
  const on = (
    name: string,
    own: readonly ValueType[],
    handle: (...values: number[]) => PaintStep,
  ): void => {
    const callback = (...values: number[]): void => void steps.push(handle(...values.slice(2, -1)));
    const slot = addToTable(callbacks, callback, ["i32", "i32", ...own, "i32"]);
    c[`hb_paint_funcs_set_${name}_func`](functions, slot, 0, 0);
  };
  const floats = (count: number): ValueType[] => new Array<ValueType>(count).fill("f32");
  on(
    "push_transform",
    floats(6),
    (a, b, c, d, e, f) => ({ kind: "transform", transform: new Transform(a, b, c, d, e, f) }),
  );
  on("pop_transform", [], () => ({ kind: "end-transform" }));
  on("push_clip_glyph", ["i32", "i32"], (glyph) => ({ kind: "clip-glyph", glyph }));
  on("push_clip_rectangle", floats(4), (...edges) => ({ kind: "clip-box", edges }));
  on("pop_clip", [], () => ({ kind: "end-clip" }));
  on("color", ["i32", "i32"], (isText, color) => ({ kind: "color", color: colorOf(isText, color) }));
  for (const [kind, count] of [["linear", 6], ["radial", 6], ["sweep", 4]] as const) {
    on(
      `${kind}_gradient`,
      ["i32", ...floats(count)],
      (line, ...geometry) => ({ kind, line: readLine(line), geometry }),
    );
  }
  on("push_group", [], () => {
    const group = { kind: "group" as const, mode: 0 };
    groups.push(group);
    return group;
  });
  on("pop_group", ["i32"], (mode) => {
    groups.pop()!.mode = mode;
    return { kind: "end-group" };
  });
  return functions;
}

/** An hb_color_t has blue in its highest byte, then green, red and alpha. */
function colorOf(isText: number, color: number): GlyphColor {
  const hex = (shift: number): string => (color >>> shift & 255).toString(16).padStart(2, "0");
  return isText ? undefined : `#${[8, 16, 24, 0].map(hex).join("")}`;
}

function readLine(line: number): ColorLine {
  const hb = harfBuzz();
  const list = hb.allocate(4 * STOP_WORDS * MAX_STOPS);
  hb.int32[hb.result >> 2] = MAX_STOPS;
  hb.c.hb_color_line_get_color_stops(line, 0, hb.result, list);
  const words = hb.int32.subarray(list >> 2);
  const offsets = new Float32Array(words.buffer, list);
  const stops = Array.from({ length: hb.int32[hb.result >> 2] }, (_, index) => {
    const at = STOP_WORDS * index;
    return { offset: offsets[at], color: colorOf(words[at + 1], words[at + 2]) };
  });
  hb.c.free(list);
  return {
    stops: stops.sort((a, b) => a.offset - b.offset),
    spread: SPREADS[hb.c.hb_color_line_get_extend(line)] ?? "pad",
  };
}
