// What a slice has to paint, in order, and which of it each band touches.
//
// An item waits in the list of the band where it starts, is merged into the active list there, and is dropped after
// its last row. So a band costs only its own items.
import { Box } from "../geometry";
import { Inking } from "../inks/assign";
import { Blend } from "../layout";
import { Region, sliceArena } from "../memory";
import { Shape } from "../outline/edges";
import { bandRows } from "../page";
import { Shader } from "../paint/shader";
import { Stencil } from "../paint/stencil";
import { Clip } from "../scan/clip";

export const enum ItemKind {
  Shape,
  Glyphs,
  Stencil,
  BeginLayer,
  BeginMask,
  EndLayer,
}

/**
 * What a band's pixels must be able to hold. An item with no needs is sharp, opaque black, or a shape of such white.
 */
export const enum Needs {
  Tones = 1,
  Color = 2,
  Mixtures = 4,
  /** If the band has colour, only its plates give the right pixels. */
  Plates = 8,
}

@unmanaged
export class Item extends Box {
  kind: ItemKind;
  order: i32;
  /** Null at the end of a list. */
  next: Item;
  needs: i32;
  clip: Clip | null;
  blend: Blend;
  /** Not premultiplied. With a shader, or for a layer, only its alpha counts. */
  color: u32;
  /** What stands for the colour in a band that has a palette. */
  indexedColor: u32;
  shader: Shader | null;
  shape: Shape;
  // Glyphs
  stamps: usize;
  stampsEnd: usize;
  antialias: bool;
  // Stencil
  stencil: Stencil;
  // BeginLayer and EndLayer
  seesBackdrop: bool;
  // EndLayer
  isMasked: bool;
  /** The command, or 0. */
  beginMask: usize;
  // On a page with plates
  inking: Inking;
  inks: usize;
  /** Sets of plates: those that it inks, those that it may change though they are blank, and those that it leaves. */
  inked: u32;
  touched: u32;
  kept: u32;
  isForeign: bool;
  /** Nothing shows through it, but where it overprints or its shader has alpha. */
  hides: bool;
  isTile: bool;
}

const waitingSpace = new Region();
const NONE = changetype<Item>(0);
let newest = NONE;
let count = 0;
let origin = 0;
let admitted = 0;

/** The items that may touch the current band, in the order of painting. */
export let active = NONE;

export function clearItems(): void {
  active = NONE;
  newest = NONE;
  admitted = 0;
  count = 0;
}

export function isFirstItem(item: Item): bool {
  return item.order == 0;
}

/** Takes back the item that was added last. */
export function dropItem(): void {
  newest = newest.next;
  count--;
}

export function addItem(kind: ItemKind, box: Box): Item {
  const item = changetype<Item>(sliceArena.allocate(offsetof<Item>()));
  item.copy(box);
  item.kind = kind;
  item.order = count++;
  item.next = newest;
  item.needs = Needs.Tones | Needs.Mixtures;
  item.clip = null;
  item.shader = null;
  item.seesBackdrop = false;
  item.blend = Blend.Normal;
  item.inked = 0;
  item.touched = 0;
  item.kept = 0;
  item.isForeign = false;
  item.hides = false;
  newest = item;
  return item;
}

/** Sorts the items into the bands of the slice from `top` to `bottom`. */
export function binItems(top: i32, bottom: i32): void {
  const shift = ctz(bandRows);
  const bytes = <usize> (((bottom - top) >> shift) + 1) << 2;
  const waiting = waitingSpace.reserve(bytes);
  memory.fill(waiting, 0, bytes);
  origin = top;
  for (let item = newest; item;) {
    const older = item.next;
    if (!item.isEmpty) {
      const list = waiting + (((item.top - top) >> shift) << 2);
      item.next = load<Item>(list);
      store<Item>(list, item);
    }
    item = older;
  }
}

/** Brings the active list to the band from `top` to `bottom`. */
export function advanceItems(top: i32, bottom: i32): void {
  do {
    const isDue = origin + admitted * bandRows < bottom;
    let fresh = isDue ? load<Item>(waitingSpace.start + (admitted++ << 2)) : NONE;
    let old = active;
    active = NONE;
    let last = active;
    while (fresh || old) {
      const isFresh = !old || (fresh != NONE && fresh.order < old.order);
      const item = isFresh ? fresh : old;
      if (isFresh) fresh = item.next;
      else old = item.next;
      if (item.bottom <= top) continue;
      if (last) last.next = item;
      else active = item;
      last = item;
    }
    if (last) last.next = NONE;
  } while (origin + admitted * bandRows < bottom);
}
