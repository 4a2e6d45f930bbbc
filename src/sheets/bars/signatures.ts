// Tells a two-dimensional code from any other pattern of squares, by the marks that a scanner looks for.

/** Modules, where 1 is ink. */
export interface ModuleGrid {
  readonly columns: number;
  readonly rows: number;
  at(column: number, row: number): number;
}

const PDF417 = { start: "11111111010101000", stop: "111111101000101001", word: 17 };
/** Of QR's finders and of Aztec's, ring by ring from the middle. */
const RINGS = { qr: [1, 1, 0, 1], aztec: [1, 0, 1, 0, 1] };

/** Whether it is QR, Data Matrix, PDF417 or Aztec, whichever way it is turned. */
export function isCode(grid: ModuleGrid): boolean {
  let view = grid;
  for (let turns = 0; turns < 4; turns++, view = turned(view)) {
    if (isQr(view) || isDataMatrix(view) || isPdf417(view) || isAztec(view)) return true;
  }
  return false;
}

function turned({ columns, rows, at }: ModuleGrid): ModuleGrid {
  return { columns: rows, rows: columns, at: (column, row) => at(row, rows - 1 - column) };
}

function isQr(grid: ModuleGrid): boolean {
  const { columns: side, rows } = grid;
  if (side !== rows || side < 21 || side % 4 !== 1) return false;
  return [[3, 3], [side - 4, 3], [3, side - 4]].every(([column, row]) => hasRings(grid, column, row, RINGS.qr));
}

function isAztec(grid: ModuleGrid): boolean {
  const { columns: side, rows } = grid;
  return side === rows && side >= 15 && side % 2 === 1 && hasRings(grid, side >> 1, side >> 1, RINGS.aztec);
}

/** Two sides are solid, and the other two are dotted. */
function isDataMatrix({ columns, rows, at }: ModuleGrid): boolean {
  return columns >= 8 && rows >= 8 &&
    all(columns, (column) => at(column, rows - 1) === 1 && at(column, 0) !== column % 2) &&
    all(rows, (row) => at(0, row) === 1 && at(columns - 1, row) === row % 2);
}

function isPdf417({ columns, rows, at }: ModuleGrid): boolean {
  const { start, stop, word } = PDF417;
  const has = (pattern: string, left: number, row: number): boolean =>
    all(pattern.length, (place) => at(left + place, row) === Number(pattern[place]));
  return columns > 4 * word && columns % word === 1 &&
    all(rows, (row) => has(start, 0, row) && has(stop, columns - stop.length, row));
}

function hasRings({ at }: ModuleGrid, column: number, row: number, rings: readonly number[]): boolean {
  const reach = rings.length - 1;
  const side = 2 * reach + 1;
  return all(side * side, (place) => {
    const across = place % side - reach;
    const down = Math.floor(place / side) - reach;
    return at(column + across, row + down) === rings[Math.max(Math.abs(across), Math.abs(down))];
  });
}

function all(count: number, holds: (index: number) => boolean): boolean {
  for (let index = 0; index < count; index++) if (!holds(index)) return false;
  return true;
}
