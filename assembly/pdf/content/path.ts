// Builds a path, as the data of a command.
import { Verb } from "../../layout";
import { Region, word } from "../../memory";

export const NO_CLIP = -1;
/** A whole curve, and a close after it. */
const SEGMENT_BYTES: usize = 64;

@unmanaged
export class PathBuilder {
  private space: Region = new Region();
  private bytes: usize = 0;
  segments: i32 = 0;
  /** The rule by which the path is to clip, once it has been painted. */
  clipRule: i32 = NO_CLIP;
  hasPoint: bool = false;
  /** A move is written only once something is drawn from it. */
  private isOpen: bool = false;
  /** Whether an earlier subpath has no area, and whether the open one has none so far. */
  private hadFlat: bool = false;
  private isFlat: bool = false;
  private startX: f64 = 0;
  private startY: f64 = 0;
  x: f64 = 0;
  y: f64 = 0;

  @inline
  get start(): usize {
    return this.space.start;
  }

  @inline
  get end(): usize {
    return this.space.start + this.bytes;
  }

  /** Whether it is one upright rectangle. */
  get isRect(): bool {
    const data = this.start;
    let length = <i32> (this.bytes >> 3);
    if (length % 3 == 1 && word(data, length - 1) == Verb.Close) length--;
    if (length != 12 && length != 15) return false;
    for (let at = 3; at < length; at += 3) if (word(data, at) != Verb.Line) return false;
    if (length == 15 && (word(data, 13) != word(data, 1) || word(data, 14) != word(data, 2))) return false;
    return hasSides(data, 2, 1) || hasSides(data, 1, 2);
  }

  /** Whether a subpath may lie on one upright line, as a rectangle of no height does. */
  @inline
  get hasFlat(): bool {
    return this.hadFlat || this.isFlat;
  }

  clear(): void {
    this.hadFlat = false;
    this.isFlat = false;
    this.bytes = 0;
    this.segments = 0;
    this.isOpen = false;
    this.hasPoint = false;
    this.clipRule = NO_CLIP;
  }

  moveTo(x: f64, y: f64): void {
    this.hadFlat = this.hasFlat;
    this.isFlat = false;
    this.isOpen = false;
    this.hasPoint = true;
    this.startX = x;
    this.startY = y;
    this.x = x;
    this.y = y;
  }

  lineTo(x: f64, y: f64): void {
    if (!this.hasPoint) return this.moveTo(x, y);
    this.isFlat = (this.isFlat || !this.isOpen) &&
      ((x == this.startX && x == this.x) || (y == this.startY && y == this.y));
    this.open();
    this.put(Verb.Line, x, y);
  }

  curveTo(x1: f64, y1: f64, x2: f64, y2: f64, x: f64, y: f64): void {
    if (!this.hasPoint) this.moveTo(x1, y1);
    this.isFlat = false;
    this.open();
    this.put(Verb.Cubic, x1, y1);
    this.putPoint(x2, y2);
    this.putPoint(x, y);
  }

  close(): void {
    if (!this.isOpen) return;
    store<f64>(this.end, Verb.Close);
    this.bytes += 8;
    this.moveTo(this.startX, this.startY);
  }

  private open(): void {
    if (!this.isOpen) this.put(Verb.Move, this.startX, this.startY);
    this.isOpen = true;
  }

  private put(verb: Verb, x: f64, y: f64): void {
    this.segments++;
    this.space.reserve(this.bytes + SEGMENT_BYTES);
    store<f64>(this.end, verb);
    this.bytes += 8;
    this.putPoint(x, y);
  }

  @inline
  private putPoint(x: f64, y: f64): void {
    store<f64>(this.end, x);
    store<f64>(this.end, y, 8);
    this.bytes += 16;
    this.x = x;
    this.y = y;
  }
}

/** Whether the first and third sides keep one coordinate, and the other two keep the other. */
@inline
function hasSides(data: usize, first: i32, second: i32): bool {
  return word(data, first) == word(data, 3 + first) && word(data, 3 + second) == word(data, 6 + second) &&
    word(data, 6 + first) == word(data, 9 + first) && word(data, 9 + second) == word(data, second);
}
