// What a canvas shows, as a list of marks. Clearing forgets marks, so that it needs no pixels and spares the page.
import { StateError, type Warning, type WarningCode } from "../base/errors.ts";
import { type FillRule, Path } from "../base/geometry/path.ts";
import { contains, type Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { Painter } from "../paint/painter.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { type BlendMode, isUnbounded } from "../record/values.ts";

/** In the canvas's pixels. */
export interface Clip {
  readonly path: Path;
  readonly rule: FillRule;
}

export interface Mark {
  readonly clips: readonly Clip[];
  readonly blendMode: BlendMode;
  /** The painter is in the canvas's pixels, and is restored afterwards. */
  readonly paint: (painter: Painter) => void;
}

/** Each hole is a clip, and formats bound how deep clips go. Later ones are erased from a layer. */
const MAX_HOLES = 8;

export class Surface {
  isFinished = false;
  #marks: Mark[] = [];
  /** Each hides the marks before `end`. */
  #holes: { readonly path: Path; readonly end: number }[] = [];
  #wasPainted = false;
  readonly #warnings = new Map<string, Warning>();

  constructor(public width: number, public height: number) {}

  get bounds(): Rect {
    return { x: 0, y: 0, width: this.width, height: this.height };
  }

  /** Whether all that was drawn has been cleared away. */
  get isWiped(): boolean {
    return this.#wasPainted && this.#marks.length === 0;
  }

  warn(code: WarningCode, message: string): void {
    this.#warnings.set(message, { code, message });
  }

  add(mark: Mark): void {
    if (this.isFinished) throw new StateError("not-active", "The canvas's page is finished. Make a new Canvas.");
    this.#marks.push(mark);
    this.#wasPainted = true;
  }

  clear(): void {
    this.#marks = [];
    this.#holes = [];
  }

  erase(rectangle: Path, transform: Transform, clips: readonly Clip[]): void {
    if (this.#marks.length === 0 || this.isFinished) return;
    const path = rectangle.transformed(transform);
    if (clips.length === 0 && transform.isUpright && contains(path.boundingRect, this.bounds)) this.clear();
    else if (clips.length === 0 && this.#holes.length < MAX_HOLES) this.#holes.push({ path, end: this.#marks.length });
    else this.add({ clips, blendMode: "destination-out", paint: (painter) => painter.fillPath(path, "black") });
  }

  paint(painter: Painter): void {
    for (const warning of this.#warnings.values()) recorderOf(painter).warn(warning);
    if (this.#marks.length === 0) return;
    // A layer keeps the page out of the canvas's blending, and fades the canvas as one.
    const needsLayer = painter.opacity < 1 || [painter, ...this.#marks].some(({ blendMode }) => blendMode !== "normal");
    painter.save();
    painter.clipRect(this.bounds);
    if (needsLayer) painter.beginLayer();
    for (const { path } of this.#holes.toReversed()) {
      painter.save();
      painter.clipPath(new Path().addRect(this.bounds).addPath(path), "evenodd");
    }
    let start = 0;
    for (const { end } of this.#holes) {
      paintMarks(painter, this.#marks.slice(start, end));
      start = end;
      painter.restore();
    }
    paintMarks(painter, this.#marks.slice(start));
    if (needsLayer) painter.endLayer();
    painter.restore();
  }
}

function paintMarks(painter: Painter, marks: readonly Mark[]): void {
  let inForce: readonly Clip[] | undefined;
  painter.save();
  for (const { clips, blendMode, paint } of marks) {
    if (clips !== inForce) {
      painter.restore();
      painter.save();
      inForce = clips;
      for (const { path, rule } of clips) painter.clipPath(path, rule);
    }
    painter.save();
    // On a canvas these modes reach beyond the shape, as a layer's do.
    if (isUnbounded(blendMode)) painter.beginLayer({ blendMode });
    else painter.blendMode = blendMode;
    paint(painter);
    if (isUnbounded(blendMode)) painter.endLayer();
    painter.restore();
  }
  painter.restore();
}
