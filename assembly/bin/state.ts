// The painter's state while a recording is read, and the paint that it gives an item.
import { Matrix } from "../geometry";
import { Blend, BrushField, BrushKind, Hint, StyleField } from "../layout";
import { field, integer, word } from "../memory";
import { antialiasByDefault, bilevel, toDevice } from "../page";
import { prepareEmbedded } from "../paint/embedded";
import { prepareGradient } from "../paint/gradient";
import { prepareSampler } from "../paint/image";
import { grayOf, isNeutral, readColor, toByte } from "../paint/pixel";
import { Shader } from "../paint/shader";
import { Item, Needs } from "./items";

const BLACK: u32 = 0xff000000;
/** In black and white, fine detail darker than this is solid black, since a screen would break it up. */
const DARK: u32 = 160;

@unmanaged
class State {
  /** From the current coordinates to pixels. */
  matrix: Matrix = new Matrix();
  brush: usize;
  pen: usize;
  /** The host's placement for the current command, if it paints an image. */
  placement: usize;
  opacity: f64;
  blend: Blend;
  antialias: bool;
  snap: Hint;
}

export const state = new State();

/** A recording sets a brush, and a pen, before it needs one. */
export function resetState(): void {
  state.matrix.copy(toDevice);
  state.opacity = 1;
  state.blend = Blend.Normal;
  state.antialias = antialiasByDefault;
  state.snap = Hint.Auto;
}

export function setStyle(command: usize): void {
  const antialias = integer(command, StyleField.Antialias);
  state.opacity = word(command, StyleField.Opacity);
  state.blend = integer(command, StyleField.Blend);
  state.antialias = antialias == Hint.Auto ? antialiasByDefault : antialias == Hint.On;
  state.snap = integer(command, StyleField.Snap);
}

@inline
export function brushKind(): BrushKind {
  return integer(state.brush, BrushField.Kind);
}

/** Gives an item the current brush. `isFine` marks small text, thin lines and bars. */
export function applyBrush(item: Item, antialias: bool, isFine: bool): void {
  const kind = brushKind();
  if (kind >= BrushKind.Image) return applyImage(item);
  if (kind != BrushKind.Solid) return applyShader(item, prepareGradient(state.brush, state.matrix));
  let color = readColor(field(state.brush, BrushField.Color), state.opacity);
  if (bilevel && isFine && color >= BLACK && grayOf(color) < DARK) color = BLACK;
  item.color = color;
  item.blend = state.blend;
  if (color >= BLACK && !antialias && !item.clip && state.blend == Blend.Normal) item.needs = color == BLACK ? 0 : Needs.Tones;
  if (!isNeutral(color)) item.needs |= Needs.Color;
}

export function applyImage(item: Item): void {
  applyShader(item, prepareSampler(state.placement, item));
}

export function applyEmbedded(item: Item): void {
  applyShader(item, prepareEmbedded(state.placement, item));
}

function applyShader(item: Item, shader: Shader | null): void {
  if (!shader) return item.clear();
  item.shader = shader;
  item.color = toByte(state.opacity) << 24;
  item.blend = state.blend;
  if (!shader.isNeutral) item.needs |= Needs.Color;
}
