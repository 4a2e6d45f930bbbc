// Builds paths, and paints or clips with them.
import type { FillRule } from "../../base/geometry/path.ts";
import { CLOSE, CUBIC, LINE, MOVE, roughBounds } from "../../base/geometry/path-data.ts";
import { inflate, intersect } from "../../base/geometry/rect.ts";
import { limitError, limits } from "../../base/limits.ts";
import { boxOf, narrow, type Outline, rectOutline } from "./canvas.ts";
import type { Interpreter, Operator, Operators } from "./interpreter.ts";
import { fillOutline, strokeOutline } from "./painting.ts";

/** In points. Some writers fill a rectangle this large to mean the whole page. */
const VAST = 1e7;

export class PathBuilder {
  /** The rule by which the path is to clip, once it has been painted. */
  clipRule: FillRule | undefined;
  #data = new Float64Array(64);
  #length = 0;
  #segments = 0;
  /** A move is written only once something is drawn from it. */
  #isOpen = false;
  #hasPoint = false;
  #startX = 0;
  #startY = 0;
  x = 0;
  y = 0;

  /** It holds until the path next changes. */
  get data(): Float64Array {
    return this.#data.subarray(0, this.#length);
  }

  get hasPoint(): boolean {
    return this.#hasPoint;
  }

  /** Whether it is one upright rectangle. */
  get isRect(): boolean {
    const data = this.#data;
    const length = data[this.#length - 1] === CLOSE && this.#length % 3 === 1 ? this.#length - 1 : this.#length;
    const returns = length === 15 && data[12] === LINE && data[13] === data[1] && data[14] === data[2];
    if (!(length === 12 || returns) || data[3] !== LINE || data[6] !== LINE || data[9] !== LINE) return false;
    const goesAcross = data[2] === data[5] && data[4] === data[7] && data[8] === data[11] && data[10] === data[1];
    return goesAcross || (data[1] === data[4] && data[5] === data[8] && data[7] === data[10] && data[11] === data[2]);
  }

  clear(): void {
    this.#length = 0;
    this.#segments = 0;
    this.#isOpen = false;
    this.#hasPoint = false;
    this.clipRule = undefined;
  }

  moveTo(x: number, y: number): void {
    this.#isOpen = false;
    this.#hasPoint = true;
    this.#startX = x;
    this.#startY = y;
    this.x = x;
    this.y = y;
  }

  lineTo(x: number, y: number): void {
    if (!this.#hasPoint) return this.moveTo(x, y);
    this.#open();
    this.#put(LINE, x, y);
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    if (!this.#hasPoint) this.moveTo(x1, y1);
    this.#open();
    this.#put(CUBIC, x1, y1);
    this.#putPoint(x2, y2);
    this.#putPoint(x, y);
  }

  close(): void {
    if (!this.#isOpen) return;
    this.#data[this.#length++] = CLOSE;
    this.moveTo(this.#startX, this.#startY);
  }

  #open(): void {
    if (!this.#isOpen) this.#put(MOVE, this.#startX, this.#startY);
    this.#isOpen = true;
  }

  /** It leaves room for a whole curve, and a close after it. */
  #put(verb: number, x: number, y: number): void {
    this.#segments++;
    if (this.#length + 8 > this.#data.length) {
      if (this.#segments > limits.pathSegments) throw limitError("pathSegments", "A path in the PDF has more segments");
      const grown = new Float64Array(2 * this.#data.length);
      grown.set(this.#data);
      this.#data = grown;
    }
    this.#data[this.#length++] = verb;
    this.#putPoint(x, y);
  }

  #putPoint(x: number, y: number): void {
    this.#data[this.#length++] = x;
    this.#data[this.#length++] = y;
    this.x = x;
    this.y = y;
  }
}

export const PATH_OPERATORS: Operators = {
  m: { numbers: 2, run: ({ path }, at) => path.moveTo(at[0], at[1]) },
  l: { numbers: 2, run: ({ path }, at) => path.lineTo(at[0], at[1]) },
  c: { numbers: 6, run: ({ path }, at) => path.curveTo(at[0], at[1], at[2], at[3], at[4], at[5]) },
  v: { numbers: 4, run: ({ path }, at) => path.curveTo(path.x, path.y, at[0], at[1], at[2], at[3]) },
  y: { numbers: 4, run: ({ path }, at) => path.curveTo(at[0], at[1], at[2], at[3], at[2], at[3]) },
  h: { run: ({ path }) => path.close() },
  re: {
    numbers: 4,
    run({ path }, at): void {
      path.moveTo(at[0], at[1]);
      path.lineTo(at[0] + at[2], at[1]);
      path.lineTo(at[0] + at[2], at[1] + at[3]);
      path.lineTo(at[0], at[1] + at[3]);
      path.close();
    },
  },
  W: {
    run: ({ path }) => {
      path.clipRule = "nonzero";
    },
  },
  "W*": {
    run: ({ path }) => {
      path.clipRule = "evenodd";
    },
  },
  n: ending({}),
  f: ending({ rule: "nonzero" }),
  F: ending({ rule: "nonzero" }),
  "f*": ending({ rule: "evenodd" }),
  S: ending({ strokes: true }),
  s: ending({ strokes: true, closes: true }),
  B: ending({ rule: "nonzero", strokes: true }),
  "B*": ending({ rule: "evenodd", strokes: true }),
  b: ending({ rule: "nonzero", strokes: true, closes: true }),
  "b*": ending({ rule: "evenodd", strokes: true, closes: true }),
};

/** An operator that ends a path. It fills if it has a rule. */
function ending({ rule, strokes, closes }: { rule?: FillRule; strokes?: boolean; closes?: boolean }): Operator {
  return {
    run(interpreter): void {
      const { path, state } = interpreter;
      if (closes) path.close();
      const { data, clipRule, hasPoint } = path;
      const { transform } = state;
      const shape = path.isRect ? "rects" : "path";
      path.clear();
      if (data.length > 0 && interpreter.isVisible) {
        if (rule) fillOutline(interpreter, withinReach(interpreter, { data, transform, rule, shape }));
        if (strokes) strokeOutline(interpreter, data);
      }
      if (clipRule && hasPoint) {
        state.clip = narrow(state.clip, { data: data.slice(), transform, rule: clipRule, shape });
      }
    },
  };
}

function withinReach({ state }: Interpreter, outline: Outline): Outline {
  if (outline.shape !== "rects" || !outline.transform.isUpright) return outline;
  const { width, height } = roughBounds(outline.data);
  return width + height < VAST ? outline : rectOutline(intersect(boxOf(outline), inflate(state.clip.box, 1)));
}
