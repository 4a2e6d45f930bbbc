// The painter's state while a recording is read, and the paint that it gives an item.
import { Matrix } from "../geometry";
import { Blend, BrushField, BrushKind, Hint, StyleField } from "../layout";
import { field, integer, word } from "../memory";
import { antialiasByDefault, background, bilevel, fastPaths, paintGray, toDevice, WHITE } from "../page";
import { prepareEmbedded } from "../paint/embedded";
import { prepareGradient } from "../paint/gradient";
import { prepareSampler } from "../paint/image";
import { grayOf, isNeutral, readColor, toByte } from "../paint/pixel";
import { Shader } from "../paint/shader";
import { dropItem, isFirstItem, Item, ItemKind, Needs } from "./items";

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
  applyColor(item, color, antialias);
}

/** Gives a sharp item one of the two colours of a one-bit image. */
export function applyBitColor(item: Item, color: u32): void {
  const shown = paintGray ? grayOf(color) * 0x010101 : color;
  applyColor(item, shown | toByte(state.opacity) << 24, false);
}

/** The item is the one that was added last. */
function applyColor(item: Item, color: u32, antialias: bool): void {
  item.color = color;
  item.blend = state.blend;
  if (!isNeutral(color)) item.needs |= Needs.Color;
  if (color < BLACK || state.blend != Blend.Normal) return;
  // Many documents start by painting their paper white.
  if (fastPaths && color == WHITE && background == WHITE && isFirstItem(item)) return dropItem();
  if (antialias || item.clip) return;
  const isOneBit = color == BLACK || (color == WHITE && item.kind == ItemKind.Shape);
  item.needs = isOneBit ? 0 : (item.needs & Needs.Color) | Needs.Tones;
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
