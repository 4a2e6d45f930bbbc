// Linear, radial and conical gradients. Each finds a place along a ramp of colours for four pixels at a time.
import { Matrix } from "../geometry";
import { separatePixel, separations } from "../inks/press";
import { BrushField, BrushKind, ColorField, CommandField, GradientField, TintField, Spread, StopField } from "../layout";
import { field, integer, sliceArena, word } from "../memory";
import { endOfColor, isNeutral, readColor, splitFour, toByte } from "./pixel";
import { shaded, Shader, ShaderKind } from "./shader";

const MOST_STEPS = 8192;

@unmanaged
export class Gradient extends Shader {
  brush: usize;
  shape: BrushKind;
  spread: Spread;
  /** The ramp has a colour for about each pixel of the gradient's length. */
  steps: i32;
  /** From pixels to the gradient's own space: along x from 0 to 1, or around a focus or centre at the origin. */
  inverse: Matrix;
  // Radial: the circle grows from `radius` at the focus, by `growth`, while its centre moves by (moveX, moveY).
  moveX: f32;
  moveY: f32;
  radius: f32;
  growth: f32;
  /** Whether some stop is translucent. */
  fades: bool;
  // For a plate, one of these is not -1: which of the stops' inks it shows, or which plate of their sRGB.
  ink: i32;
  plate: i32;
}

const own = new Matrix();
const brushToDevice = new Matrix();
const ownToDevice = new Matrix();
/** The last entry stays clear, for pixels that a radial gradient does not reach. */
const ramp = memory.data((MOST_STEPS + 2) * 4, 16);
const packed = memory.data(64, 16);
let rampBrush: usize = 0;
let rampSteps = 0;
let rampPart = 0;

/** Null if the gradient is squashed flat. */
export function prepareGradient(brush: usize, matrix: Matrix): Gradient | null {
  const gradient = changetype<Gradient>(sliceArena.allocate(offsetof<Gradient>()));
  const geometry = field(brush, GradientField.Geometry);
  gradient.kind = ShaderKind.Gradient;
  gradient.brush = brush;
  gradient.shape = integer(brush, BrushField.Kind);
  gradient.spread = integer(brush, GradientField.Spread);
  gradient.inverse = changetype<Matrix>(sliceArena.allocate(offsetof<Matrix>()));

  own.e = word(geometry, 0);
  own.f = word(geometry, 1);
  own.a = 1;
  own.b = 0;
  if (gradient.shape == BrushKind.Linear) {
    own.a = word(geometry, 2) - own.e;
    own.b = word(geometry, 3) - own.f;
  } else if (gradient.shape == BrushKind.Radial) {
    const moveX = word(geometry, 3) - own.e;
    const moveY = word(geometry, 4) - own.f;
    const unit = max(word(geometry, 2), word(geometry, 5)) + abs(moveX) + abs(moveY);
    own.a = unit;
    gradient.moveX = <f32> (moveX / unit);
    gradient.moveY = <f32> (moveY / unit);
    gradient.radius = <f32> (word(geometry, 2) / unit);
    gradient.growth = <f32> ((word(geometry, 5) - word(geometry, 2)) / unit);
  } else {
    // The start, as a fraction of a turn.
    const turns = word(geometry, 2) / 360;
    gradient.radius = <f32> (turns - floor(turns));
  }
  own.c = -own.b;
  own.d = own.a;
  brushToDevice.compose(matrix, changetype<Matrix>(field(brush, BrushField.Transform)));
  ownToDevice.compose(brushToDevice, own);
  if (!gradient.inverse.invert(ownToDevice)) return null;
  const pixels = gradient.shape == BrushKind.Conical ? 4096 : ownToDevice.stretch * 2;
  gradient.steps = <i32> max(64, min(<f64> MOST_STEPS, pixels));

  gradient.isOpaque = false;
  gradient.isNeutral = true;
  gradient.fades = false;
  gradient.ink = -1;
  gradient.plate = -1;
  for (let stop = firstStop(brush); stop < endOfStops(brush); stop = nextStop(stop)) {
    const color = readColor(field(stop, StopField.Color), 1);
    if (!isNeutral(color)) gradient.isNeutral = false;
    if (color >> 24 != 255) gradient.fades = true;
  }
  return gradient;
}

@inline
function firstStop(brush: usize): usize {
  return field(brush, GradientField.Stops);
}

@inline
function nextStop(stop: usize): usize {
  return endOfColor(field(stop, StopField.Color));
}

/** The stop's look, or the tone of one of its inks. */
function colorOfStop(stop: usize, ink: i32): v128 {
  const color = field(stop, StopField.Color);
  const look = readColor(color, 1);
  if (ink < 0) return toFloats(look);
  return toFloats(toByte(1 - word(color, ColorField.Inks + ink * TintField.End + TintField.Tint)) * 0x010101 | look & 0xff000000);
}

/** One plate of a colour, as a grey with its alpha. */
function plateOf(color: v128, plate: i32): v128 {
  const bytes = i32x4.trunc_sat_f32x4_u(f32x4.nearest(f32x4.pmin(color, f32x4.splat(255))));
  const tones = separatePixel(separations(), i32x4.extract_lane(bytes, 0), i32x4.extract_lane(bytes, 1), i32x4.extract_lane(bytes, 2));
  return f32x4.replace_lane(f32x4.splat(<f32> (tones >> (plate << 3) & 255)), 3, f32x4.extract_lane(color, 3));
}

@inline
function endOfStops(brush: usize): usize {
  return field(brush, integer(brush, CommandField.Length));
}

export function forgetRamp(): void {
  rampBrush = 0;
}

/** Makes the ramp ready for `shadeGradient`. Colours blend before they are premultiplied, as in SVG and PDF. */
export function loadRamp(gradient: Gradient): void {
  const brush = gradient.brush;
  const steps = gradient.steps;
  const part = gradient.ink << 8 ^ gradient.plate;
  if (rampBrush == brush && rampSteps == steps && rampPart == part) return;
  rampPart = part;
  rampBrush = brush;
  rampSteps = steps;
  let before = firstStop(brush);
  let step = 0;
  for (let after = before, end = endOfStops(brush); after <= end; after = after == end ? end + 1 : nextStop(after)) {
    const isPastLast = after == end;
    const target = isPastLast ? before : after;
    const from = colorOfStop(before, gradient.ink);
    const change = f32x4.sub(colorOfStop(target, gradient.ink), from);
    const start = word(before, StopField.Offset);
    const stop = word(target, StopField.Offset);
    const perOffset = stop > start ? 1 / (stop - start) : 0;
    // The first step also serves everything before the gradient, so it always has the first colour.
    for (; step <= steps && (isPastLast || step == 0 || <f64> step < stop * <f64> steps); step++) {
      let color = f32x4.add(
        from,
        f32x4.mul(change, f32x4.splat(<f32> ((<f64> step / <f64> steps - start) * perOffset))),
      );
      if (gradient.plate >= 0) color = plateOf(color, gradient.plate);
      const alpha = f32x4.replace_lane(f32x4.splat(f32x4.extract_lane(color, 3) / 255), 3, 1);
      const words = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(color, alpha)));
      const halves = i16x8.narrow_i32x4_s(words, words);
      v128.store32_lane(ramp + (step << 2), i8x16.narrow_i16x8_u(halves, halves), 0);
    }
    before = target;
  }
}

@inline
function toFloats(color: u32): v128 {
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(color))));
}

export function shadeGradient(gradient: Gradient, x: i32, y: i32): void {
  const inverse = gradient.inverse;
  const centerX = <f64> x + 0.5;
  const centerY = <f64> y + 0.5;
  const startU = f32x4.splat(<f32> inverse.x(centerX, centerY));
  const startV = f32x4.splat(<f32> inverse.y(centerX, centerY));
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  let along = f32x4(0, 1, 2, 3);
  for (let at = packed; at < packed + 64; at += 16, along = f32x4.add(along, f32x4.splat(4))) {
    const u = f32x4.add(startU, f32x4.mul(along, f32x4.splat(<f32> inverse.a)));
    const v = f32x4.add(startV, f32x4.mul(along, f32x4.splat(<f32> inverse.b)));
    let t = gradient.shape == BrushKind.Linear
      ? u
      : gradient.shape == BrushKind.Radial
      ? radial(gradient, u, v)
      : conical(gradient, u, v);
    const reached = f32x4.eq(t, t);
    if (gradient.spread == Spread.Repeat) t = f32x4.sub(t, f32x4.floor(t));
    else if (gradient.spread == Spread.Reflect) {
      const halved = f32x4.mul(t, half);
      t = f32x4.mul(f32x4.abs(f32x4.sub(halved, f32x4.nearest(halved))), f32x4.splat(2));
    }
    t = f32x4.mul(f32x4.pmin(one, f32x4.pmax(zero, t)), f32x4.splat(<f32> gradient.steps));
    const steps = v128.bitselect(i32x4.trunc_sat_f32x4_s(f32x4.add(t, half)), i32x4.splat(MOST_STEPS + 1), reached);
    store<u32>(at, load<u32>(ramp + (i32x4.extract_lane(steps, 0) << 2)));
    store<u32>(at, load<u32>(ramp + (i32x4.extract_lane(steps, 1) << 2)), 4);
    store<u32>(at, load<u32>(ramp + (i32x4.extract_lane(steps, 2) << 2)), 8);
    store<u32>(at, load<u32>(ramp + (i32x4.extract_lane(steps, 3) << 2)), 12);
  }
  splitFour(packed, shaded, 16);
}

/** The last of the growing circles that passes through each point, or NaN if none does. */
@inline
function radial(gradient: Gradient, u: v128, v: v128): v128 {
  const radius = f32x4.splat(gradient.radius);
  const growth = f32x4.splat(gradient.growth);
  const zero = f32x4.splat(0);
  // a t² - 2 b t + c = 0
  const a = gradient.moveX * gradient.moveX + gradient.moveY * gradient.moveY - gradient.growth * gradient.growth;
  const moved = f32x4.add(f32x4.mul(u, f32x4.splat(gradient.moveX)), f32x4.mul(v, f32x4.splat(gradient.moveY)));
  const b = f32x4.add(moved, f32x4.mul(radius, growth));
  const c = f32x4.sub(f32x4.add(f32x4.mul(u, u), f32x4.mul(v, v)), f32x4.mul(radius, radius));
  let first: v128;
  let second: v128;
  // With the focus on the circle, as far as an f32 can tell, the quadratic is linear.
  if (abs(a) < 1e-5) {
    second = f32x4.div(c, f32x4.add(b, b));
    first = second;
  } else {
    let square = f32x4.sub(f32x4.mul(b, b), f32x4.mul(f32x4.splat(a), c));
    // One circle holds the other, so a root exists and only rounding can say otherwise.
    if (a < 0) square = f32x4.pmax(zero, square);
    const middle = f32x4.mul(b, f32x4.splat(1 / a));
    const apart = f32x4.mul(f32x4.sqrt(square), f32x4.splat(1 / abs(a)));
    first = f32x4.add(middle, apart);
    second = f32x4.sub(middle, apart);
  }
  // A radius of 0 must count, whichever way it was rounded.
  const least = f32x4.splat(-1e-6);
  const fallback = v128.bitselect(
    second,
    f32x4.splat(NaN),
    f32x4.ge(f32x4.add(radius, f32x4.mul(second, growth)), least),
  );
  return v128.bitselect(first, fallback, f32x4.ge(f32x4.add(radius, f32x4.mul(first, growth)), least));
}

/** The fraction of a clockwise turn from the gradient's start to each point. */
@inline
function conical(gradient: Gradient, u: v128, v: v128): v128 {
  const zero = f32x4.splat(0);
  const across = f32x4.abs(u);
  const down = f32x4.abs(v);
  // At the centre this is 0, and not 0 / 0.
  const ratio = f32x4.div(f32x4.pmin(across, down), f32x4.pmax(f32x4.splat(1e-30), f32x4.pmax(across, down)));
  const square = f32x4.mul(ratio, ratio);
  // An odd polynomial for the arctangent from 0 to 1, in turns. It is within 0.00002 of a turn.
  let turn = f32x4.add(f32x4.mul(square, f32x4.splat(-0.0062049)), f32x4.splat(0.0232787));
  turn = f32x4.add(f32x4.mul(square, turn), f32x4.splat(-0.0511167));
  turn = f32x4.mul(ratio, f32x4.add(f32x4.mul(square, turn), f32x4.splat(0.1590298)));
  turn = v128.bitselect(f32x4.sub(f32x4.splat(0.25), turn), turn, f32x4.gt(down, across));
  turn = v128.bitselect(f32x4.sub(f32x4.splat(0.5), turn), turn, f32x4.lt(u, zero));
  turn = f32x4.sub(v128.bitselect(f32x4.neg(turn), turn, f32x4.lt(v, zero)), f32x4.splat(gradient.radius));
  return f32x4.sub(turn, f32x4.floor(turn));
}
