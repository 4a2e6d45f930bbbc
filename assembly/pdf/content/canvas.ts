// What content is painted on: a page, a group, a mask or a pattern's cell. A clip is recorded only once something is
// painted within it, and stays while the next things share it.
//
// An inner canvas is finished before its outer one goes on, so the clips that they are in share one stack:
//
//   pushed   | the page's serials | a group's | a cell's ...
import { Op } from "../../layout";
import { Region } from "../../memory";
import { Bounds } from "./bounds";
import { addClip, Clip } from "./clip";
import { beginCommand, noteClips } from "./commands";
import { stack } from "./frame";
import { putClip } from "./marks";

@unmanaged
export class Canvas {
  outermost: Clip;
  /** It changes with the recording, which has its own list of fonts. */
  serial: i32;
  /** Each thing replaces what is under it. */
  isKnockout: bool;
  base: i32;
  count: i32;
  /** How many of its clips the innermost layer began in. They cannot be left before it ends. */
  floor: i32;
}

const pushed = new Region();
const bounds = new Bounds();
let top = 0;
let lastSerial = 0;

export function forgetCanvases(): void {
  top = 0;
}

export function beginCanvas(x: f64, y: f64, width: f64, height: f64, isKnockout: bool): Canvas {
  const canvas = changetype<Canvas>(stack.allocate(offsetof<Canvas>()));
  bounds.set(f64x2(x, y), f64x2(x + width, y + height));
  canvas.outermost = addClip(null, bounds);
  canvas.isKnockout = isKnockout;
  canvas.base = top;
  canvas.count = 0;
  canvas.floor = 0;
  renewCanvas(canvas);
  return canvas;
}

export function outermostOf(canvas: Canvas): Clip {
  return canvas.outermost;
}

export function renewCanvas(canvas: Canvas): void {
  canvas.serial = ++lastSerial;
}

export function clipsOf(canvas: Canvas): i32 {
  return canvas.count;
}

/** Gives the floor that it had. */
export function setFloor(canvas: Canvas, floor: i32): i32 {
  const old = canvas.floor;
  canvas.floor = floor;
  return old;
}

@inline
function slotOf(canvas: Canvas, index: i32): usize {
  return pushed.start + (<usize> (canvas.base + index) << 2);
}

/** How many of the canvas's clips reach to this one. It is 0 if the canvas is not in it. */
function countUpTo(canvas: Canvas, clip: Clip): i32 {
  let count = canvas.count;
  while (count > 0 && load<i32>(slotOf(canvas, count - 1)) != clip.serial) count--;
  return count;
}

export function useClip(canvas: Canvas, clip: Clip): void {
  const parent = clip.parent;
  const count = parent ? countUpTo(canvas, clip) : 0;
  if (!parent || count > 0) return popClips(canvas, max(canvas.floor, count));
  useClip(canvas, parent);
  putClip(clip);
  top = canvas.base + ++canvas.count;
  pushed.reserve(<usize> top << 2);
  store<i32>(slotOf(canvas, canvas.count - 1), clip.serial);
  noteClips(canvas.count);
}

/** Leaves all but so many. */
export function popClips(canvas: Canvas, count: i32): void {
  for (; canvas.count > count; canvas.count--) beginCommand(Op.PopClip, 2);
  top = canvas.base + canvas.count;
}
