// The one painter of grids: the fills and rules of tables, sheets and columns. What adjoins and is alike is painted as one.
import { Path } from "../base/geometry/path.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { Brush } from "../paint/brush.ts";
import type { Painter } from "../paint/painter.ts";

export interface Rule {
  readonly width: number;
  readonly color: Brush;
  /** One of CSS's styles of border. The default is solid. */
  readonly style?: string;
  /** Lengths of dashes and gaps, in the place of its style's. */
  readonly dash?: readonly number[];
  /** Where two cross, the higher lies on top. */
  readonly rank: number;
  /** Whether it stops at its ends. Otherwise it reaches half its width past them, to fill a corner. */
  readonly isButted?: boolean;
}

interface Run {
  readonly rule: Rule;
  readonly isDown: boolean;
  readonly at: number;
  from: number;
  to: number;
}

const NEAR = 1e-3;

export class GridLines {
  readonly #runs: Run[] = [];
  /** The last run on each line. */
  readonly #across = new Map<number, Run>();
  readonly #down = new Map<number, Run>();

  addAcross(rule: Rule, y: number, from: number, to: number): void {
    this.#add(this.#across, rule, false, y, Math.min(from, to), Math.max(from, to));
  }

  addDown(rule: Rule, x: number, from: number, to: number): void {
    this.#add(this.#down, rule, true, x, Math.min(from, to), Math.max(from, to));
  }

  paint(painter: Painter): void {
    let path = new Path();
    const runs = this.#runs.sort((a, b) => a.rule.rank - b.rule.rank);
    runs.forEach((run, index) => {
      const { rule } = run;
      if (rule.dash || rule.style === "dashed" || rule.style === "dotted") return paintDashes(painter, run);
      for (const rect of rectsOf(run)) path.addRect(rect);
      const next = runs[index + 1]?.rule;
      if (next && isAlike(next, rule)) return;
      if (rule.color !== "transparent") painter.fillPath(path, rule.color);
      path = new Path();
    });
  }

  #add(lines: Map<number, Run>, rule: Rule, isDown: boolean, at: number, from: number, to: number): void {
    const key = Math.round(at / NEAR);
    const last = lines.get(key);
    if (last && from <= last.to + NEAR && to >= last.from - NEAR && isAlike(last.rule, rule)) {
      last.from = Math.min(last.from, from);
      last.to = Math.max(last.to, to);
      return;
    }
    const run = { rule, isDown, at, from, to };
    lines.set(key, run);
    this.#runs.push(run);
  }
}

function isAlike(a: Rule, b: Rule): boolean {
  return a === b || (a.width === b.width && a.color === b.color && a.style === b.style && a.dash === b.dash);
}

function rectsOf({ rule: { width, style, isButted }, isDown, at, from, to }: Run): Rect[] {
  const reach = isButted ? 0 : width / 2;
  const strips = style === "double" ? [[-width / 2, width / 3], [width / 6, width / 3]] : [[-width / 2, width]];
  return strips.map(([offset, thickness]) =>
    isDown
      ? { x: at + offset, y: from - reach, width: thickness, height: to - from + 2 * reach }
      : { x: from - reach, y: at + offset, width: to - from + 2 * reach, height: thickness }
  );
}

function paintDashes(painter: Painter, { rule, isDown, at, from, to }: Run): void {
  const { width, color, style, dash = dashesOf(style!, width) } = rule;
  const [start, end] = [from, to].map((along) => isDown ? { x: at, y: along } : { x: along, y: at });
  if (color !== "transparent") {
    painter.drawLine(start, end, { color, width, dash, cap: dash[0] === 0 ? "round" : "butt" });
  }
}

/** As browsers draw them. A dash of no length is a round dot. */
export function dashesOf(style: string, width: number): number[] {
  const isThin = width < 2.25;
  return style === "dashed"
    ? isThin ? [3 * width, 2 * width] : [2 * width, width]
    : isThin
    ? [width, width]
    : [0, 2 * width];
}

/** Fills cells, which come in the order of reading, with one path for each colour. */
export class GridFills {
  readonly #paths = new Map<string, Path>();
  readonly #run = { x: 0, y: 0, width: 0, height: 0 };
  #color = "transparent";

  /** Each fill reaches `lap` under the next, so that no reader shows a seam. */
  constructor(private readonly lap = 0) {}

  add(color: string, { x, y, width, height }: Rect): void {
    const run = this.#run;
    const adjoins = y === run.y && height === run.height &&
      (Math.abs(run.x + run.width - x) < 1e-6 || Math.abs(x + width - run.x) < 1e-6);
    if (color === this.#color && adjoins) {
      run.x = Math.min(run.x, x);
      run.width += width;
      return;
    }
    this.#endRun();
    this.#color = color;
    Object.assign(run, { x, y, width, height });
  }

  paint(painter: Painter): void {
    this.#endRun();
    for (const [color, path] of this.#paths) painter.fillPath(path, color);
  }

  #endRun(): void {
    if (this.#color === "transparent") return;
    const path = this.#paths.get(this.#color) ?? new Path();
    path.addRect({ ...this.#run, width: this.#run.width + this.lap, height: this.#run.height + this.lap });
    this.#paths.set(this.#color, path);
  }
}
