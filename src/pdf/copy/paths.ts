// Follows the paths of content that is being copied, and takes out the parts that do not show.
import { cutPath } from "../../base/geometry/cut-path.ts";
import { CLOSE, CUBIC, LINE, MOVE } from "../../base/geometry/path-data.ts";
import { inflate, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Region } from "../../base/geometry/region.ts";
import { Operations } from "../content/operations.ts";
import { charactersOf } from "../file/objects.ts";
import { pathSyntax } from "../file/syntax.ts";
import type { Edits, Span } from "./edits.ts";
import type { Shown } from "./text.ts";
import { type CopyState, isInside, penReach, type View } from "./view.ts";

/** Each operator that closes the last subpath before it paints, and the one that only paints. */
const CLOSERS = new Map(Object.entries({ "s": "S", "b": "B", "b*": "B*" }));
/** In points. A device's pixel at a clip's edge may be touched by what lies this far outside. */
const EDGE = 2;

export class PathCutter {
  /** Whether the path in hand is to clip. */
  clips = false;
  /** Where its first operator starts, or -1. */
  #start = -1;
  #left = 0;
  #top = 0;
  #right = 0;
  #bottom = 0;

  constructor(private readonly edits: Edits, private readonly crop: View["crop"]) {}

  /** Takes an operator that builds the path. */
  add({ operator, operands, count, start }: Operations): void {
    if (this.#start < 0) {
      this.#start = start;
      this.#left = Infinity;
      this.#top = Infinity;
      this.#right = -Infinity;
      this.#bottom = -Infinity;
    }
    const numbers = operands as number[];
    if (operator !== "re") { for (let at = count - 2; at >= 0; at -= 2) this.#reach(numbers[at], numbers[at + 1]); }
    else if (count >= 4) {
      this.#reach(numbers[count - 4], numbers[count - 3]);
      this.#reach(numbers[count - 4] + numbers[count - 2], numbers[count - 3] + numbers[count - 1]);
    }
  }

  /** Ends the path with a painting operator, narrows the state's region if it clips, and gives its box on the page. */
  paint(state: CopyState, operator: string, span: Span): Shown & { readonly box: Rect } | undefined {
    const start = this.#start;
    const { clips } = this;
    const { region, transform } = state;
    this.#start = -1;
    this.clips = false;
    const own = rectFromEdges(this.#left, this.#top, this.#right, this.#bottom);
    if (!region || start < 0 || !Number.isFinite(own.width + own.height)) return undefined;
    const pen = /^[SsBb]/.test(operator) ? penReach(state) : 0;
    const box = transform.mapRect(inflate(own, pen));
    if (clips && this.crop) state.region = region.intersect(Region.of(inflate(box, EDGE / 8)));
    const whole = { hasInk: true, hasLoss: false, box };
    if (isInside(transform.mapRect(own), region, this.crop)) return whole;
    const inverse = transform.invert();
    const path = readPath(this.edits.content.subarray(start, span.start));
    if (!inverse || !path) return whole;
    if (CLOSERS.has(operator) && path.data.length > 0) path.data.push(CLOSE);
    const reach = pen + EDGE * Math.max(Math.hypot(inverse.a, inverse.b), Math.hypot(inverse.c, inverse.d));
    const data = cutPath(path.data, region.transformed(inverse), reach, pen > 0 && state.isDashed);
    if (!data) return whole;
    const rest = data.length > 0
      ? `${pathSyntax(data)} ${path.clip} ${CLOSERS.get(operator) ?? operator}`
      : clips
      ? "0 0 0 0 re W n"
      : "";
    this.edits.replace({ start, end: span.end }, path.others + rest);
    return { hasInk: data.length > 0, hasLoss: true, box };
  }

  #reach(x: number, y: number): void {
    if (x < this.#left) this.#left = x;
    if (x > this.#right) this.#right = x;
    if (y < this.#top) this.#top = y;
    if (y > this.#bottom) this.#bottom = y;
  }
}

/** `others` has the colours and pens that a careless writer sets in mid-path. With anything else there, it gives up. */
function readPath(content: Uint8Array): { data: number[]; clip: string; others: string } | undefined {
  const data: number[] = [];
  let clip = "";
  let others = "";
  let first: number[] = [];
  let isClosed = false;
  for (const operations = new Operations(content); operations.next();) {
    const { operator, start, end } = operations;
    const numbers = operations.operands.slice(0, operations.count) as number[];
    if (numbers.some((number) => typeof number !== "number")) return undefined;
    const signature = `${operator} ${numbers.length}`;
    if (signature === "m 2") data.push(MOVE, ...numbers);
    else if (signature === "re 4") {
      const [x, y, width, height] = numbers;
      data.push(MOVE, x, y, LINE, x + width, y, LINE, x + width, y + height, LINE, x, y + height, CLOSE);
    } else if (operator === "W" || operator === "W*") clip = operator;
    else if (/^(g|rg|k|sc|scn|w|j)$/i.test(operator) || operator === "M") {
      others += `${charactersOf(content, start, end)} `;
    } else if (data.length === 0) return undefined;
    else if (operator === "h") { if (!isClosed) data.push(CLOSE); }
    else {
      if (isClosed) data.push(MOVE, ...first);
      if (signature === "l 2") data.push(LINE, ...numbers);
      else if (signature === "c 6") data.push(CUBIC, ...numbers);
      else if (signature === "v 4") data.push(CUBIC, ...data.slice(-2), ...numbers);
      else if (signature === "y 4") data.push(CUBIC, ...numbers, ...numbers.slice(2));
      else return undefined;
    }
    if (operator === "m" || operator === "re") first = numbers.slice(0, 2);
    if (/^([mlcvyh]|re)$/.test(operator)) isClosed = operator === "h" || operator === "re";
  }
  return { data, clip, others };
}
