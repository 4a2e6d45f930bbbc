// The graphics state, as the host's operators see it: a copy of the kernel's, which can be changed for a nested stream.
import { InkField, InkKind, Space, StateField } from "../../../assembly/pdf/layout.ts";
import type { Triple } from "../../base/color/spaces.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import { readTransform } from "../../record/paint-words.ts";
import type { Recording } from "../../record/recording.ts";
import {
  BLEND_MODES,
  BLEND_SPACES,
  type BlendMode,
  type BlendSpace,
  type MaskStyle,
  type Overprint,
  type SolidPaint,
} from "../../record/values.ts";
import type { Dict } from "../file/objects.ts";
import { type Clip, clipAt } from "./clip.ts";
import type { Transfer } from "../color/transfer.ts";
import type { Color } from "../../base/color/color.ts";
import { PROCESS } from "../../base/color/inks.ts";
import { channelsOf, colorOfChannels } from "../color/channels.ts";

export interface PatternInk {
  readonly type: "pattern";
  readonly dict: Dict;
  /** From the pattern's coordinates to the canvas's. */
  readonly transform: Transform;
  /** For a pattern that has no colours of its own. */
  readonly tint: SolidPaint;
}

/** It is undefined if it leaves no mark. */
export type Ink = ((SolidPaint | PatternInk) & { readonly overprint: Overprint }) | undefined;

export interface SoftMask extends MaskStyle {
  /** In the canvas's coordinates. It is recorded on first use. */
  recording(): Recording;
}

/** The objects that a page's states refer to, by their handles. */
export interface Handles {
  objectOf<T>(handle: number): T;
  handleOfColor(color: Color): number;
}

export const BLACK: SolidPaint = solid([0, 0, 0]);
export const WHITE: SolidPaint = solid([1, 1, 1]);
const CLEAR: SolidPaint = solid([0, 0, 0], 0);
const NO_TINTS = -1;
const DEFAULT_MITER_LIMIT = 10;

export function solid([red, green, blue]: Triple, alpha = 1): SolidPaint {
  return { type: "solid", color: { space: "srgb", red, green, blue, alpha } };
}

/** An ink's fields, from its kind to its tints. */
export function fieldsOfColor(color: Color, handles: Handles): number[] {
  const { space, red, green, blue, inks } = color;
  const tints = space === "cmyk" ? inks!.map(({ tint }) => tint) : [NO_TINTS, 0, 0, 0];
  return [space === "spot" ? handles.handleOfColor(color) : InkKind.Solid, red, green, blue, ...tints];
}

function readPaint(words: Float64Array, at: number, handles: Handles): SolidPaint | PatternInk | undefined {
  const kind = words[at + InkField.Kind];
  if (kind === InkKind.None) return undefined;
  if (kind === InkKind.Clear) return CLEAR;
  if (kind !== InkKind.Solid) return handles.objectOf<SolidPaint | PatternInk>(kind);
  const channels = Array.from(words.subarray(at + InkField.Red, at + InkField.IsDeviceCmyk));
  return {
    type: "solid",
    color: colorOfChannels(channels, words[at + InkField.Tints] === NO_TINTS ? undefined : PROCESS),
  };
}

/** Each change gives a new state. */
export class GraphicsState {
  constructor(readonly words: Float64Array, private readonly handles: Handles) {}

  static initial(transform: Transform, clip: Clip, handles: Handles): GraphicsState {
    const words = new Float64Array(StateField.End);
    words[StateField.Fill + InkField.Space] = Space.Gray;
    words[StateField.Stroke + InkField.Space] = Space.Gray;
    words[StateField.Fill + InkField.Tints] = NO_TINTS;
    words[StateField.Stroke + InkField.Tints] = NO_TINTS;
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
    return this.inkAt(this.words, StateField.Fill);
  }

  get stroke(): Ink {
    return this.inkAt(this.words, StateField.Stroke);
  }

  /** `words` may be another's, such as a run's. */
  inkAt(words: Float64Array, at: number): Ink {
    const paint = readPaint(words, at, this.handles);
    const skipsZeros = words[at + InkField.IsDeviceCmyk] * this.words[StateField.OverprintMode] !== 0;
    return paint &&
      { ...paint, overprint: words[at + InkField.Overprints] === 0 ? "none" : skipsZeros ? "nonzero" : "named" };
  }

  /** For an image or a shading. */
  get overprint(): Overprint {
    return this.words[StateField.Fill + InkField.Overprints] === 0 ? "none" : "named";
  }

  get blendSpace(): BlendSpace {
    return BLEND_SPACES[this.words[StateField.BlendSpace]];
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
    const { color } = paint;
    const channels = this.transfer?.channels(channelsOf(color), color.inks);
    return channels ? { type: "solid", color: colorOfChannels(channels, color.inks, color.alpha) } : paint;
  }

  /** With another state's transfer function, and its space for blending. */
  transferring({ words: other }: GraphicsState): GraphicsState {
    return this.#with((words) => {
      words[StateField.Transfer] = other[StateField.Transfer];
      words[StateField.BlendSpace] = other[StateField.BlendSpace];
    });
  }

  /** For a page or a group that names the space that it blends in. */
  blendingIn(space: BlendSpace): GraphicsState {
    return this.#with((words) => {
      words[StateField.BlendSpace] = BLEND_SPACES.indexOf(space);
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
  inked({ color }: SolidPaint, isFixed: boolean, overprint: Overprint = "none"): GraphicsState {
    const fields = [
      ...fieldsOfColor(color, this.handles),
      Number(overprint === "nonzero"),
      Number(overprint !== "none"),
    ];
    return this.#with((words) => {
      for (const ink of [StateField.Fill, StateField.Stroke]) words.set(fields, ink);
      words[StateField.OverprintMode] = 1;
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
