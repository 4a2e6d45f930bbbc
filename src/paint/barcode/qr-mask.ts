// Chooses a QR code's mask. bwip-js spends more time on that than on all the rest, and labels come by the thousand.
//
// What turns a symbol under one mask into the same under another depends only on its size and its error correction.
// So the encoder is asked for all eight once, and after that for the first alone.

type ModuleMatrix = ArrayLike<number>;

const MASKS = [1, 2, 3, 4, 5, 6, 7, 8];
/** Dark and light as 1:1:3:1:1, between light modules. With four of them before or after, it looks like a finder. */
const FINDER = 0b010111010;
/** The points that ISO/IEC 18004 gives to each fault. */
const POINTS = { run: 3, block: 3, finder: 40, imbalance: 10 };

const changesByKind = new Map<string, Uint8Array[]>();

/** `encode` gives the modules under a mask, from 1 to 8. */
export function withBestMask(encode: (mask: number) => ModuleMatrix): Uint8Array {
  const first = Uint8Array.from(encode(1));
  const side = Math.sqrt(first.length);
  // The first two modules of the ninth row give the level of error correction.
  const kind = `${side} ${first[8 * side]}${first[8 * side + 1]}`;
  const changes = changesByKind.get(kind) ??
    MASKS.map((mask) => differenceOf(first, mask === 1 ? first : encode(mask)));
  changesByKind.set(kind, changes);
  const trial = new Uint8Array(first.length);
  const penalties = changes.map((change) => penaltyOf(differenceOf(first, change, trial), side));
  return differenceOf(first, changes[penalties.indexOf(Math.min(...penalties))], trial);
}

function differenceOf(a: Uint8Array, b: ModuleMatrix, difference = new Uint8Array(a.length)): Uint8Array {
  for (let at = 0; at < a.length; at++) difference[at] = a[at] ^ b[at];
  return difference;
}

function penaltyOf(grid: Uint8Array, side: number): number {
  let points = 0;
  let dark = 0;
  for (let line = 0; line < side; line++) {
    points += penaltyAlong(grid, line * side, 1, side) + penaltyAlong(grid, line, side, side);
  }
  for (let at = 0; at < grid.length; at++) dark += grid[at];
  for (let start = 0; start < grid.length - side; start += side) {
    for (let at = start; at < start + side - 1; at++) {
      if (((grid[at] + grid[at + 1] + grid[at + side] + grid[at + side + 1]) & 3) === 0) points += POINTS.block;
    }
  }
  return points + POINTS.imbalance * Math.floor(Math.abs(20 * dark / grid.length - 10));
}

function penaltyAlong(grid: Uint8Array, start: number, step: number, side: number): number {
  let points = 0;
  let recent = 0;
  // It goes on into the quiet zone.
  for (let place = 0, run = 0; place < side + 4; place++) {
    const module = place < side ? grid[start + place * step] : 0;
    run = place < side && place > 0 && module === (recent & 1) ? run + 1 : 1;
    recent = (recent << 1 | module) & 0x7fff;
    if (run >= 5) points += run === 5 ? POINTS.run : 1;
    if ((recent >> 3 & 0x1ff) === FINDER && (recent >> 11 === 0 || (recent & 15) === 0)) points += POINTS.finder;
  }
  return points;
}
