// Gets glyph outlines from HarfBuzz, which gives them only through C callbacks.
import { CLOSE, CUBIC, LINE, MOVE } from "../geometry/path-data.ts";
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
    const slot = callbacks.grow(1);
    const record = (...values: number[]): void => {
      data.push(verb);
      for (let at = 3; at < 3 + 2 * points; at += 2) {
        data.push(values[at] / unitsPerEm, 0 - values[at + 1] / unitsPerEm);
      }
    };
    callbacks.set(slot, asDrawCallback(record, 2 * points));
    c[`hb_draw_funcs_set_${name}_func`](functions, slot, 0, 0);
  }
  return functions;
}

/**
 * A table holds only WASM functions, so this passes `callback` through a module that imports it and exports it again.
 * Its arguments are three pointers, the coordinates, and one more pointer.
 */
function asDrawCallback(callback: (...values: number[]) => void, coordinates: number): CallableFunction {
  const i32 = 0x7f;
  const f32 = 0x7d;
  const functionType = 0x60;
  const name = [1, "f".charCodeAt(0)];
  const parameters = [i32, i32, i32, ...new Array(coordinates).fill(f32), i32];
  const sectionOfOne = (id: number, entry: number[]): number[] => [id, entry.length + 1, 1, ...entry];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = sectionOfOne(1, [functionType, parameters.length, ...parameters, 0]);
  const imports = sectionOfOne(2, [...name, ...name, 0, 0]);
  const exports = sectionOfOne(7, [...name, 0, 0]);
  const module = new WebAssembly.Module(new Uint8Array([...header, ...types, ...imports, ...exports]));
  return new WebAssembly.Instance(module, { f: { f: callback } }).exports.f as CallableFunction;
}
