// FlateDecode (RFC 1951), for the small streams that a page's content and fonts are. zlib itself is one function of
// 9 kB as WebAssembly, which V8 takes longer to compile than a short job takes to run.
//
// A table is looked up by the next bits. An entry is sixteen times a symbol, plus the length of its code. It is 0 where
// the code is longer than the table, or is none, and such a code is read a bit at a time.
import { Region } from "../memory";
import { Inflated } from "./layout";

const MAX_BITS = 15;
const TABLE_BITS = 10;
const END_OF_BLOCK = 256;
const LITERAL_CODES = 288;
const DISTANCE_CODES = 32;
/** The longest match, and the eight bytes that copying it may run over. */
const MATCH_ROOM: usize = 258 + 8;
/** The zeros that follow the data. One symbol reads less than this past the end before it is found out. */
const PADDING: usize = 32;
/** The order in which a block lists the lengths of the codes for its lengths. */
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

//   code   | table | how many codes have each length | the symbols in the order of their codes |
const COUNTS_AT = 2 << TABLE_BITS;
const SYMBOLS_AT = COUNTS_AT + 32;
const literalCode = memory.data(SYMBOLS_AT + 2 * LITERAL_CODES, 16);
const distanceCode = memory.data(SYMBOLS_AT + 2 * LITERAL_CODES, 16);
const lengths = memory.data(LITERAL_CODES + DISTANCE_CODES + 144, 16);
const nextPlaces = memory.data(32, 16);

const input = new Region();
const output = new Region();
let bit: u32 = 0;
let bits: u32 = 0;
let made: usize = 0;

/** It is for less than 256 MB. */
export function packedSpace(bytes: usize): usize {
  bits = <u32> bytes << 3;
  memory.fill(input.reserve(bytes + PADDING) + bytes, 0, PADDING);
  return input.start;
}

export function inflatedStart(): usize {
  return output.start;
}

/** All that came before the end, whichever that was. */
export function inflatedLength(): usize {
  return made;
}

/** Unpacks `packedSpace`. It stops soon after it has made `maxBytes`. */
export function inflate(maxBytes: usize): Inflated {
  bit = 0;
  made = 0;
  for (let isLast = false; !isLast;) {
    if (bit + 3 > bits) return Inflated.Cut;
    isLast = take(1) == 1;
    const kind = take(2);
    const outcome = kind == 0 ? copyStored() : kind == 3 ? Inflated.Damaged : kind == 1 ? useFixedCodes() : readCodes();
    if (outcome != Inflated.Whole) return outcome;
    const ending = kind == 0 ? outcome : readSymbols(maxBytes);
    if (made > maxBytes) return Inflated.TooLarge;
    if (ending != Inflated.Whole) return ending;
  }
  return Inflated.Whole;
}

/** The next 57 bits at least. */
@inline
function peek(at: u32): u64 {
  return load<u64>(input.start + (at >> 3)) >> <u64> (at & 7);
}

function take(count: u32): i32 {
  const value = <i32> peek(min(bit, bits)) & ((1 << count) - 1);
  bit += count;
  return value;
}

function copyStored(): Inflated {
  bit = (bit + 7) & ~7;
  const length = <u32> take(16);
  const check = <u32> take(16);
  if (bit > bits) return Inflated.Cut;
  if ((length ^ check) != 0xffff) return Inflated.Damaged;
  const there = min(length, (bits - bit) >> 3);
  memory.copy(output.reserve(made + there) + made, input.start + (bit >> 3), there);
  made += there;
  bit += there << 3;
  return there < length ? Inflated.Cut : Inflated.Whole;
}

function useFixedCodes(): Inflated {
  memory.fill(lengths, 8, LITERAL_CODES);
  memory.fill(lengths + 144, 9, 112);
  memory.fill(lengths + 256, 7, 24);
  memory.fill(lengths + LITERAL_CODES, 5, DISTANCE_CODES);
  makeCode(literalCode, lengths, LITERAL_CODES);
  makeCode(distanceCode, lengths + LITERAL_CODES, DISTANCE_CODES);
  return Inflated.Whole;
}

function readCodes(): Inflated {
  const literals = take(5) + 257;
  const distances = take(5) + 1;
  memory.fill(lengths, 0, 19);
  for (let index = 0, count = take(4) + 4; index < count; index++) {
    store<u8>(lengths + load<u8>(LENGTH_ORDER + index), <u8> take(3));
  }
  if (bit > bits) return Inflated.Cut;
  if (!makeCode(literalCode, lengths, 19)) return Inflated.Damaged;
  for (let index = 0; index < literals + distances;) {
    const entry = decode(literalCode, peek(bit));
    const symbol = entry >> 4;
    bit += entry & 15;
    const repeats = symbol < 16 ? 1 : symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
    if (bit > bits) return Inflated.Cut;
    if (entry == 0 || (symbol == 16 && index == 0) || index + repeats > literals + distances) return Inflated.Damaged;
    memory.fill(lengths + index, symbol < 16 ? <u8> symbol : symbol == 16 ? load<u8>(lengths + index - 1) : 0, repeats);
    index += repeats;
  }
  const isSound = makeCode(literalCode, lengths, literals) && makeCode(distanceCode, lengths + literals, distances);
  return isSound ? Inflated.Whole : Inflated.Damaged;
}

/** Says no if the lengths name more codes than there can be. */
function makeCode(code: usize, lengthOfEach: usize, symbols: i32): bool {
  memory.fill(code, 0, SYMBOLS_AT);
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = code + COUNTS_AT + (<usize> load<u8>(lengthOfEach + symbol) << 1);
    store<u16>(count, load<u16>(count) + 1);
  }
  for (let length = 1, place = 0, free = 1; length <= MAX_BITS; length++) {
    store<u16>(nextPlaces + (length << 1), <u16> place);
    place += countOf(code, length);
    free = 2 * free - countOf(code, length);
    if (free < 0) return false;
  }
  for (let symbol = 0; symbol < symbols; symbol++) {
    const next = nextPlaces + (<usize> load<u8>(lengthOfEach + symbol) << 1);
    if (next == nextPlaces) continue;
    store<u16>(code + SYMBOLS_AT + (<usize> load<u16>(next) << 1), <u16> symbol);
    store<u16>(next, load<u16>(next) + 1);
  }
  // Codes are packed from their highest bit, so they count upward in reverse. Each length doubles the table so far.
  for (let length = 1, place = 0, reversed = 0; length <= TABLE_BITS; length++) {
    memory.copy(code + (1 << length), code, 1 << length);
    for (const end = place + countOf(code, length); place < end; place++) {
      store<u16>(code + (reversed << 1), <u16> (symbolAt(code, place) << 4 | length));
      const carry = 1 << (31 - clz(~reversed & ((1 << length) - 1) | 1));
      reversed = reversed & (carry - 1) | carry;
    }
  }
  return true;
}

@inline
function countOf(code: usize, length: i32): i32 {
  return load<u16>(code + COUNTS_AT + (length << 1));
}

@inline
function symbolAt(code: usize, place: i32): i32 {
  return load<u16>(code + SYMBOLS_AT + (place << 1));
}

@inline
function decode(code: usize, next: u64): i32 {
  const entry = <i32> load<u16>(code + ((<usize> next & ((1 << TABLE_BITS) - 1)) << 1));
  return entry != 0 ? entry : decodeLong(code, <u32> next);
}

function decodeLong(code: usize, next: u32): i32 {
  for (let length = 1, value = 0, place = 0; length <= MAX_BITS; length++, next >>= 1) {
    value = value << 1 | next & 1;
    if (value < countOf(code, length)) return symbolAt(code, place + value) << 4 | length;
    value -= countOf(code, length);
    place += countOf(code, length);
  }
  return 0;
}

/** Reads a block's literals and matches. */
function readSymbols(maxBytes: usize): Inflated {
  let at = bit;
  let length = made;
  let outcome = Inflated.TooLarge;
  while (length <= maxBytes) {
    const out = output.reserve(length + MATCH_ROOM) + length;
    let next = peek(at);
    let entry = decode(literalCode, next);
    const symbol = entry >> 4;
    at += entry & 15;
    if (symbol < END_OF_BLOCK && entry != 0 && at <= bits) {
      store<u8>(out, <u8> symbol);
      length++;
      continue;
    }
    outcome = at > bits ? Inflated.Cut : symbol == END_OF_BLOCK ? Inflated.Whole : Inflated.Damaged;
    if (symbol <= END_OF_BLOCK || symbol > 285 || at > bits) break;
    // Past the first few, four codes in a row have as many extra bits. For distances it is two.
    next >>= entry & 15;
    const code = symbol - 257;
    const extra = code < 8 || code == 28 ? 0 : (code >> 2) - 1;
    const count = code == 28 ? 258 : 3 + (code < 8 ? code : (4 | code & 3) << extra) + (<i32> next & ((1 << extra) - 1));
    next >>= extra;
    entry = decode(distanceCode, next);
    next >>= entry & 15;
    const far = entry >> 4;
    const farExtra = max(0, (far >> 1) - 1);
    const distance: i32 = 1 + (far < 4 ? far : (2 | far & 1) << farExtra) + (<i32> next & ((1 << farExtra) - 1));
    at += extra + (entry & 15) + farExtra;
    if (at > bits) outcome = Inflated.Cut;
    if (at > bits || entry == 0 || far > 29 || <usize> distance > length) break;
    if (distance >= 8) for (let to = out; to < out + count; to += 8) store<u64>(to, load<u64>(to - distance));
    else for (let to = out; to < out + count; to++) store<u8>(to, load<u8>(to - distance));
    length += count;
    outcome = Inflated.TooLarge;
  }
  bit = at;
  made = length;
  return outcome;
}
