// What the kinds of font file have in common.
import { CLOSE, CUBIC, LINE, MOVE } from "../../../base/geometry/path-data.ts";
import type { Transform } from "../../../base/geometry/transform.ts";
import { Damage } from "../../problems.ts";
import type { Names } from "../name-tables.ts";

/** In ems. The outline has y down. */
export interface Drawing {
  readonly outline: Float64Array;
  readonly advance: number;
}

/** The glyph for a character's code, or 0. */
export type CodeMap = (code: number) => number;

/** Glyphs go by their index in the file, and 0 is the one for what is missing. */
export interface FontProgram {
  /** @throws {Damage | RangeError} If the glyph is damaged. */
  draw(glyph: number): Drawing;
  glyphNamed(name: string): number | undefined;
  /** The names for the codes of its own encoding. A TrueType font has none. */
  readonly encoding?: Names;
  /** Only for a font that is keyed by CIDs. */
  readonly glyphOfCid?: CodeMap;
  /** Only for TrueType and OpenType. */
  readonly maps?: { readonly unicode?: CodeMap; readonly symbol?: CodeMap; readonly macRoman?: CodeMap };
}

export const NO_DRAWING: Drawing = { outline: new Float64Array(0), advance: 0 };

/** The operators, points and parts that one glyph may take. Real ones stay under a tenth of this. */
const MAX_STEPS = 200_000;
/** In ems. Farther points come only of damage. */
const MAX_DISTANCE = 1000;

/** Gathers an outline from points in a font's own units, with y up. */
export class OutlineBuilder {
  x = 0;
  y = 0;
  readonly #data: number[] = [];
  #isOpen = false;
  #steps = 0;

  /** `toEms` leaves y up. */
  constructor(readonly toEms: Transform) {}

  /** Counts a piece of work, so that a glyph that calls itself comes to an end. */
  step(count = 1): void {
    this.#steps += count;
    if (this.#steps > MAX_STEPS) throw new Damage("a glyph has no end");
  }

  moveTo(x: number, y: number): void {
    this.close();
    this.x = x;
    this.y = y;
  }

  lineTo(x: number, y: number): void {
    this.#begin(LINE);
    this.#put(x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    this.#begin(CUBIC);
    this.#put(x1, y1);
    this.#put(x2, y2);
    this.#put(x, y);
  }

  moveBy(x: number, y: number): void {
    this.moveTo(this.x + x, this.y + y);
  }

  lineBy(x: number, y: number): void {
    this.lineTo(this.x + x, this.y + y);
  }

  /** Each point is counted from the one before it. */
  curveBy(x1: number, y1: number, x2: number, y2: number, x3: number, y3: number): void {
    const x = this.x + x1;
    const y = this.y + y1;
    this.curveTo(x, y, x + x2, y + y2, x + x2 + x3, y + y2 + y3);
  }

  close(): void {
    if (this.#isOpen) this.#data.push(CLOSE);
    this.#isOpen = false;
  }

  /** `advance` is in the font's units. */
  finish(advance: number): Drawing {
    this.close();
    return { outline: new Float64Array(this.#data), advance: advance * this.toEms.a || 0 };
  }

  #begin(verb: number): void {
    if (!this.#isOpen) {
      this.#data.push(MOVE);
      this.#put(this.x, this.y);
      this.#isOpen = true;
    }
    this.#data.push(verb);
  }

  #put(x: number, y: number): void {
    const { a, b, c, d, e, f } = this.toEms;
    const across = a * x + c * y + e;
    const down = -(b * x + d * y + f);
    if (!(Math.abs(across) + Math.abs(down) < MAX_DISTANCE)) throw new Damage("a glyph lacks some of its numbers");
    this.#data.push(across, down);
    this.x = x;
    this.y = y;
  }
}
