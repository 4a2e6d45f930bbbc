// An embedded page. Its provider paints it straight in the page's pixels, so nothing is resampled.
//
//   rows   | the band's rows, packed, from the start of the item's first cell |
//
// A pixel is one byte or three, on white; or four.
import { Box } from "../geometry";
import { readPixels } from "../host";
import { Placement } from "../layout";
import { integer, Region, sliceArena } from "../memory";
import { paintGray, WHITE, width } from "../page";
import { Span } from "../scan/coverage";
import { gather, luminance, scale, splitFour } from "./pixel";
import { shaded, Shader, ShaderKind } from "./shader";
import { DETAILED, Surface } from "./surface";

@unmanaged
export class EmbeddedPage extends Shader {
  source: i32;
  channels: i32;
  box: Box;
}

const space = new Region();
let origin: usize = 0;
let stride = 0;
let channels = 0;

export function prepareEmbedded(placement: usize, box: Box): EmbeddedPage {
  const page = changetype<EmbeddedPage>(sliceArena.allocate(offsetof<EmbeddedPage>()));
  page.kind = ShaderKind.Embedded;
  page.source = integer(placement, Placement.Source);
  page.channels = integer(placement, Placement.Channels);
  page.box = box;
  page.isOpaque = page.channels != 4;
  page.isNeutral = page.channels == 1 || paintGray;
  return page;
}

/** Fetches the part of the page that lies in a band. */
export function loadEmbeddedRows(page: EmbeddedPage, bandTop: i32, bandBottom: i32): void {
  const left = page.box.left & ~15;
  const right = min(width, (page.box.right + 15) & ~15);
  const top = max(bandTop, page.box.top);
  const rows = min(bandBottom, page.box.bottom) - top;
  channels = page.channels;
  stride = (right - left) * channels;
  const start = space.reserve(<usize> (stride * rows));
  readPixels(page.source, left, top, right - left, rows, start);
  origin = start - top * stride - left * channels;
}

@inline
function split(from: usize, into: usize, planes: i32): void {
  const a = v128.load(from);
  const b = v128.load(from, 16);
  const c = v128.load(from, 32);
  v128.store(into, channels == 1 ? a : gather(a, b, c, 0));
  if (planes == 1) return;
  v128.store(into, channels == 1 ? a : gather(a, b, c, 1), 16);
  v128.store(into, channels == 1 ? a : gather(a, b, c, 2), 32);
  if (planes == 4) v128.store(into, i8x16.splat(-1), 48);
}

export function shadeEmbedded(x: i32, y: i32): void {
  const from = origin + y * stride + x * channels;
  if (channels != 4) return split(from, shaded, 4);
  splitFour(from, shaded, 16);
  const gray = luminance(v128.load(shaded), v128.load(shaded, 16), v128.load(shaded, 32));
  const alpha = v128.load(shaded, 48);
  for (let at = shaded; at < shaded + 48; at += 16) v128.store(at, scale(paintGray ? gray : v128.load(at), alpha));
}

/** Copies a span in. Bare paper stays flat, so the encoder need not read it. */
export function replaceWithEmbedded(surface: Surface, span: Span, x: i32, y: i32): void {
  let from = origin + y * stride + x * channels;
  for (let cell = span.cell, end = cell + span.count; cell < end; cell++, from += channels << 4) {
    let all = v128.load(from);
    if (channels != 1) all = v128.and(all, v128.and(v128.load(from, 16), v128.load(from, 32)));
    const isPaper = !v128.any_true(v128.not(all));
    surface.setColor(cell, isPaper ? WHITE : DETAILED);
    if (!isPaper) split(from, surface.pixelsAt(cell), surface.planes);
  }
}
