// Finds the names of a size, and the size of a name.
import { POINTS_PER_UNIT, type Unit } from "../geometry/length.ts";
import type { Size } from "../geometry/rect.ts";
import { ROLL_LENGTH } from "./roll.ts";
import { PWG_NAMES, QT_ALIASES, QT_SIZES } from "./size-tables.ts";

/** A size in points, with what it is called. */
export interface NamedSize extends Size {
  readonly name: string;
  readonly pwgName: string;
  readonly id?: string;
  readonly windowsId?: number;
  readonly isRoll?: boolean;
}

interface Catalog {
  /** Qt's sizes, then those that only the PWG names. */
  readonly sizes: readonly NamedSize[];
  /** By each name in lower case, with its standard spelling. */
  readonly byName: ReadonlyMap<string, { readonly spelling: string; readonly size: NamedSize }>;
}

/** A hundredth of a millimetre, in points: printers measure no finer. */
const PRECISION = POINTS_PER_UNIT.mm / 100;
const DIMENSIONS = /^(\d+(?:\.\d+)?|\.\d+) ?([a-z]{2})? ?[x×] ?(\d+(?:\.\d+)?|\.\d+) ?([a-z]{2})$/;
const PWG_NAME = /^([a-z0-9]+)_([a-z0-9][a-z0-9._-]*)_([\d.]+x[\d.]+(?:in|mm))$/;

let built: Catalog | undefined;
let splitNames: readonly string[] | undefined;
const builtQtSizes: NamedSize[] = [];

/** Every size that has a standard name. */
export function standardSizes(): readonly NamedSize[] {
  return catalog().sizes;
}

/** Whether two sizes are the same to a printer. */
export function isSameSize(a: Size, b: Size): boolean {
  return Math.abs(a.width - b.width) < PRECISION && Math.abs(a.height - b.height) < PRECISION;
}

/** The standard size that equals a size, or else that size under custom names. */
export function nameSize(size: Size): NamedSize {
  return standardSizes().find((standard) => isSameSize(standard, size)) ?? customSize(size);
}

/** The size that a text names or spells out. */
export function findSize(text: string): NamedSize | undefined {
  const key = text.trim().toLowerCase();
  // The common names are found without the catalog, which takes milliseconds to build.
  const index = QT_SIZES.findIndex(([id]) => id.toLowerCase() === key);
  if (index >= 0) return qtSize(index);
  const [, across] = /^roll[- ]?([\d.]+ ?[a-z]{2})$/.exec(key) ?? [];
  const roll = across && parseDimensions(`${across}x${ROLL_LENGTH}pt`);
  if (roll) return { ...customSize(roll), name: `roll-${across.replace(" ", "")}`, isRoll: true };
  const known = catalog().byName.get(key);
  if (known) return known.size;
  const [pwgName, family, , dimensions = key] = PWG_NAME.exec(key) ?? [];
  const size = parseDimensions(dimensions);
  if (!size) return undefined;
  const named = nameSize(size);
  // A printer knows its paper by the name that it gave, so that name is kept.
  const isStandard = standardSizes().includes(named);
  return !pwgName || (family === "custom" && isStandard) ? named : { ...named, pwgName };
}

/** The few names that are spelt most like a text. */
export function similarNames(text: string): string[] {
  const key = text.trim().toLowerCase().slice(0, 40);
  const ranked = [...catalog().byName]
    .map(([name, entry]) => ({ ...entry, distance: editDistance(key, name) }))
    .filter(({ distance }) => distance <= Math.max(1, key.length / 3))
    .sort((a, b) => a.distance - b.distance);
  const distinct = ranked.filter(({ size }, index) => ranked.findIndex((other) => other.size === size) === index);
  return distinct.slice(0, 3).map(({ spelling }) => spelling);
}

function qtSize(index: number): NamedSize {
  if (builtQtSizes[index]) return builtQtSizes[index];
  const [id, dimensions, windowsId] = QT_SIZES[index];
  const size = parseDimensions(dimensions)!;
  const pwgName = pwgNames().find((name) => name.endsWith(`_${dimensions}`)) ?? customSize(size).pwgName;
  builtQtSizes[index] = { ...size, name: id, pwgName, id, windowsId: windowsId || undefined };
  return builtQtSizes[index];
}

function pwgNames(): readonly string[] {
  splitNames ??= PWG_NAMES.trim().split(/\s+/);
  return splitNames;
}

function catalog(): Catalog {
  built ??= buildCatalog();
  return built;
}

function buildCatalog(): Catalog {
  const pwgSizes = pwgNames().map((pwgName): NamedSize => {
    const { width, height } = parseDimensions(pwgName.slice(pwgName.lastIndexOf("_") + 1))!;
    return { width, height, name: pwgName, pwgName };
  });
  const qtSizes = QT_SIZES.map((_, index) => qtSize(index));
  // Reversed, so that the first of two equal sizes is the one kept.
  const qtByPwgName = new Map(qtSizes.toReversed().map((size) => [size.pwgName, size]));

  const byName = new Map<string, { spelling: string; size: NamedSize }>();
  // The first meaning of a name wins: "B5" is Qt's ISO size, though a PPD means the JIS one by it.
  const add = (spelling: string | undefined, size: NamedSize): void => {
    if (spelling && !byName.has(spelling.toLowerCase())) byName.set(spelling.toLowerCase(), { spelling, size });
  };
  for (const size of qtSizes) add(size.id, size);
  for (const [alias, id] of Object.entries(QT_ALIASES)) add(alias, byName.get(id.toLowerCase())!.size);
  QT_SIZES.forEach(([, , , ppdKey], index) => add(ppdKey, qtSizes[index]));
  for (const pwgSize of pwgSizes) {
    const size = qtByPwgName.get(pwgSize.pwgName) ?? pwgSize;
    const [family, name] = pwgSize.pwgName.split("_");
    add(pwgSize.pwgName, size);
    add(`${family}_${name}`, size);
    if (family === "iso") add(name.toUpperCase(), size);
  }
  return { sizes: [...qtSizes, ...pwgSizes.filter(({ pwgName }) => !qtByPwgName.has(pwgName))], byName };
}

/** Reads "4x6in" or "4inx6in". */
function parseDimensions(text: string): Size | undefined {
  const match = DIMENSIONS.exec(text);
  if (!match) return undefined;
  const width = Number(match[1]) * POINTS_PER_UNIT[(match[2] ?? match[4]) as Unit];
  const height = Number(match[3]) * POINTS_PER_UNIT[match[4] as Unit];
  return Number.isNaN(width + height) ? undefined : { width, height };
}

/** Names a size in inches if they give it exactly and in no more digits, and otherwise in millimetres. */
function customSize({ width, height }: Size): NamedSize {
  const spell = (unit: Unit, decimals: number): { text: string; isExact: boolean } => {
    const exact = [width / POINTS_PER_UNIT[unit], height / POINTS_PER_UNIT[unit]];
    const rounded = exact.map((value) => Math.max(Number(value.toFixed(decimals)), 1 / 10 ** decimals));
    return { text: rounded.join("x") + unit, isExact: exact.every((value, i) => Math.abs(value - rounded[i]) < 1e-9) };
  };
  const inches = spell("in", 4);
  const millimetres = spell("mm", 2);
  const useInches = inches.isExact && (!millimetres.isExact || inches.text.length <= millimetres.text.length);
  const name = (useInches ? inches : millimetres).text;
  return { width, height, name, pwgName: `custom_${name}_${name}` };
}

/** The fewest characters to add, drop or change to turn one text into another. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + +(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}
