// The painter's state while a recording is read, and the paint that it gives an item.
import { Matrix } from "../geometry";
import { finishInking, inkLate, inkShader, inkSolid, takesInks } from "../inks/assign";
import { Blend, BlendSpace, BrushField, BrushKind, GradientField, Hint, Overprint, Placement, Plates, SourceInks, StopField, StyleField } from "../layout";
import { field, integer, word } from "../memory";
import { antialiasByDefault, background, bilevel, fastPaths, paintGray, plateUse, toDevice, WHITE } from "../page";
import { prepareEmbedded } from "../paint/embedded";
import { prepareGradient } from "../paint/gradient";
import { prepareSampler } from "../paint/image";
import { endOfColor, grayOf, isNeutral, readColor, toByte } from "../paint/pixel";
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
  overprint: Overprint;
  blendSpace: BlendSpace;
  /** The colours that placements refer to. */
  colors: usize;
}

export const state = new State();

/** A recording sets a brush, and a pen, before it needs one. */
export function resetState(): void {
  state.matrix.copy(toDevice);
  state.opacity = 1;
  state.blend = Blend.Normal;
  state.antialias = antialiasByDefault;
  state.snap = Hint.Auto;
  state.overprint = Overprint.None;
  state.blendSpace = BlendSpace.Auto;
}

export function setStyle(command: usize): void {
  const antialias = integer(command, StyleField.Antialias);
  state.opacity = word(command, StyleField.Opacity);
  state.blend = integer(command, StyleField.Blend);
  state.antialias = antialias == Hint.Auto ? antialiasByDefault : antialias == Hint.On;
  state.snap = integer(command, StyleField.Snap);
  state.overprint = integer(command, StyleField.Overprint);
  state.blendSpace = integer(command, StyleField.BlendSpace);
}

@inline
export function brushKind(): BrushKind {
  return integer(state.brush, BrushField.Kind);
}

/** Gives an item the current brush. `isFine` marks small text, thin lines and bars. */
export function applyBrush(item: Item, antialias: bool, isFine: bool): void {
  const kind = brushKind();
  if (kind >= BrushKind.Image) return applyImage(item);
  if (kind != BrushKind.Solid) return applyGradient(item);
  const recorded = field(state.brush, BrushField.Color);
  const color = readColor(recorded, state.opacity);
  const isOneInk = plateUse == Plates.None || plateUse == Plates.Proof;
  if (bilevel && isFine && isOneInk && color >= BLACK && grayOf(color) < DARK) applyColor(item, 0, BLACK, antialias, Overprint.None);
  else applyColor(item, recorded, color, antialias, state.overprint);
}

/** Gives a sharp item one of the two colours of a one-bit image. */
export function applyBitColor(item: Item, color: u32, isPaper: bool): void {
  const shown = paintGray ? grayOf(color) * 0x010101 : color;
  const ink = colorsOf(state.placement);
  applyColor(item, ink && isPaper ? endOfColor(ink) : ink, shown | toByte(state.opacity) << 24, false, state.overprint);
}

/** The item is the one that was added last. `recorded` has its inks, or is 0. */
function applyColor(item: Item, recorded: usize, look: u32, antialias: bool, overprint: Overprint): void {
  const hasPlates = takesInks();
  const color = hasPlates ? inkSolid(item, recorded, look, overprint) : look;
  item.color = color;
  item.blend = state.blend;
  if (!isNeutral(color)) item.needs |= Needs.Color;
  if (color >= BLACK && state.blend == Blend.Normal) {
    // Many documents start by painting their paper white.
    const isPaper = color == WHITE && background == WHITE && (!hasPlates || (item.inked == 0 && overprint == Overprint.None));
    if (fastPaths && isPaper && isFirstItem(item)) return dropItem();
    const isOneBit = color == BLACK || (color == WHITE && item.kind == ItemKind.Shape);
    if (!antialias && !item.clip) item.needs = isOneBit ? 0 : (item.needs & Needs.Color) | Needs.Tones;
  }
  if (hasPlates) finishInking(item, overprint, state.blendSpace, false);
}

function applyGradient(item: Item): void {
  const gradient = prepareGradient(state.brush, state.matrix);
  if (!gradient) return item.clear();
  applyShader(item, gradient);
  if (!takesInks()) return;
  inkShader(item, field(state.brush, GradientField.Stops + StopField.Color), gradient.isNeutral, SourceInks.Plates);
  finishInking(item, state.overprint, state.blendSpace, gradient.fades);
}

export function applyImage(item: Item): void {
  const sampler = prepareSampler(state.placement, item);
  applyShader(item, sampler);
  if (!takesInks()) return;
  const source = integer(state.placement, Placement.Inks);
  inkShader(item, colorsOf(state.placement), sampler.isNeutral || source == SourceInks.Neutral, source);
  finishInking(item, state.overprint, state.blendSpace, false);
}

export function applyEmbedded(item: Item): void {
  applyShader(item, prepareEmbedded(state.placement, item));
  if (!takesInks()) return;
  inkLate(item);
  finishInking(item, Overprint.None, state.blendSpace, false);
}

/** It is 0 if the placement has no inks. */
function colorsOf(placement: usize): usize {
  return integer(placement, Placement.Inks) < SourceInks.Plates ? 0 : field(state.colors, integer(placement, Placement.Colors));
}

function applyShader(item: Item, shader: Shader): void {
  item.shader = shader;
  item.color = toByte(state.opacity) << 24;
  item.blend = state.blend;
  if (!shader.isNeutral) item.needs |= Needs.Color;
}
