// The page being painted, as its host described it.
import { Matrix } from "./geometry";
import { Halftone, Pixels, Plates, Rows, Setting } from "./layout";
import { field, integer, word } from "./memory";

/** Surfaces are cut into cells of this many pixels of one row, which is one vector for each plane. */
export const CELL = 16;
export const WHITE: u32 = 0xffffffff;

export const settings = memory.data(Setting.End * 8, 16);
export const toDevice = changetype<Matrix>(field(settings, Setting.Transform));

export let width = 0;
export let height = 0;
export let bandRows = 0;
/** Cells from one row of a surface to the next. It leaves room for loops that run over. */
export let cellsPerRow = 0;
export let pixelFormat: Pixels = Pixels.Gray8;
export let rowFormat: Rows = Rows.Runs;
export let antialiasByDefault = false;
export let paintGray = false;
export let halftone: Halftone = Halftone.None;
/** Each ink is there or not. */
export let bilevel = false;
/** Equal rows of tones give different dots. */
export let screened = false;
export let hasCurve = false;
export let plateUse: Plates = Plates.None;
export let background: u32 = WHITE;
export let grain = 0;
export let dashLimit: f64 = 0;
/** Off only in tests, which check that the plain ways give the same bytes. */
export let fastPaths = true;

export function readSettings(): void {
  width = integer(settings, Setting.Width);
  height = integer(settings, Setting.Height);
  bandRows = integer(settings, Setting.BandRows);
  cellsPerRow = ((width >> 4) + 16) & ~7;
  pixelFormat = integer(settings, Setting.Pixels);
  rowFormat = integer(settings, Setting.Rows);
  antialiasByDefault = word(settings, Setting.Antialias) != 0;
  paintGray = word(settings, Setting.PaintGray) != 0;
  halftone = integer(settings, Setting.Halftone);
  bilevel = halftone != Halftone.None;
  screened = bilevel && halftone != Halftone.Threshold;
  hasCurve = word(settings, Setting.HasCurve) != 0;
  plateUse = integer(settings, Setting.Plates);
  background = <u32> word(settings, Setting.Background);
  grain = integer(settings, Setting.Grain);
  dashLimit = word(settings, Setting.DashLimit);
  fastPaths = word(settings, Setting.FastPaths) != 0;
}
