// Gets glyph outlines from HarfBuzz, which gives them only through C callbacks.
import { CLOSE, CUBIC, LINE, MOVE } from "../base/geometry/path-data.ts";
import { addToTable, type ValueType } from "../base/wasm-function.ts";
import { harfBuzz } from "./harfbuzz.ts";

let drawFunctions = 0;
let data: number[] = [];
let unitsPerEm = 1;

/** A glyph's path data in ems, with y down. `font` is an `hb_font_t` whose em is `units` high. */
export function drawOutline(font: number, glyph: number, units: number): Float64Array {
  drawFunctions ||= createDrawFunctions();
  data = [];
  unitsPerEm = units;
  harfBuzz().c.hb_font_draw_glyph(font, glyph, drawFunctions, 0);
  return new Float64Array(data);
}

function createDrawFunctions(): number {
  const { c, callbacks } = harfBuzz();
  const functions = c.hb_draw_funcs_create();
  // With no callback for quadratic curves, HarfBuzz raises them to cubics.
  const verbs = [["move_to", MOVE, 1], ["line_to", LINE, 1], ["cubic_to", CUBIC, 3], ["close_path", CLOSE, 0]] as const;
  for (const [name, verb, points] of verbs) {
    const record = (...values: number[]): void => {
      data.push(verb);
      for (let at = 3; at < 3 + 2 * points; at += 2) {
        data.push(values[at] / unitsPerEm, 0 - values[at + 1] / unitsPerEm);
      }
    };
    // Three pointers, the coordinates, and one more pointer.
    const coordinates = new Array<ValueType>(2 * points).fill("f32");
    const slot = addToTable(callbacks, record, ["i32", "i32", "i32", ...coordinates, "i32"]);
    c[`hb_draw_funcs_set_${name}_func`](functions, slot, 0, 0);
  }
  return functions;
}
