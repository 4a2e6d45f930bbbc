// The graphics state, as the host's operators see it: a copy of the kernel's, which can be changed for a nested stream.
import { InkField, InkKind, Space, StateField } from "../../../assembly/pdf/layout.ts";
import type { Triple } from "../../base/color/spaces.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { readTransform } from "../../record/paint-words.ts";
import type { Recording } from "../../record/recording.ts";
import { BLEND_MODES, type BlendMode, type MaskStyle, type SolidPaint } from "../../record/values.ts";
import type { Dict } from "../file/objects.ts";
import { type Clip, clipAt } from "./clip.ts";
import type { Transfer } from "../color/transfer.ts";

export interface PatternInk {
  readonly type: "pattern";
  readonly dict: Dict;
  /** From the pattern's coordinates to the canvas's. */
  readonly transform: Transform;
  /** For a pattern that has no colours of its own. */
  readonly tint: SolidPaint;
}

/** It is undefined if it leaves no mark. */
export type Ink = SolidPaint | PatternInk | undefined;

export interface SoftMask extends MaskStyle {
  /** In the canvas's coordinates. It is recorded on first use. */
  recording(): Recording;
}

/** The objects that a page's states refer to, by their handles. */
export interface Handles {
  objectOf<T>(handle: number): T;
}

export const BLACK: SolidPaint = solid([0, 0, 0]);
export const WHITE: SolidPaint = solid([1, 1, 1]);
const CLEAR: SolidPaint = solid([0, 0, 0], 0);
const DEFAULT_MITER_LIMIT = 10;

export function solid([red, green, blue]: Triple, alpha = 1): SolidPaint {
  return { type: "solid", color: { space: "srgb", red, green, blue, alpha } };
}

export function readInk(words: Float64Array, at: number, handles: Handles): Ink {
  const kind = words[at + InkField.Kind];
  if (kind === InkKind.None) return undefined;
  if (kind === InkKind.Clear) return CLEAR;
  if (kind !== InkKind.Solid) return handles.objectOf<PatternInk>(kind);
  return solid([words[at + InkField.Red], words[at + InkField.Green], words[at + InkField.Blue]]);
}

/** Each change gives a new state. */
export class GraphicsState {
  constructor(readonly words: Float64Array, private readonly handles: Handles) {}

  static initial(transform: Transform, clip: Clip, handles: Handles): GraphicsState {
    const words = new Float64Array(StateField.End);
    words[StateField.Fill + InkField.Space] = Space.Gray;
    words[StateField.Stroke + InkField.Space] = Space.Gray;
    words[StateField.Stretch] = 1;
    return new GraphicsState(words, handles).placed(transform, clip).opaque().withDefaultLine();
  }

  /** From user space to the canvas, whose units are points. */
  get transform(): Transform {
    return readTransform(this.words, StateField.Transform);
  }

  get clip(): Clip {
    return clipAt(this.words[StateField.Clip]);
  }

  get fill(): Ink {
    return readInk(this.words, StateField.Fill, this.handles);
  }

  get stroke(): Ink {
    return readInk(this.words, StateField.Stroke, this.handles);
  }

  get fillAlpha(): number {
    return this.words[StateField.Fill + InkField.Alpha];
  }

  get strokeAlpha(): number {
    return this.words[StateField.Stroke + InkField.Alpha];
  }

  get blendMode(): BlendMode {
    return BLEND_MODES[this.words[StateField.Blend]];
  }

  get softMask(): SoftMask | undefined {
    const handle = this.words[StateField.SoftMask];
    return handle === 0 ? undefined : this.handles.objectOf<SoftMask>(handle);
  }

  get transfer(): Transfer | undefined {
    const handle = this.words[StateField.Transfer];
    return handle === 0 ? undefined : this.handles.objectOf<Transfer>(handle);
  }

  /** A colour as it is painted. */
  transferred(paint: SolidPaint): SolidPaint {
    const { red, green, blue, alpha } = paint.color;
    return this.transfer ? solid(this.transfer.color([red, green, blue]), alpha) : paint;
  }

  /** With another state's transfer function. */
  transferring({ words: other }: GraphicsState): GraphicsState {
    return this.#with((words) => {
      words[StateField.Transfer] = other[StateField.Transfer];
    });
  }

  placed(transform: Transform, clip: Clip): GraphicsState {
    return this.#with((words) => {
      words.set(transform.toArray(), StateField.Transform);
      words[StateField.Clip] = clip.address;
    });
  }

  /** As a transparency group starts. */
  opaque(): GraphicsState {
    return this.#with((words) => {
      words[StateField.Fill + InkField.Alpha] = 1;
      words[StateField.Stroke + InkField.Alpha] = 1;
      words[StateField.Blend] = 0;
      words[StateField.SoftMask] = 0;
    });
  }

  /** It fills and strokes in this colour. If that `isFixed`, its operators cannot choose another. */
  inked({ color: { red, green, blue } }: SolidPaint, isFixed: boolean): GraphicsState {
    return this.#with((words) => {
      for (const ink of [StateField.Fill, StateField.Stroke]) words.set([InkKind.Solid, red, green, blue], ink);
      words[StateField.IsColorFixed] = Number(isFixed);
    });
  }

  /** As a Type 3 glyph starts, which strokes with what the text fills with. */
  inGlyph(): GraphicsState {
    return this.withDefaultLine().#with((words) => {
      words.copyWithin(StateField.Stroke, StateField.Fill, StateField.Fill + InkField.Space);
      words[StateField.TextMode] = 0;
    });
  }

  private withDefaultLine(): GraphicsState {
    return this.#with((words) => {
      words.fill(0, StateField.LineWidth, StateField.DashOffset + 1);
      words[StateField.LineWidth] = 1;
      words[StateField.MiterLimit] = DEFAULT_MITER_LIMIT;
    });
  }

  #with(change: (words: Float64Array) => void): GraphicsState {
    const words = this.words.slice();
    change(words);
    return new GraphicsState(words, this.handles);
  }
}
