// The part of the Painter that keeps state: transform, style, clips and layers.
import { checkBoolean, checkChoice, checkKeys, checkNumber, optionError } from "../base/check.ts";
import { StateError } from "../base/errors.ts";
import { dataOf, type FillRule, Path } from "../base/geometry/path.ts";
import { EMPTY_RECT, type Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Recorder } from "../record/recorder.ts";
import {
  BLEND_MODES,
  type BlendMode,
  DEFAULT_STYLE,
  FILL_RULES,
  type Hint,
  HINTS,
  isPorterDuff,
  MASK_KINDS,
  type MaskKind,
  type Style,
} from "../record/values.ts";
import { checkTransform } from "./brush.ts";

/** How a layer is put onto what is under it. */
export interface LayerOptions {
  /** Fades the layer as a whole. It multiplies the painter's opacity. */
  readonly opacity?: number;
  /** The default is the painter's blend mode. */
  readonly blendMode?: BlendMode;
}

interface Saved {
  readonly transform: Transform;
  readonly style: Style;
  readonly clips: number;
  readonly kind: "save" | "layer" | "mask";
}

/** Points a painter at a page, in its first state, or at nothing. `area` is where its origin and bounds are. */
export let attach: (painter: PainterState, recorder: Recorder | undefined, area?: Rect) => void;
/** The painter's recorder, in the painter's state. */
export let recorderOf: (painter: PainterState) => Recorder;

/** The state of a `Painter`: its transform, opacity, blend mode, render hints, clips and layers. */
export class PainterState {
  #recorder: Recorder | undefined;
  #bounds = EMPTY_RECT;
  #origin = Transform.identity;
  #transform = Transform.identity;
  /** The origin and the transform together. */
  #toPage = Transform.identity;
  #style = DEFAULT_STYLE;
  #clips = 0;
  #saved: Saved[] = [];

  static {
    attach = (painter, recorder, area = EMPTY_RECT) => {
      painter.#recorder = recorder;
      if (!recorder) return;
      painter.#bounds = Object.freeze({ x: 0, y: 0, width: area.width, height: area.height });
      painter.#origin = new Transform(1, 0, 0, 1, area.x, area.y);
      painter.#toPage = painter.#origin;
      painter.#transform = Transform.identity;
      painter.#style = { ...painter.#style, opacity: 1, blendMode: "normal", overprint: "none" };
      painter.#clips = 0;
      painter.#saved = [];
    };
    recorderOf = (painter) => painter.#ready();
  }

  /** The area inside the margins, before any transform. It starts at (0, 0), and does not clip. */
  get bounds(): Rect {
    return this.#bounds;
  }

  /** Whether it can paint: from its device's `begin()` to its `end()`. */
  get isActive(): boolean {
    return this.#recorder !== undefined;
  }

  /** From the coordinates of the calls to points within the margins. */
  get transform(): Transform {
    return this.#transform;
  }

  set transform(transform: Transform) {
    this.#toPage = this.#origin.multiply(checkTransform(transform));
    this.#transform = transform;
  }

  /** From 0 (clear) to 1. It fades each call on its own; a layer fades several as one. */
  get opacity(): number {
    return this.#style.opacity;
  }

  set opacity(opacity: number) {
    if (opacity !== this.#style.opacity) {
      this.#style = { ...this.#style, opacity: checkNumber("opacity", opacity, 0, 1) };
    }
  }

  /** How paint combines with what is under it. The Porter-Duff modes can be set only inside a layer. */
  get blendMode(): BlendMode {
    return this.#style.blendMode;
  }

  set blendMode(mode: BlendMode) {
    this.#style = { ...this.#style, blendMode: this.#checkBlendMode(mode) };
  }

  /** Whether paint leaves the plates of the inks that it does not use as they are, and does not clear them. */
  get overprint(): boolean {
    return this.#style.overprint !== "none";
  }

  set overprint(overprint: boolean) {
    this.#style = { ...this.#style, overprint: checkBoolean("overprint", overprint) ? "nonzero" : "none" };
  }

  /** Whether edges are antialiased. With "auto", the device decides. */
  get antialias(): Hint {
    return this.#style.antialias;
  }

  set antialias(hint: Hint) {
    this.#setHint("antialias", hint);
  }

  /**
   * With "auto", upright lines and black-and-white images are fitted to whole pixels. With true, so are rectangles,
   * which keeps a barcode's equal bars equal. With false, nothing is.
   */
  get snap(): Hint {
    return this.#style.snap;
  }

  set snap(hint: Hint) {
    this.#setHint("snap", hint);
  }

  /** Whether an enlarged image is smoothed, or shows its pixels. With "auto", only a black-and-white one shows them. */
  get smoothImages(): Hint {
    return this.#style.smoothImages;
  }

  set smoothImages(hint: Hint) {
    this.#setHint("smoothImages", hint);
  }

  /** Moves the origin. */
  translate(x: number, y: number): void {
    this.transform = this.#transform.translate(x, y);
  }

  /** Stretches the axes. */
  scale(x: number, y: number = x): void {
    this.transform = this.#transform.scale(x, y);
  }

  /** Turns the axes clockwise, about the origin. */
  rotate(degrees: number): void {
    this.transform = this.#transform.rotate(degrees);
  }

  /** Slants the axes: x moves by `x` times y, and y by `y` times x. */
  shear(x: number, y: number): void {
    this.transform = this.#transform.shear(x, y);
  }

  /** Remembers the transform, clip, opacity, blend mode, overprint and hints, for `restore()`. */
  save(): void {
    this.#push("save");
  }

  /**
   * Goes back to the state at the last `save()`.
   *
   * @throws {StateError} If there was none on this page, or in this layer.
   */
  restore(): void {
    if (this.#saved.at(-1)?.kind !== "save") throw unbalanced("restore()", "save()");
    this.#pop();
  }

  /** Limits painting to a rectangle, within the clips already in force, until `restore()`. */
  clipRect(rect: Rect): void {
    this.#ready().pushClip(dataOf(new Path().addRect(rect)), "nonzero", "rects");
    this.#clips++;
  }

  /** Limits painting to the inside of a path, within the clips already in force, until `restore()`. */
  clipPath(path: Path, fillRule: FillRule = "nonzero"): void {
    this.#ready().pushClip(checkPath(path), checkChoice("fillRule", fillRule, FILL_RULES), "path");
    this.#clips++;
  }

  /**
   * Starts a transparent layer that is painted on until `endLayer()`, then put onto the page as one. It saves the
   * state, and starts with full opacity and the normal blend mode.
   */
  beginLayer(options: LayerOptions = {}): void {
    checkKeys("A layer", options, ["opacity", "blendMode"]);
    const opacity = checkNumber("opacity", options.opacity ?? 1, 0, 1) * this.#style.opacity;
    this.#ready().beginLayer(opacity, this.#checkBlendMode(options.blendMode ?? this.#style.blendMode));
    this.#push("layer");
  }

  /**
   * Ends the layer's content. What is painted from here to `endLayer()` is its mask: the layer shows where the mask is
   * opaque ("alpha") or light ("luminance"). The state goes back to that at the start of the layer.
   *
   * @throws {StateError} If no layer is open, or it has a mask already.
   */
  beginMask(kind: MaskKind = "alpha"): void {
    checkChoice("A mask's kind", kind, MASK_KINDS);
    this.#closeLayer("beginMask()", ["layer"]);
    this.#ready().beginMask({ kind });
    this.#push("mask");
  }

  /**
   * Puts the layer onto what is under it, and restores the state from before it.
   *
   * @throws {StateError} If no layer is open.
   */
  endLayer(): void {
    this.#closeLayer("endLayer()", ["layer", "mask"]);
    this.#ready().endLayer();
  }

  #ready(): Recorder {
    const recorder = this.#recorder;
    if (!recorder) throw new StateError("not-active", "The painter's job has ended. Call begin() for a new painter.");
    recorder.transform = this.#toPage;
    recorder.style = this.#style;
    return recorder;
  }

  #push(kind: Saved["kind"]): void {
    this.#saved.push({ transform: this.#transform, style: this.#style, clips: this.#clips, kind });
    if (kind !== "save") this.#style = { ...this.#style, opacity: 1, blendMode: "normal" };
  }

  #pop(): void {
    const recorder = this.#ready();
    const { transform, style, clips } = this.#saved.pop()!;
    for (; this.#clips > clips; this.#clips--) recorder.popClip();
    if (transform !== this.#transform) this.transform = transform;
    this.#style = style;
  }

  #closeLayer(call: string, kinds: readonly Saved["kind"][]): void {
    const index = this.#saved.findLastIndex(({ kind }) => kind !== "save");
    if (!kinds.includes(this.#saved[index]?.kind)) throw unbalanced(call, "beginLayer()");
    while (this.#saved.length > index) this.#pop();
  }

  #setHint(name: "antialias" | "snap" | "smoothImages", hint: Hint): void {
    if (!HINTS.includes(hint)) throw optionError(name, hint, 'true, false or "auto"');
    this.#style = { ...this.#style, [name]: hint };
  }

  #checkBlendMode(mode: BlendMode): BlendMode {
    if (!isPorterDuff(checkChoice("blendMode", mode, BLEND_MODES)) || this.#ready().layers > 0) return mode;
    throw optionError("blendMode on paper, which has no alpha,", mode, "this mode only after beginLayer()");
  }
}

export function checkPath(path: Path): number[] {
  if (path instanceof Path) return dataOf(path);
  throw optionError("path", path, "a Path, from new Path() or Path.fromSvg()");
}

function unbalanced(call: string, opener: string): StateError {
  return new StateError("unbalanced", `${call} has no ${opener} to match. A new page forgets those before it.`);
}
