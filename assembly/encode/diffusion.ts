// Floyd and Steinberg's error diffusion, to and fro. Solid ink and bare paper take no error and pass none on, so text
// and bars stay clean, and a row without tones can skip this. The host carries the state from a slice to the next.
//
//   state   | the row that it is for | 16 spare | an error for each pixel, in sixteenths | ...   for each of four plates
import { Region } from "../memory";
import { cellsPerRow, WHITE, width } from "../page";
import { Surface } from "../paint/surface";
import { grayOfCell } from "./pack";

const space = new Region();
const grays = memory.data(16, 16);

@inline
function bytesPerPlate(): usize {
  return <usize> (cellsPerRow + 1) << 5;
}

export function diffusionBytes(): usize {
  return bytesPerPlate() << 2;
}

export function diffusionSpace(): usize {
  return space.reserve(diffusionBytes());
}

/** As `halftoneRow`. */
export function diffuseRow(bits: usize, y: i32, plate: i32, surface: Surface, row: i32, first: i32, end: i32): void {
  const state = diffusionSpace() + <usize> plate * bytesPerPlate();
  const errors = state + 32;
  const isDue = load<i32>(state) == y;
  memory.fill(state, 0, isDue ? 32 + (first << 5) : bytesPerPlate());
  memory.fill(errors + (end << 5), 0, bytesPerPlate() - 32 - (end << 5));
  store<i32>(state, y + 1);

  const step = y & 1 ? -1 : 1;
  // What is owed to the next pixel, to the place under the last, and to that under this one.
  let ahead = 0;
  let behind = 0;
  let under = 0;
  let at = errors + ((step > 0 ? first << 4 : (end << 4) - 1) << 1);
  for (let cell = step > 0 ? first : end - 1; cell >= first && cell < end; cell += step) {
    if (surface.colorAt(row + cell) == WHITE && (behind | under) == 0) {
      memory.fill(errors + (cell << 5), 0, 32);
      store<i16>(at - (step << 1), 0);
      at += step << 5;
      ahead = 0;
      continue;
    }
    v128.store(grays, grayOfCell(surface, row + cell));
    let dots = 0;
    for (let lane = step > 0 ? 0 : 15; <u32> lane < 16; lane += step, at += step << 1) {
      const gray = (cell << 4) + lane < width ? <i32> load<u8>(grays + lane) : 255;
      const wanted = <u32> (gray - 1) < 254 ? gray + (ahead + load<i16>(at) + 8 >> 4) : gray;
      const isInk = <i32> (wanted < 128);
      const error = wanted - (isInk - 1 & 255);
      dots |= isInk << lane;
      store<i16>(at - (step << 1), <i16> (behind + 3 * error));
      behind = under + 5 * error;
      under = error;
      ahead = 7 * error;
    }
    store<u16>(bits + (cell << 1), <u16> dots);
  }
  store<i16>(at - (step << 1), <i16> behind);
  store<i16>(at, <i16> under);
}
