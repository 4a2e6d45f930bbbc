// The clips and layers in force while a recording is read.
import { Box } from "../geometry";
import { isBlendMode, isForeignSpace, takesInks } from "../inks/assign";
import { PROCESS } from "../inks/plates";
import { Blend, BlendSpace } from "../layout";
import { sliceArena } from "../memory";
import { Shape } from "../outline/edges";
import { Clip } from "../scan/clip";
import { addItem, Item, ItemKind, Needs } from "./items";

/** Its box holds all that can still be painted. */
@unmanaged
export class Scope extends Box {
  outer: Scope;
  clip: Clip | null;
  /** The clips by path around it, in this layer and in the outer ones. */
  clipDepth: i32;
  layer: Layer | null;
  isMask: bool;
  /** Whether a layer around it lets its backdrop show, and whether one does so in a foreign space. */
  mixes: bool;
  isForeign: bool;
}

/** Its box holds what has been painted in it. */
@unmanaged
class Layer extends Box {
  begin: Item;
  mask: Item | null;
  beginMask: usize;
  opacity: u32;
  blend: Blend;
}

export let scope = changetype<Scope>(0);

export function beginScopes(box: Box): void {
  scope = changetype<Scope>(sliceArena.allocate(offsetof<Scope>()));
  scope.copy(box);
  scope.clip = null;
  scope.clipDepth = 0;
  scope.layer = null;
  scope.isMask = false;
  scope.mixes = false;
  scope.isForeign = false;
}

function enter(): void {
  const inner = changetype<Scope>(sliceArena.allocate(offsetof<Scope>()));
  memory.copy(changetype<usize>(inner), changetype<usize>(scope), offsetof<Scope>());
  inner.outer = scope;
  scope = inner;
}

export function pushBoxClip(box: Box): void {
  enter();
  scope.intersect(box);
}

/** A shape that is null hides everything. */
export function pushShapeClip(shape: Shape | null): void {
  enter();
  if (!shape) return scope.clear();
  const clip = changetype<Clip>(sliceArena.allocate(offsetof<Clip>()));
  clip.shape = shape;
  clip.outer = scope.clip;
  clip.depth = scope.clipDepth++;
  scope.clip = clip;
  scope.intersect(shape);
}

export function popClip(): void {
  scope = scope.outer;
}

/** Adds an item that paints in the current scope. */
export function addScopedItem(kind: ItemKind, box: Box): Item {
  const item = addItem(kind, box);
  const layer = scope.layer;
  item.clip = scope.clip;
  if (layer && !layer.mask && !box.isEmpty) layer.unite(box);
  return item;
}

export function beginLayer(opacity: u32, blend: Blend, seesBackdrop: bool, space: BlendSpace): void {
  const layer = changetype<Layer>(sliceArena.allocate(offsetof<Layer>()));
  layer.clear();
  layer.begin = addItem(ItemKind.BeginLayer, layer);
  layer.begin.seesBackdrop = seesBackdrop;
  layer.mask = null;
  layer.beginMask = 0;
  layer.opacity = opacity;
  layer.blend = blend;
  // These modes erase the backdrop wherever the layer is clear, so the layer fills its whole scope.
  if (blend >= Blend.Clear && blend <= Blend.DestinationAtop) layer.copy(scope);
  enter();
  scope.layer = layer;
  // Clips around the layer apply once, to the whole of it.
  scope.clip = null;
  if (opacity != 255 || blend != Blend.Normal) scope.mixes = true;
  if ((opacity != 255 || isBlendMode(blend)) && isForeignSpace(space)) scope.isForeign = true;
}

export function beginMask(command: usize): void {
  const layer = scope.layer!;
  layer.mask = addItem(ItemKind.BeginMask, layer);
  layer.beginMask = command;
  scope.intersect(layer);
  scope.isMask = true;
}

export function endLayer(): void {
  const layer = scope.layer!;
  scope = scope.outer;
  layer.begin.copy(layer);
  const end = addScopedItem(ItemKind.EndLayer, layer);
  end.color = layer.opacity << 24;
  end.blend = layer.blend;
  end.seesBackdrop = layer.begin.seesBackdrop;
  end.isMasked = layer.mask != null;
  end.beginMask = layer.beginMask;
  if (layer.blend == Blend.Normal || !takesInks()) return;
  end.needs |= Needs.Color;
  end.touched = PROCESS;
}
