// Reads a font's map of characters without HarfBuzz, which would need the whole file in its memory.

/** The glyph of a code point, or 0. */
export type CharacterMap = (codePoint: number) => number;

const UNICODE = 0;
const WINDOWS = 3;
const WINDOWS_SYMBOL = 0;

/** Uses the table's Unicode map of format 12, or else of format 4. A damaged part maps nothing. */
export function readCharacterMap(table: DataView | undefined): CharacterMap {
  if (!table || table.byteLength < 4) return () => 0;
  const starts = new Map<number, number>();
  for (let at = 4; at < 4 + 8 * table.getUint16(2) && at + 8 <= table.byteLength; at += 8) {
    const platform = table.getUint16(at);
    const start = table.getUint32(at + 4);
    const isUnicode = platform === UNICODE || (platform === WINDOWS && table.getUint16(at + 2) !== WINDOWS_SYMBOL);
    if (isUnicode && start + 2 <= table.byteLength) starts.set(table.getUint16(start), start);
  }
  const groups = starts.get(12);
  const segments = starts.get(4);
  return (codePoint) => {
    try {
      if (groups !== undefined) return findInGroups(table, groups, codePoint);
      return segments === undefined ? 0 : findInSegments(table, segments, codePoint);
    } catch {
      return 0;
    }
  };
}

/** The first index below `count` whose key is `value` or more, or `count`. The keys are in order. */
export function firstAtLeast(count: number, keyAt: (index: number) => number, value: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function findInGroups(table: DataView, start: number, codePoint: number): number {
  const count = table.getUint32(start + 12);
  const groupAt = (index: number): number => start + 16 + 12 * index;
  const index = firstAtLeast(count, (i) => table.getUint32(groupAt(i) + 4), codePoint);
  if (index === count) return 0;
  const first = table.getUint32(groupAt(index));
  return codePoint < first ? 0 : table.getUint32(groupAt(index) + 8) + codePoint - first;
}

export function findInSegments(table: DataView, start: number, codePoint: number): number {
  const count = table.getUint16(start + 6) >> 1;
  const index = firstAtLeast(count, (i) => table.getUint16(start + 14 + 2 * i), codePoint);
  if (index === count) return 0;
  const firstAt = start + 16 + 2 * (count + index);
  const deltaAt = firstAt + 2 * count;
  const offsetAt = deltaAt + 2 * count;
  const first = table.getUint16(firstAt);
  const offset = table.getUint16(offsetAt);
  if (codePoint < first) return 0;
  const glyph = offset === 0 ? codePoint : table.getUint16(offsetAt + offset + 2 * (codePoint - first));
  return offset !== 0 && glyph === 0 ? 0 : (glyph + table.getUint16(deltaAt)) & 0xffff;
}
