// The PDF blend modes and the Porter-Duff modes, on four pixels at a time as floats from 0 to 1.
import { Blend } from "../layout";

/** Stands in for 0 under a division. It is far below one level of 255. */
const LEAST_DIVISOR: f32 = 1e-6;

// The result of `blendColors`, and the colour that the helpers for hue, saturation and luminosity work on.
let red = f32x4.splat(0);
let green = f32x4.splat(0);
let blue = f32x4.splat(0);

/** Blends four premultiplied planes at `source` into those at `backdrop`, each pixel by its share in `amounts`. */
export function blendCell(mode: Blend, source: usize, backdrop: usize, amounts: usize): void {
  const one = f32x4.splat(1);
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const from = source + lane;
    const to = backdrop + lane;
    const amount = read(amounts + lane);
    const sourceAlpha = read(from + 48);
    const backAlpha = read(to + 48);
    let sourceShare = f32x4.sub(one, backAlpha);
    let backShare = f32x4.sub(one, sourceAlpha);
    let both = f32x4.splat(0);
    if (mode < Blend.Clear) {
      both = f32x4.mul(sourceAlpha, backAlpha);
      const tiny = f32x4.splat(LEAST_DIVISOR);
      blendColors(
        mode,
        from,
        f32x4.div(one, f32x4.pmax(tiny, sourceAlpha)),
        to,
        f32x4.div(one, f32x4.pmax(tiny, backAlpha)),
      );
    } else {
      sourceShare = shareOf(SOURCE_SHARES >> (<u32> (mode - Blend.Clear) << 1), backAlpha);
      backShare = shareOf(BACKDROP_SHARES >> (<u32> (mode - Blend.Clear) << 1), sourceAlpha);
    }
    const alpha = f32x4.pmin(one, weigh(sourceAlpha, sourceShare, backAlpha, backShare, both));
    for (let plane: usize = 0; plane < 64; plane += 16) {
      const under = read(to + plane);
      let result = alpha;
      if (plane < 48) {
        const blended = mode < Blend.Clear ? f32x4.mul(both, plane == 0 ? red : plane == 16 ? green : blue) : both;
        result = f32x4.pmin(alpha, weigh(read(from + plane), sourceShare, under, backShare, blended));
      }
      write(to + plane, f32x4.add(under, f32x4.mul(f32x4.sub(result, under), amount)));
    }
  }
}

// Two bits for each Porter-Duff mode, from Clear in the lowest: none (0), all (1), the other's alpha (2), the rest (3).
const SOURCE_SHARES: u32 = 0b01_11_10_00_11_00_11_00_11_10_01_00;
const BACKDROP_SHARES: u32 = 0b01_11_11_11_01_01_10_10_00_00_00_00;

@inline
function shareOf(code: u32, otherAlpha: v128): v128 {
  if (code & 2) return code & 1 ? f32x4.sub(f32x4.splat(1), otherAlpha) : otherAlpha;
  return f32x4.splat(<f32> (code & 1));
}

@inline
function weigh(source: v128, sourceShare: v128, backdrop: v128, backShare: v128, rest: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(source, sourceShare), f32x4.mul(backdrop, backShare)), rest);
}

@inline
function read(at: usize): v128 {
  const words = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at)));
  return f32x4.div(f32x4.convert_i32x4_s(words), f32x4.splat(255));
}

@inline
function write(at: usize, values: v128): void {
  const words = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(values, f32x4.splat(255))));
  const halves = i16x8.narrow_i32x4_s(words, words);
  v128.store32_lane(at, i8x16.narrow_i16x8_u(halves, halves), 0);
}

@inline
function straight(at: usize, perAlpha: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.mul(read(at), perAlpha));
}

function blendColors(mode: Blend, source: usize, perSourceAlpha: v128, backdrop: usize, perBackAlpha: v128): void {
  const sourceRed = straight(source, perSourceAlpha);
  const backRed = straight(backdrop, perBackAlpha);
  const sourceGreen = straight(source + 16, perSourceAlpha);
  const backGreen = straight(backdrop + 16, perBackAlpha);
  const sourceBlue = straight(source + 32, perSourceAlpha);
  const backBlue = straight(backdrop + 32, perBackAlpha);
  if (mode < Blend.Hue) {
    red = blendChannel(mode, sourceRed, backRed);
    green = blendChannel(mode, sourceGreen, backGreen);
    blue = blendChannel(mode, sourceBlue, backBlue);
    return;
  }
  const sourceHue = mode == Blend.Hue || mode == Blend.Color;
  red = sourceHue ? sourceRed : backRed;
  green = sourceHue ? sourceGreen : backGreen;
  blue = sourceHue ? sourceBlue : backBlue;
  if (mode == Blend.Hue) {
    setSaturation(f32x4.sub(most(backRed, backGreen, backBlue), least(backRed, backGreen, backBlue)));
  }
  if (mode == Blend.Saturation) {
    setSaturation(f32x4.sub(most(sourceRed, sourceGreen, sourceBlue), least(sourceRed, sourceGreen, sourceBlue)));
  }
  setLuminosity(
    mode == Blend.Luminosity
      ? luminosity(sourceRed, sourceGreen, sourceBlue)
      : luminosity(backRed, backGreen, backBlue),
  );
}

function blendChannel(mode: Blend, source: v128, back: v128): v128 {
  const one = f32x4.splat(1);
  const tiny = f32x4.splat(LEAST_DIVISOR);
  const product = f32x4.mul(source, back);
  const sum = f32x4.add(source, back);
  switch (mode) {
    case Blend.Multiply:
      return product;
    case Blend.Screen:
      return f32x4.sub(sum, product);
    case Blend.Overlay:
    case Blend.HardLight: {
      const screened = f32x4.sub(sum, product);
      const isDark = f32x4.le(mode == Blend.Overlay ? back : source, f32x4.splat(0.5));
      return v128.bitselect(f32x4.add(product, product), f32x4.sub(f32x4.add(screened, screened), one), isDark);
    }
    case Blend.Darken:
      return f32x4.pmin(source, back);
    case Blend.Lighten:
      return f32x4.pmax(source, back);
    case Blend.ColorDodge:
      return f32x4.pmin(one, f32x4.div(back, f32x4.pmax(tiny, f32x4.sub(one, source))));
    case Blend.ColorBurn:
      return f32x4.sub(one, f32x4.pmin(one, f32x4.div(f32x4.sub(one, back), f32x4.pmax(tiny, source))));
    case Blend.SoftLight: {
      const cubic = f32x4.mul(
        back,
        f32x4.add(f32x4.mul(back, f32x4.sub(f32x4.mul(back, f32x4.splat(16)), f32x4.splat(12))), f32x4.splat(4)),
      );
      const lifted = v128.bitselect(cubic, f32x4.sqrt(back), f32x4.le(back, f32x4.splat(0.25)));
      const room = v128.bitselect(
        f32x4.mul(back, f32x4.sub(one, back)),
        f32x4.sub(lifted, back),
        f32x4.le(source, f32x4.splat(0.5)),
      );
      return f32x4.add(back, f32x4.mul(f32x4.sub(f32x4.add(source, source), one), room));
    }
    case Blend.Difference:
      return f32x4.abs(f32x4.sub(source, back));
    case Blend.Exclusion:
      return f32x4.sub(sum, f32x4.add(product, product));
    default:
      return source;
  }
}

@inline
function least(a: v128, b: v128, c: v128): v128 {
  return f32x4.pmin(a, f32x4.pmin(b, c));
}

@inline
function most(a: v128, b: v128, c: v128): v128 {
  return f32x4.pmax(a, f32x4.pmax(b, c));
}

/** PDF's own weights, which are not those of grey output. */
@inline
function luminosity(r: v128, g: v128, b: v128): v128 {
  return weigh(r, f32x4.splat(0.3), g, f32x4.splat(0.59), f32x4.mul(b, f32x4.splat(0.11)));
}

/** Scales the colour's distance from one grey, and puts it around another. */
function stretch(from: v128, factor: v128, to: v128): void {
  red = f32x4.add(to, f32x4.mul(f32x4.sub(red, from), factor));
  green = f32x4.add(to, f32x4.mul(f32x4.sub(green, from), factor));
  blue = f32x4.add(to, f32x4.mul(f32x4.sub(blue, from), factor));
}

function setSaturation(saturation: v128): void {
  const low = least(red, green, blue);
  const range = f32x4.sub(most(red, green, blue), low);
  stretch(low, f32x4.div(saturation, f32x4.pmax(f32x4.splat(LEAST_DIVISOR), range)), f32x4.splat(0));
}

function setLuminosity(wanted: v128): void {
  const one = f32x4.splat(1);
  const tiny = f32x4.splat(LEAST_DIVISOR);
  const now = luminosity(red, green, blue);
  // A colour that would leave the range is drawn toward grey until it fits.
  const roomBelow = f32x4.div(wanted, f32x4.pmax(tiny, f32x4.sub(now, least(red, green, blue))));
  const roomAbove = f32x4.div(f32x4.sub(one, wanted), f32x4.pmax(tiny, f32x4.sub(most(red, green, blue), now)));
  stretch(now, f32x4.pmax(f32x4.splat(0), least(one, roomBelow, roomAbove)), wanted);
}
