// What content is painted on: a page, a group, a mask or a pattern's cell. A clip is recorded only once something is
// painted within it, and stays while the next things share it.
import type { FillRule } from "../../base/geometry/path.ts";
import { rectData, roughBounds } from "../../base/geometry/path-data.ts";
import { contains, inflate, intersect, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { limitError, limits } from "../../base/limits.ts";
import { Recorder } from "../../record/recorder.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import type { BlendMode, Hint, MaskKind, Shape } from "../../record/values.ts";
import { BLACK } from "./state.ts";

export interface Outline {
  readonly data: ArrayLike<number>;
  readonly transform: Transform;
  readonly rule: FillRule;
  /** With "rects", it is one rectangle. */
  readonly shape: Shape;
}

/** One link of a chain. The first has no outline, and stands for whatever clips the canvas from outside. */
export interface Clip {
  readonly parent?: Clip;
  readonly outline?: Outline;
  /** Holds all that the chain lets through. */
  readonly box: Rect;
  readonly depth: number;
}

/** In points. A rectangle that cuts off less than this is no clip. */
const ROUNDING = 1e-4;

export function rectOutline(rect: Rect, transform: Transform = Transform.identity): Outline {
  return { data: rectData(rect), transform, rule: "nonzero", shape: "rects" };
}

export function boxOf({ data, transform }: Outline): Rect {
  return transform.mapRect(roughBounds(data));
}

/** It keeps the outline's data. */
export function narrow(parent: Clip, given: Outline): Clip {
  const bounds = boxOf(given);
  const isRect = given.shape === "rects" && given.transform.isUpright;
  if (isRect && contains(inflate(bounds, ROUNDING), parent.box)) return parent;
  if (parent.depth >= limits.clips) throw limitError("clips", "A page of the PDF has more clips in force at once");
  const box = intersect(parent.box, bounds);
  // Rectangles within one another are one, and content that never restores its clip piles up thousands.
  const isMerged = isRect && parent.outline?.shape === "rects" && parent.outline.transform === Transform.identity;
  const outer = isMerged ? parent.parent! : parent;
  return { parent: outer, outline: isRect ? rectOutline(box) : given, box, depth: outer.depth + 1 };
}

export class Canvas {
  recorder: Recorder = new Recorder();
  readonly outermost: Clip;
  /** In a knockout group: how often a shape has been cut out of what came before. */
  cuts = 0;
  /** In a knockout group: whether a thing was painted in the mode that replaces, which needs a layer around it all. */
  hasReplaced = false;
  /** In a knockout group: whether a thing blends with what is under the group, which such a layer would hide. */
  hasBlended = false;
  /** The links that the recorder is in, the outermost first. */
  readonly #pushed: Clip[] = [];
  /** How many of those the innermost layer began in. They cannot be left before it ends. */
  #floor = 0;

  /** In a knockout group, each thing replaces what is under it. */
  constructor(box: Rect, readonly isKnockout: boolean = false) {
    this.outermost = { box, depth: 0 };
  }

  useClip(clip: Clip): void {
    const pushed = this.#pushed;
    if (clip === (pushed.at(-1) ?? this.outermost)) return;
    const missing: Clip[] = [];
    let link = clip;
    for (; link.parent && pushed.lastIndexOf(link) < 0; link = link.parent) missing.push(link);
    this.#popTo(Math.max(this.#floor, pushed.lastIndexOf(link) + 1));
    for (const added of missing.reverse()) {
      const { data, transform, rule, shape } = added.outline!;
      this.recorder.transform = transform;
      this.recorder.pushClip(data, rule, shape);
      pushed.push(added);
    }
  }

  useStyle(opacity: number, blendMode: BlendMode = "normal", smoothImages: Hint = "auto"): void {
    const { style } = this.recorder;
    if (style.opacity === opacity && style.blendMode === blendMode && style.smoothImages === smoothImages) return;
    this.recorder.style = { ...style, opacity, blendMode, smoothImages };
  }

  /** Fills all that the clip lets through. */
  flood(clip: Clip, paint: Paint): void {
    this.useClip(clip);
    this.recorder.transform = Transform.identity;
    this.recorder.fill(rectData(clip.box), paint, "nonzero", "rects");
  }

  append(recording: Recording, transform: Transform = Transform.identity): void {
    this.useStyle(1);
    this.recorder.transform = transform;
    this.recorder.append(recording);
  }

  /** Paints things as one, within `clip`, and perhaps through a mask. */
  layer(
    clip: Clip,
    how: { opacity: number; blendMode: BlendMode; seesBackdrop?: boolean },
    paint: () => void,
    mask?: { kind: MaskKind; paint(): void },
  ): void {
    this.useClip(clip);
    const outerFloor = this.#floor;
    this.recorder.beginLayer(how.opacity, how.blendMode, how.seesBackdrop);
    this.#floor = this.#pushed.length;
    try {
      paint();
      this.#popTo(this.#floor);
      if (mask) this.recorder.beginMask(mask.kind);
      mask?.paint();
    } finally {
      this.#popTo(this.#floor);
      this.#floor = outerFloor;
      this.recorder.endLayer();
    }
  }

  /** Takes away what has been painted so far, wherever `paintShape` paints. No layer may be open. */
  cutOut(paintShape: () => void): void {
    this.#popTo(0);
    const earlier = this.recorder.finish();
    this.recorder = new Recorder();
    if (earlier.words.length === 0) return;
    this.cuts++;
    const everywhere = this.outermost;
    const paintMask = (): void => {
      this.useStyle(1);
      this.flood(everywhere, BLACK);
      this.layer(everywhere, { opacity: 1, blendMode: "destination-out" }, paintShape);
    };
    const how = { opacity: 1, blendMode: "normal", seesBackdrop: true } as const;
    this.layer(everywhere, how, () => this.append(earlier), { kind: "alpha", paint: paintMask });
  }

  #popTo(count: number): void {
    while (this.#pushed.length > count) {
      this.recorder.popClip();
      this.#pushed.pop();
    }
  }
}
