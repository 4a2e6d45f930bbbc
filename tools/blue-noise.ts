// Makes a tile of thresholds whose dots are evenly spread at every tone, by Ulichney's void-and-cluster method.

const SIGMA = 1.7;

/** Thresholds from 1 to 255, so that black is all ink and white is none. */
export function blueNoise(size: number): Uint8Array {
  const area = size * size;
  // Whole numbers, so that the sums do not depend on the order of adding or on the machine.
  const glow = Int32Array.from({ length: area }, (_, index) => {
    const [x, y] = [index % size, Math.floor(index / size)].map((place) => Math.min(place, size - place));
    const distance = x * x + y * y;
    return Math.round(1e6 * Math.exp(-distance / (2 * SIGMA * SIGMA)) + 2e3 / (1 + distance));
  });
  let dots = new Uint8Array(area);
  let crowding = new Int32Array(area);
  const toggle = (dot: number): void => {
    dots[dot] ^= 1;
    const sign = dots[dot] ? 1 : -1;
    const dotX = dot % size;
    const dotY = Math.floor(dot / size);
    for (let y = 0; y < size; y++) {
      const row = (y - dotY + size) % size * size;
      for (let x = 0; x < size; x++) crowding[y * size + x] += sign * glow[row + (x - dotX + size) % size];
    }
  };
  /** The most crowded dot, or the least crowded gap. */
  const extreme = (isDot: number): number => {
    let best = -1;
    for (let index = 0; index < area; index++) {
      if (dots[index] !== isDot) continue;
      if (best < 0 || (isDot ? crowding[index] > crowding[best] : crowding[index] < crowding[best])) best = index;
    }
    return best;
  };

  const seeds = Math.floor(area / 10);
  for (let placed = 0, random = 1; placed < seeds;) {
    random = (Math.imul(random, 1664525) + 1013904223) >>> 0;
    const dot = Math.floor(random / 2 ** 32 * area);
    if (dots[dot]) continue;
    toggle(dot);
    placed++;
  }
  for (let from = 0, to = 1; from !== to;) {
    from = extreme(1);
    toggle(from);
    to = extreme(0);
    toggle(to);
  }

  const thresholds = new Uint8Array(area);
  const start = [dots.slice(), crowding.slice()] as const;
  const rank = (dot: number, place: number): void => {
    thresholds[dot] = 255 - Math.floor(place * 255 / area);
    toggle(dot);
  };
  for (let place = seeds - 1; place >= 0; place--) rank(extreme(1), place);
  [dots, crowding] = start;
  for (let place = seeds; place < area; place++) rank(extreme(0), place);
  return thresholds;
}
