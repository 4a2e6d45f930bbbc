// The part of an image that a slice needs, copied in from the host as premultiplied planes.
//
//   row 0   | plane 0 ... pad | plane 1 ... pad | ... |     a tiled image's pad repeats the start of the row
//   row 1   | ...
import { Box } from "../geometry";
import { readPixels } from "../host";
import { Region, sliceArena } from "../memory";
import { paintGray } from "../page";
import { gather, luminance, scale, splitFour } from "./pixel";

const PAD = 32;
const STAGING_BYTES = 1 << 17;

/** The box is the part held, in the source's pixels. */
@unmanaged
export class Texture extends Box {
  pixels: usize;
  planes: i32;
  planeBytes: i32;
  rowBytes: i32;
  source: i32;
  transposed: bool;
  /** Its four plates, once they have been needed. */
  tones: usize;
  /** The texture loaded before this one. */
  earlier: Texture | null;
}

const staging = new Region();
const line = new Region();
let latest: Texture | null = null;

export function forgetTextures(): void {
  latest = null;
}

export function loadTexture(source: i32, channels: i32, part: Box, transposed: bool): Texture {
  // An icon or a pattern is often used many times over.
  for (let known = latest, tries = 0; known && tries < 16; tries++) {
    const isSame = known.left == part.left && known.top == part.top && known.right == part.right &&
      known.bottom == part.bottom;
    if (isSame && known.source == source && known.transposed == transposed) return known;
    known = known.earlier;
  }
  const texture = changetype<Texture>(sliceArena.allocate(offsetof<Texture>()));
  const width = part.right - part.left;
  const height = part.bottom - part.top;
  texture.copy(part);
  texture.source = source;
  texture.transposed = transposed;
  texture.tones = 0;
  texture.earlier = latest;
  latest = texture;
  const planes = channels == 3 && paintGray ? 1 : channels;
  texture.planes = planes;
  const planeBytes = (width + PAD + 15) & ~15;
  texture.planeBytes = planeBytes;
  const rowBytes = planeBytes * planes;
  texture.rowBytes = rowBytes;
  const pixels = sliceArena.allocate(<usize> min<u64>(<u64> rowBytes * <u64> height, 0x7f000000));
  texture.pixels = pixels;

  const across = transposed ? height : width;
  const down = transposed ? width : height;
  const packedBytes = across * channels;
  const batch = max(16, STAGING_BYTES / packedBytes) & ~15;
  const packed = staging.reserve(<usize> (packedBytes * batch));
  const step = (across + 15) & ~15;
  const split = line.reserve(<usize> (step << 2));
  for (let first = 0; first < down; first += batch) {
    const rows = min(batch, down - first);
    if (transposed) readPixels(source, part.top, part.left + first, across, rows, packed);
    else readPixels(source, part.left, part.top + first, across, rows, packed);
    for (let row = 0; row < rows; row++) {
      const from = packed + row * packedBytes;
      if (!transposed) splitRow(from, channels, across, pixels + (first + row) * rowBytes, planeBytes);
      else {
        splitRow(from, channels, across, split, step);
        for (let plane = 0; plane < planes; plane++) {
          let to = pixels + plane * planeBytes + first + row;
          for (let at = split + plane * step, end = at + across; at < end; at++, to += rowBytes) {
            store<u8>(to, load<u8>(at));
          }
        }
      }
    }
  }
  for (let at = pixels, end = pixels + rowBytes * height; at < end; at += planeBytes) {
    if (width >= PAD) {
      v128.store(at + width, v128.load(at));
      v128.store(at + width, v128.load(at, 16), 16);
    } else for (let x = 0; x < PAD; x++) store<u8>(at + width + x, load<u8>(at + x));
  }
  return texture;
}

function splitRow(from: usize, channels: i32, count: i32, to: usize, step: usize): void {
  for (const end = to + count; to < end; to += 16, from += channels << 4) {
    if (channels == 1) v128.store(to, v128.load(from));
    else if (channels == 3) {
      const a = v128.load(from);
      const b = v128.load(from, 16);
      const c = v128.load(from, 32);
      const red = gather(a, b, c, 0);
      const green = gather(a, b, c, 1);
      const blue = gather(a, b, c, 2);
      v128.store(to, paintGray ? luminance(red, green, blue) : red);
      if (paintGray) continue;
      v128.store(to + step, green);
      v128.store(to + 2 * step, blue);
    } else {
      splitFour(from, to, step);
      const alpha = v128.load(to + 3 * step);
      let red = v128.load(to);
      let green = v128.load(to + step);
      let blue = v128.load(to + 2 * step);
      if (paintGray) {
        blue = luminance(red, green, blue);
        green = blue;
        red = green;
      }
      v128.store(to, scale(red, alpha));
      v128.store(to + step, scale(green, alpha));
      v128.store(to + 2 * step, scale(blue, alpha));
    }
  }
}
