// The shader of each plate of a gradient or an image. They are made when a band first needs them.
import { Item } from "../bin/items";
import { ColorField, TintField } from "../layout";
import { field, integer, sliceArena } from "../memory";
import { Gradient } from "../paint/gradient";
import { Sampler } from "../paint/image";
import { endOfColor, scale, splitFour, unscaled } from "../paint/pixel";
import { Shader, ShaderKind } from "../paint/shader";
import { loadTexture, Texture } from "../paint/texture";
import { Inking } from "./assign";
import { MAX_PLATES, platesOf } from "./plates";
import { separatePixel, separations } from "./press";

const packed = memory.data(64, 16);

export function makeShaders(item: Item): void {
  const look = item.shader!;
  const shaders = sliceArena.allocate(MAX_PLATES << 2);
  memory.fill(shaders, 0, MAX_PLATES << 2);
  if (item.inking == Inking.Srgb) {
    for (let plate = 0; plate < 4; plate++) store<Shader>(shaders + (plate << 2), separated(look, plate));
  } else {
    const first = field(item.inks, ColorField.Inks);
    for (let at = first, end = endOfColor(item.inks); at < end; at = field(at, TintField.End)) {
      const shader = look.kind == ShaderKind.Gradient
        ? gradientOf(look, <i32> ((at - first) >> 3) / TintField.End, -1)
        : sourced(look, integer(at, TintField.Tint), item.isTile ? 4 : 1);
      for (let left = platesOf(integer(at, TintField.Colorant)); left; left &= left - 1) {
        store<Shader>(shaders + (ctz(left) << 2), shader);
      }
    }
  }
  item.inks = shaders;
  item.inking = Inking.Shaders;
}

@inline
function copyOf<T>(original: T): T {
  const copy = sliceArena.allocate(offsetof<T>());
  memory.copy(copy, changetype<usize>(original), offsetof<T>());
  return changetype<T>(copy);
}

function gradientOf(look: Shader, ink: i32, plate: i32): Shader {
  const gradient = copyOf(changetype<Gradient>(look));
  gradient.ink = ink;
  gradient.plate = plate;
  return gradient;
}

/** It lies as the look does, and has its alpha unless it has its own. */
function samplerOf(look: Shader, texture: Texture): Shader {
  const sampler = copyOf(changetype<Sampler>(look));
  sampler.texture = look.isOpaque || texture.planes == 4 ? texture : withAlpha(texture, sampler.texture);
  return sampler;
}

function sourced(look: Shader, source: i32, channels: i32): Shader {
  const texture = changetype<Sampler>(look).texture;
  return samplerOf(look, loadTexture(source, channels, texture, texture.transposed));
}

function separated(look: Shader, plate: i32): Shader {
  if (look.kind == ShaderKind.Gradient) return gradientOf(look, -1, plate);
  const texture = changetype<Sampler>(look).texture;
  if (!texture.tones) texture.tones = separateTexture(texture);
  const one = copyOf(texture);
  one.planes = 1;
  one.rowBytes = texture.planeBytes << 2;
  one.pixels = texture.tones + plate * texture.planeBytes;
  return samplerOf(look, one);
}

/** Gives four planes a row. An image has far fewer pixels than the page gives it, so it is separated before it is placed. */
function separateTexture(texture: Texture): usize {
  const table = separations();
  const step = <usize> texture.planeBytes;
  const rows = texture.bottom - texture.top;
  const tones = sliceArena.allocate(<usize> min<u64>(<u64> step * 4 * <u64> rows, 0x7f000000));
  const hasAlpha = texture.planes == 4;
  for (let row = 0; row < rows; row++) {
    let to = tones + <usize> row * (step << 2);
    for (let from = texture.pixels + row * texture.rowBytes, end = from + step; from < end; to += 16) {
      for (let at = packed; at < packed + 64; at += 4, from++) {
        let red = <u32> load<u8>(from);
        let green = <u32> load<u8>(from + step);
        let blue = <u32> load<u8>(from + 2 * step);
        if (hasAlpha) {
          const alpha = <u32> load<u8>(from + 3 * step);
          red = unscaled(red, alpha);
          green = unscaled(green, alpha);
          blue = unscaled(blue, alpha);
        }
        store<u32>(at, separatePixel(table, red, green, blue));
      }
      splitFour(packed, to, step);
    }
  }
  return tones;
}

function withAlpha(gray: Texture, look: Texture): Texture {
  const texture = copyOf(look);
  const step = look.planeBytes;
  const rows = look.bottom - look.top;
  texture.pixels = sliceArena.allocate(<usize> (look.rowBytes * rows));
  for (let row = 0; row < rows; row++) {
    for (let x = 0; x < step; x += 16) {
      const place = row * look.rowBytes + x;
      const alpha = v128.load(look.pixels + place + 3 * step);
      const tones = scale(v128.load(gray.pixels + row * gray.rowBytes + x), alpha);
      for (let plane = 0; plane < 4; plane++) v128.store(texture.pixels + place + plane * step, plane == 3 ? alpha : tones);
    }
  }
  return texture;
}
