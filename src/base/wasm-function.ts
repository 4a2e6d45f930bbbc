// A WebAssembly table holds only WebAssembly's own functions. So a callback passes through a module that imports it
// and exports it again.

const VALUE_TYPES = { i32: 0x7f, f32: 0x7d };
/** "\0asm", and version 1. */
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, export: 7 };
const FUNCTION_TYPE = 0x60;
/** The import's module and field, and the export, are all called "f". */
const NAME = withLength(["f".charCodeAt(0)]);
/** The kind "function", and index 0. */
const FIRST_FUNCTION = [0, 0];

export type ValueType = keyof typeof VALUE_TYPES;

/** Adds a callback to a table, and gives its C function pointer. */
export function addToTable(
  table: WebAssembly.Table,
  callback: (...values: number[]) => number | void,
  parameters: readonly ValueType[],
  results: readonly ValueType[] = [],
): number {
  const types = (list: readonly ValueType[]): number[] => withLength(list.map((type) => VALUE_TYPES[type]));
  const module = new WebAssembly.Module(Uint8Array.from([
    ...HEADER,
    ...sectionOfOne(SECTIONS.type, [FUNCTION_TYPE, ...types(parameters), ...types(results)]),
    ...sectionOfOne(SECTIONS.import, [...NAME, ...NAME, ...FIRST_FUNCTION]),
    ...sectionOfOne(SECTIONS.export, [...NAME, ...FIRST_FUNCTION]),
  ]));
  const { exports } = new WebAssembly.Instance(module, { f: { f: callback } });
  const pointer = table.grow(1);
  table.set(pointer, exports.f as CallableFunction);
  return pointer;
}

/** Every list here is shorter than 128, so its length is one byte. */
function withLength(bytes: readonly number[]): number[] {
  return [bytes.length, ...bytes];
}

function sectionOfOne(id: number, entry: readonly number[]): number[] {
  return [id, ...withLength([1, ...entry])];
}
