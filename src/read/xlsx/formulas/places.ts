// INDEX, OFFSET, ROW and the others that give cells or tell where they lie.
import { LAST_COLUMN, LAST_ROW } from "../range.ts";
import { CellError, type Plain, SheetValues } from "../values.ts";
import { type Definition, type Definitions, ofValues } from "./definition.ts";
import { Area, ArrayValue, firstOf, intersected, matrixOf, type Operand } from "./operands.ts";
import { BAD_REFERENCE, BAD_VALUE, textOf, toBoolean, toInteger } from "./scalars.ts";

/** @throws {CellError} */
export function areaOf(operand: Operand): Area {
  if (operand instanceof Area) return operand;
  throw operand instanceof CellError ? operand : BAD_VALUE;
}

function numbersOf(isRows: boolean): Definition {
  return {
    parameters: "|r",
    run([given], { row, column, isArray }): Operand {
      if (given == null) return (isRows ? row : column) + 1;
      const { top, left, height, width } = areaOf(given);
      if (!isArray || (isRows ? height : width) === 1) return (isRows ? top : left) + 1;
      return isRows
        ? new ArrayValue(height, 1, (at) => top + at + 1)
        : new ArrayValue(1, width, (_, at) => left + at + 1);
    },
  };
}

export const PLACES: Definitions = {
  ROW: numbersOf(true),
  COLUMN: numbersOf(false),
  ROWS: { parameters: "a", run: ([given]) => matrixOf(given).height },
  COLUMNS: { parameters: "a", run: ([given]) => matrixOf(given).width },
  INDEX: {
    parameters: "av|vv",
    run([given, ...places]): Operand {
      const table = matrixOf(given);
      const [first, second = 0, part = 1] = places.map((place) => toInteger(place as Plain));
      const [row, column] = table.height === 1 && places.length === 1 ? [0, first] : [first, second];
      if (row < 0 || column < 0) return BAD_VALUE;
      if (row > table.height || column > table.width || part > 1) return BAD_REFERENCE;
      const [top, left] = [Math.max(0, row - 1), Math.max(0, column - 1)];
      return table.slice(top, left, row > 0 ? 1 : table.height, column > 0 ? 1 : table.width);
    },
  },
  OFFSET: {
    parameters: "rvv|vv",
    run([given, ...numbers]): Operand {
      const area = areaOf(given);
      const [down, across, height, width] = [0, 0, area.height, area.width]
        .map((otherwise, at) => toInteger(numbers[at] as Plain ?? otherwise));
      const top = area.top + down + Math.min(0, height + 1);
      const left = area.left + across + Math.min(0, width + 1);
      const moved = new Area(area.source, top, left, Math.abs(height), Math.abs(width));
      const isOff = top < 0 || left < 0 || moved.bottom > LAST_ROW || moved.right > LAST_COLUMN;
      return isOff || height === 0 || width === 0 ? BAD_REFERENCE : moved;
    },
  },
  INDIRECT: {
    ...ofValues(
      "v|v",
      ([text, isA1 = true], call) => call.areaNamed(textOf(text), !toBoolean(isA1), call) ?? BAD_REFERENCE,
    ),
    isVolatile: true,
  },
  ISREF: { parameters: "r", run: ([given]) => given instanceof Area },
  // A file stores "@A1:A9" and "A1#" as these two.
  SINGLE: { parameters: "a", run: ([given], call) => firstOf(intersected(given, call)), isVolatile: true },
  ANCHORARRAY: {
    parameters: "r",
    run([given]): Operand {
      const { source, top, left } = areaOf(given);
      const arrays = source instanceof SheetValues ? source.stored?.formulas.arrays : undefined;
      const range = arrays?.find(({ row, column }) => row === top && column === left)?.array;
      return range ? Area.of(source, range) : BAD_REFERENCE;
    },
  },
};
