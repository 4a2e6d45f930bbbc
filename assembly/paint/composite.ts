// Paints `coverage` from any source, in any blend mode. It is the general way; `solid.ts` is the common one.
import { Item } from "../bin/items";
import { Blend, CommandField, MaskField, MaskKind } from "../layout";
import { integer } from "../memory";
import { cellsPerRow, fastPaths } from "../page";
import { cellOfPartial, coverage, PARTIAL_BYTES, Span, SPAN_BYTES } from "../scan/coverage";
import { blendCell } from "./blend";
import { EmbeddedPage, loadEmbeddedRows, replaceWithEmbedded, shadeEmbedded } from "./embedded";
import { Gradient, loadRamp, shadeGradient } from "./gradient";
import { beginImageRow, forgetStretchedRows, sampleCell, Sampler, sampleSpan, shadeImage } from "./image";
import { luminance, luminosity, planeOf, scale } from "./pixel";
import { shaded, Shader, ShaderKind } from "./shader";
import { paintSolid } from "./solid";
import { DETAILED, readPlane, Surface } from "./surface";

const enum Source {
  Color,
  Gradient,
  Image,
  Embedded,
  Layer,
}

/** What is painted. */
@unmanaged
class Ink {
  source: Source;
  /** The shader, or the layer's surface. */
  content: usize;
  mask: Surface | null;
  maskKind: MaskKind;
  /** The command that began the mask, if it has a transfer function. */
  transfer: usize;
  /** Whether every pixel in `shaded` is the same. */
  isFlat: bool;
  /** A grey that takes the place of the source's colours, or -1. */
  gray: i32;
  /** A grey surface whose own tones take their place. */
  echoed: Surface | null;
}

const inkSpace = memory.data(offsetof<Ink>());
const backdrop = memory.data(64 + 16, 16);
const amounts = backdrop + 64;

/** It is good until the next call. */
function inkOf(source: Source, content: usize, mask: Surface | null = null, beginMask: usize = 0): Ink {
  const ink = changetype<Ink>(inkSpace);
  ink.source = source;
  ink.content = content;
  ink.mask = mask;
  ink.maskKind = beginMask ? integer(beginMask, MaskField.Kind) : MaskKind.Alpha;
  ink.transfer = beginMask && integer(beginMask, CommandField.Length) > MaskField.Transfer ? beginMask : 0;
  ink.isFlat = source == Source.Color;
  ink.gray = -1;
  ink.echoed = null;
  return ink;
}

/** `color` is not premultiplied. */
export function paintColor(surface: Surface, color: u32, mode: Blend, echoed: Surface | null = null): void {
  if (mode == Blend.Normal && !echoed) return paintSolid(surface, color);
  const colors = i32x4.splat(color | 0xff000000);
  const alpha = i8x16.splat(<i8> (color >> 24));
  for (let plane: i8 = 0; plane < 4; plane++) {
    v128.store(shaded + (<usize> plane << 4), scale(planeOf(colors, plane), alpha));
  }
  const ink = inkOf(Source.Color, 0);
  ink.echoed = echoed;
  composite(surface, ink, 0, 255, mode);
}

/** The surface holds the page's rows from `top` to `bottom`. With a `gray` or an `echoed`, only the shader's alpha counts. */
export function compositeShader(
  surface: Surface,
  top: i32,
  bottom: i32,
  paint: Shader,
  opacity: u32,
  mode: Blend,
  gray: i32 = -1,
  echoed: Surface | null = null,
): void {
  const source = paint.kind == ShaderKind.Gradient
    ? Source.Gradient
    : paint.kind == ShaderKind.Image
    ? Source.Image
    : Source.Embedded;
  const shader = changetype<usize>(paint);
  if (source == Source.Gradient) loadRamp(changetype<Gradient>(shader));
  if (source == Source.Embedded) loadEmbeddedRows(changetype<EmbeddedPage>(shader), top, bottom);
  const ink = inkOf(source, shader);
  ink.gray = gray;
  ink.echoed = echoed;
  composite(surface, ink, top, opacity, mode);
}

/** Puts a layer's content onto `surface`, through its mask if it has one. `end` is the item that ends it. */
export function endLayerOn(
  surface: Surface,
  content: Surface,
  through: Surface | null,
  end: Item,
  opacity: u32,
  mode: Blend,
  under: Surface = surface,
): void {
  if (end.seesBackdrop && through && end.blend != Blend.Normal) blendLayerAgain(surface, under, content, through, opacity, mode);
  else if (end.seesBackdrop) fadeToLayer(surface, content, through, end.beginMask, opacity);
  else composite(surface, inkOf(Source.Layer, changetype<usize>(content), through, end.beginMask), 0, opacity, mode);
}

/** Ends a layer that began as a copy of `surface`. Its opacity and its mask say how much of the change is kept. */
function fadeToLayer(
  surface: Surface,
  content: Surface,
  through: Surface | null,
  beginMask: usize,
  opacity: u32,
): void {
  const ink = inkOf(Source.Layer, changetype<usize>(content), null, beginMask);
  const opacities = i8x16.splat(<i8> opacity);
  for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
    fadeCell(surface, ink, cellOfPartial(at), through, scale(v128.load(at), opacities));
  }
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const kept = scale(i8x16.splat(<i8> span.coverage), opacities);
    for (let cell = span.cell; cell < span.cell + span.count; cell++) fadeCell(surface, ink, cell, through, kept);
  }
}

/**
 * Ends a layer that began as a copy of `under`, and has a blend mode of its own. `alone` has the same content painted
 * on nothing. Its alpha says how much of the backdrop still shows in the layer, and that is taken out first.
 */
function blendLayerAgain(surface: Surface, under: Surface, content: Surface, alone: Surface, opacity: u32, mode: Blend): void {
  const opacities = i8x16.splat(<i8> opacity);
  for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
    blendCellAgain(surface, under, content, alone, cellOfPartial(at), scale(v128.load(at), opacities), mode);
  }
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const covered = scale(i8x16.splat(<i8> span.coverage), opacities);
    for (let cell = span.cell; cell < span.cell + span.count; cell++) blendCellAgain(surface, under, content, alone, cell, covered, mode);
  }
}

function blendCellAgain(surface: Surface, under: Surface, content: Surface, alone: Surface, cell: u32, covered: v128, mode: Blend): void {
  const alpha = levelsOf(alone, MaskKind.Alpha, cell);
  for (let plane: i8 = 0; plane < 3; plane++) {
    const showing = scale(under.planeAt(cell, plane), v128.not(alpha));
    const both = readPlane(content.pixelsAt(cell), i32x4.splat(content.colorAt(cell)), plane);
    v128.store(shaded + (<usize> plane << 4), i8x16.min_u(alpha, i8x16.sub_sat_u(both, showing)));
  }
  v128.store(shaded, alpha, 48);
  compositeCell(surface, cell, covered, false, mode);
}

function fadeCell(surface: Surface, ink: Ink, cell: u32, through: Surface | null, kept: v128): void {
  shadeLayer(ink, cell);
  compositeCell(surface, cell, through ? scale(kept, shownBy(through, ink, cell)) : kept, false, Blend.Source);
}

function composite(surface: Surface, ink: Ink, top: i32, opacity: u32, mode: Blend): void {
  const source = ink.source;
  const shader = ink.content;
  const rowCells = <u32> cellsPerRow;
  for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
    const cell = cellOfPartial(at);
    const y = top + cell / rowCells;
    if (source == Source.Image) beginImageRow(changetype<Sampler>(shader), y);
    shade(ink, cell, (cell % rowCells) << 4, y, opacity);
    compositeCell(surface, cell, v128.load(at), false, mode);
  }
  const sampler = changetype<Sampler>(shader);
  const replaces = fastPaths && opacity == 255 && mode == Blend.Normal && !ink.echoed &&
    ((source == Source.Embedded && sampler.isOpaque) ||
      (source == Source.Image && sampler.isOpaque && sampler.texture.planes == surface.planes));
  forgetStretchedRows();
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const y = top + span.cell / rowCells;
    const end = span.cell + span.count;
    let x = (span.cell % rowCells) << 4;
    if (source == Source.Image) beginImageRow(sampler, y);
    if (replaces && span.coverage == 255) {
      if (source == Source.Image) replaceWithImage(surface, sampler, span, x, y);
      else replaceWithEmbedded(surface, span, x, y);
    } else {
      for (let cell = span.cell; cell < end; cell++, x += 16) {
        if (source == Source.Layer && mode == Blend.Normal && changetype<Surface>(ink.content).colorAt(cell) == 0) {
          continue;
        }
        shade(ink, cell, x, y, opacity);
        compositeCell(surface, cell, i8x16.splat(<i8> span.coverage), ink.isFlat, mode);
      }
    }
  }
}

function replaceWithImage(surface: Surface, sampler: Sampler, span: Span, x: i32, y: i32): void {
  let place = surface.pixelsAt(span.cell);
  for (let cell = span.cell, end = cell + span.count; cell < end; cell++) surface.setColor(cell, DETAILED);
  if (sampler.columns) return sampleSpan(sampler, x, span.count, place);
  for (const end = x + (<i32> span.count << 4); x < end; x += 16, place += surface.planes << 4) {
    sampleCell(sampler, x, y, place);
  }
}

function shade(ink: Ink, cell: u32, x: i32, y: i32, opacity: u32): void {
  const source = ink.source;
  const shader = ink.content;
  if (source == Source.Gradient) shadeGradient(changetype<Gradient>(shader), x, y);
  else if (source == Source.Image) shadeImage(changetype<Sampler>(shader), x, y);
  else if (source == Source.Embedded) shadeEmbedded(x, y);
  else if (source == Source.Layer) shadeLayer(ink, cell);
  const echoed = ink.echoed;
  if (echoed || ink.gray >= 0) {
    // Where that surface is clear, it has no ink.
    const tones = echoed ? i8x16.add_sat_u(echoed.planeAt(cell, 0), v128.not(echoed.planeAt(cell, 3))) : i8x16.splat(<i8> ink.gray);
    const grays = scale(tones, v128.load(shaded, 48));
    if (echoed) ink.isFlat = false;
    for (let at = shaded; at < shaded + 48; at += 16) v128.store(at, grays);
  }
  if (opacity != 255) fade(i8x16.splat(<i8> opacity));
}

function fade(by: v128): void {
  for (let at = shaded; at < shaded + 64; at += 16) v128.store(at, scale(v128.load(at), by));
}

function shadeLayer(ink: Ink, cell: u32): void {
  const content = changetype<Surface>(ink.content);
  const colors = i32x4.splat(content.colorAt(cell));
  for (let plane: i8 = 0; plane < 4; plane++) {
    v128.store(shaded + (<usize> plane << 4), readPlane(content.pixelsAt(cell), colors, plane));
  }
  ink.isFlat = content.colorAt(cell) != DETAILED;
  const through = ink.mask;
  if (!through) return;
  if (through.colorAt(cell) == DETAILED) ink.isFlat = false;
  fade(shownBy(through, ink, cell));
}

function shownBy(through: Surface, ink: Ink, cell: u32): v128 {
  const levels = levelsOf(through, ink.maskKind, cell);
  if (!ink.transfer) return levels;
  v128.store(amounts, levels);
  for (let at = amounts; at < amounts + 16; at++) store<u8>(at, integer(ink.transfer, MaskField.Transfer + load<u8>(at)));
  return v128.load(amounts);
}

function levelsOf(through: Surface, maskKind: MaskKind, cell: u32): v128 {
  const place = through.pixelsAt(cell);
  const colors = i32x4.splat(through.colorAt(cell));
  if (maskKind == MaskKind.Alpha) return readPlane(place, colors, 3);
  // The planes are premultiplied, so their luminance already has the mask's alpha in it.
  const red = readPlane(place, colors, 0);
  const green = readPlane(place, colors, 1);
  const blue = readPlane(place, colors, 2);
  return maskKind == MaskKind.Luminance ? luminance(red, green, blue) : luminosity(red, green, blue);
}

/** Paints `shaded` into a cell. A flat source on a flat cell leaves it flat. */
function compositeCell(surface: Surface, cell: u32, covered: v128, isSourceFlat: bool, mode: Blend): void {
  const planes = surface.planes;
  const place = surface.pixelsAt(cell);
  const color = surface.colorAt(cell);
  const under = i32x4.splat(color);
  if (mode == Blend.Normal) {
    const isWhole = i8x16.all_true(i8x16.eq(covered, i8x16.splat(-1)));
    const alpha = isWhole ? v128.load(shaded, 48) : scale(v128.load(shaded, 48), covered);
    if (!v128.any_true(alpha)) return;
    const kept = v128.not(alpha);
    const hides = !v128.any_true(kept);
    for (let plane: i8 = 0; plane < <i8> planes; plane++) {
      const offset = <usize> plane << 4;
      const over = isWhole ? v128.load(shaded + offset) : scale(v128.load(shaded + offset), covered);
      v128.store(place + offset, hides ? over : i8x16.add_sat_u(over, scale(readPlane(place, under, plane), kept)));
    }
  } else {
    for (let plane: i8 = 0; plane < 4; plane++) {
      const pixels = plane < <i8> planes
        ? readPlane(place, under, plane)
        : plane == 3
        ? i8x16.splat(-1)
        : v128.load(backdrop);
      v128.store(backdrop + (<usize> plane << 4), pixels);
    }
    v128.store(amounts, covered);
    blendCell(mode, shaded, backdrop, amounts);
    for (let offset = 0; offset < planes << 4; offset += 16) v128.store(place + offset, v128.load(backdrop + offset));
  }
  surface.setColor(cell, isSourceFlat && color != DETAILED ? firstPixel(place, planes) : DETAILED);
}

@inline
function firstPixel(place: usize, planes: i32): u32 {
  if (planes == 1) return <u32> load<u8>(place) * 0x010101 | 0xff000000;
  const alpha = planes == 4 ? <u32> load<u8>(place, 48) : 255;
  return alpha
    ? <u32> load<u8>(place) | <u32> load<u8>(place, 16) << 8 | <u32> load<u8>(place, 32) << 16 | alpha << 24
    : 0;
}
