// A band of sharp, opaque ink has only the colours of its items. If they are few, it is painted as one plane of their
// numbers, and the encoder looks each run's colour up.
import { active } from "../bin/items";
import { WHITE } from "../page";

export const palette = memory.data(256 * 4, 16);
/** Paper has the last number, so the plane starts out as a white one does. */
export const PAPER = 255;

/** Gives each item above `bottom` its number, as a grey to paint. Says whether there were numbers enough. */
export function assignPalette(bottom: i32): bool {
  store<u32>(palette + (PAPER << 2), WHITE);
  let count = 0;
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    let index = item.color == WHITE ? PAPER : 0;
    while (index < count && load<u32>(palette + (index << 2)) != item.color) index++;
    if (index == count && item.color != WHITE) {
      if (count++ == PAPER) return false;
      store<u32>(palette + (index << 2), item.color);
    }
    item.indexedColor = <u32> index * 0x010101 | 0xff000000;
  }
  return true;
}

@inline
export function colorOfIndex(at: usize): u32 {
  return load<u32>(palette + (<usize> load<u8>(at) << 2));
}
