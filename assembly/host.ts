// What the kernel asks of its host.
import { Fault } from "./layout";

/** Throws, so it never returns. */
@external("host", "fail")
export declare function fail(fault: Fault): void;

/** Copies a glyph's outline to the place that `outlineSpace` gives, and returns its length in words. */
@external("host", "readOutline")
export declare function readOutline(font: i32, glyph: i32): i32;

/** Copies part of an image to `into`, as packed rows. */
@external("host", "readPixels")
export declare function readPixels(source: i32, x: i32, y: i32, width: i32, height: i32, into: usize): void;

/** The tones of the four plates for a colour in sRGB. */
@external("host", "separate")
export declare function separateOnHost(color: u32): u32;

/** One row of the table of separations: each step of blue, for a step of red and one of green. */
@external("host", "readSeparations")
export declare function readSeparations(red: i32, green: i32, into: usize): void;

@external("host", "readProofs")
export declare function readProofs(into: usize): void;

/** Writes what stands for each of a spot's 256 tones: its look in a proof, and else the tones of the four plates. */
@external("host", "readSpot")
export declare function readSpot(place: i32, into: usize): void;

/** Throws if the job has been stopped. */
@external("host", "checkNotStopped")
declare function checkNotStopped(): void;

/** Asking the host costs as much as painting a small glyph, so it is asked once for this many shapes. */
const SHAPES_PER_CHECK = 64;
let shapesSinceCheck = 0;

@inline
export function countShape(): void {
  shapesSinceCheck++;
  if (shapesSinceCheck < SHAPES_PER_CHECK) return;
  shapesSinceCheck = 0;
  checkNotStopped();
}

export function outOfMemory(message: usize, file: usize, line: u32, column: u32): void {
  fail(Fault.OutOfMemory);
}
