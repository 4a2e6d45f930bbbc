// Paints `coverage` in one colour, over what is there. Most ink goes this way.
import { fastPaths } from "../page";
import { cellOfPartial, coverage, PARTIAL_BYTES, Span, SPAN_BYTES } from "../scan/coverage";
import { highFractions, lowFractions, mix, planeOf, scale } from "./pixel";
import { DETAILED, detailOf, FourPlanes, loadPlane, OnePlane, planesOf, Surface, ThreePlanes } from "./surface";

/** `color` is not premultiplied. */
export function paintSolid(surface: Surface, color: u32): void {
  if (surface.planes == 1) paintPlanes<OnePlane>(surface, color);
  else if (surface.planes == 3) paintPlanes<ThreePlanes>(surface, color);
  else paintPlanes<FourPlanes>(surface, color);
}

function paintPlanes<Planes>(surface: Surface, color: u32): void {
  const planes = planesOf<Planes>();
  const colors = surface.colors;
  const pixels = surface.pixels;
  const opaque = i32x4.splat(color | 0xff000000);
  const alpha = color >> 24;
  const alphas = i8x16.splat(<i8> alpha);
  const red = planeOf(opaque, 0);
  const green = planeOf(opaque, 1);
  const blue = planeOf(opaque, 2);
  const end = coverage.partialsEnd;

  if (alpha == 255 && coverage.isSharp && fastPaths) {
    for (let at = coverage.partials; at < end; at += PARTIAL_BYTES) {
      const cell = cellOfPartial(at);
      selectCell<Planes>(pixels + (cell << 4) * planes, colors + (cell << 2), red, green, blue, v128.load(at));
    }
  } else {
    for (let at = coverage.partials; at < end; at += PARTIAL_BYTES) {
      const cell = cellOfPartial(at);
      const amounts = alpha == 255 ? v128.load(at) : scale(v128.load(at), alphas);
      mixCell<Planes>(
        pixels + (cell << 4) * planes,
        colors + (cell << 2),
        red,
        green,
        blue,
        lowFractions(amounts),
        highFractions(amounts),
      );
    }
  }

  const offsets = i32x4(0, 4, 8, 12);
  for (let at = coverage.spans, spansEnd = coverage.spansEnd; at < spansEnd; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    let place = colors + (span.cell << 2);
    const stop = place + (span.count << 2);
    if ((span.coverage & alpha) == 255) {
      for (; place + 16 < stop; place += 16) v128.store(place, opaque);
      v128.store(place, v128.bitselect(opaque, v128.load(place), lanesBefore(offsets, place, stop)));
      continue;
    }
    const fractions = lowFractions(scale(i8x16.splat(<i8> span.coverage), alphas));
    for (; place < stop; place += 16) {
      const under = v128.load(place);
      const inside = lanesBefore(offsets, place, stop);
      const detailed = i32x4.eq(under, i32x4.splat(DETAILED));
      v128.store(place, v128.bitselect(mix(under, opaque, fractions, fractions), under, v128.andnot(inside, detailed)));
      for (let lanes = i32x4.bitmask(v128.and(inside, detailed)); lanes; lanes &= lanes - 1) {
        const cell = ((place - colors) >> 2) + ctz(lanes);
        mixCell<Planes>(pixels + (cell << 4) * planes, colors + (cell << 2), red, green, blue, fractions, fractions);
      }
    }
  }
}

/** Each lane of `covered` is 0 or 255. */
@inline
export function selectCell<Planes>(
  place: usize,
  under: usize,
  red: v128,
  green: v128,
  blue: v128,
  covered: v128,
): void {
  const detail = detailOf(under);
  v128.store(place, v128.bitselect(red, loadPlane(place, under, detail, 0), covered));
  if (planesOf<Planes>() > 1) {
    v128.store(place, v128.bitselect(green, loadPlane(place, under, detail, 1), covered), 16);
    v128.store(place, v128.bitselect(blue, loadPlane(place, under, detail, 2), covered), 32);
  }
  if (planesOf<Planes>() == 4) v128.store(place, v128.or(loadPlane(place, under, detail, 3), covered), 48);
  store<u32>(under, DETAILED);
}

@inline
export function mixCell<Planes>(
  place: usize,
  under: usize,
  red: v128,
  green: v128,
  blue: v128,
  low: v128,
  high: v128,
): void {
  const detail = detailOf(under);
  v128.store(place, mix(loadPlane(place, under, detail, 0), red, low, high));
  if (planesOf<Planes>() > 1) {
    v128.store(place, mix(loadPlane(place, under, detail, 1), green, low, high), 16);
    v128.store(place, mix(loadPlane(place, under, detail, 2), blue, low, high), 32);
  }
  if (planesOf<Planes>() == 4) {
    v128.store(place, mix(loadPlane(place, under, detail, 3), i8x16.splat(-1), low, high), 48);
  }
  store<u32>(under, DETAILED);
}

/** Which of the four colours at `place` lie before `stop`. */
@inline
function lanesBefore(offsets: v128, place: usize, stop: usize): v128 {
  return i32x4.lt_s(offsets, i32x4.splat(<i32> (stop - place)));
}
