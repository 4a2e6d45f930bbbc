// PDF's functions, which give the colours of shadings and of spot inks.
import { spend } from "../file/meter.ts";
import { Dict, Stream, type Value } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import { Damage } from "../problems.ts";
import { calculatorOf } from "./calculator.ts";

export interface PdfFunction {
  (input: readonly number[]): number[];
  /** For a function of one number, the inputs at which it may jump. */
  readonly breaks?: readonly number[];
}

/** The functions within one function. One that refers to itself has no end of them. */
const MAX_PARTS = 20_000;
const CALL_STEPS = 64;
const MAX_DEPTH = 16;
/** Sampling reads two to the power of this many samples. */
const MAX_INPUTS = 12;

/**
 * Reads one function, or an array of functions that each give one output.
 *
 * @throws {Damage} If it makes no sense.
 */
export function functionOf(owner: Value | readonly Value[]): PdfFunction {
  const budget = { parts: MAX_PARTS };
  const parts = [owner].flat().map((part) => read(part as Value, 0, budget));
  if (parts.length === 0) throw new Damage("a function is missing");
  if (parts.length === 1) return parts[0];
  const joined = (input: readonly number[]): number[] => parts.flatMap((part) => part(input));
  return Object.assign(joined, { breaks: parts[0].breaks });
}

export function clamp(value: number, low: number, high: number): number {
  return value > low ? Math.min(value, high) : low;
}

function read(dict: Value, depth: number, budget: { parts: number }): PdfFunction {
  budget.parts--;
  if (!(dict instanceof Dict) || depth > MAX_DEPTH || budget.parts < 0) throw new Damage("a function cannot be read");
  const domain = dict.numbers("Domain") ?? [0, 1];
  const range = dict.numbers("Range") ?? [];
  const type = dict.number("FunctionType");
  let inner: PdfFunction;
  if (type === 0 && dict instanceof Stream) inner = sampled(dict, domain, range);
  else if (type === 2) inner = exponential(dict);
  else if (type === 3) inner = stitched(dict, domain, dict.list("Functions").map((f) => read(f, depth + 1, budget)));
  else if (type === 4 && dict instanceof Stream) inner = calculatorOf(decodeStream(dict), range.length >> 1);
  else throw new Damage("a function cannot be read");
  const bounded = (input: readonly number[]): number[] => {
    // An image may call it for each of its pixels.
    spend(CALL_STEPS);
    return within(inner(within(input, domain)), range);
  };
  return Object.assign(bounded, { breaks: inner.breaks });
}

function within(values: readonly number[], bounds: readonly number[]): number[] {
  return values.map((value, at) =>
    2 * at + 1 < bounds.length ? clamp(value, bounds[2 * at], bounds[2 * at + 1]) : value
  );
}

function rescale(value: number, fromLow: number, fromHigh: number, low: number, high: number): number {
  return fromHigh === fromLow ? low : low + (value - fromLow) * (high - low) / (fromHigh - fromLow);
}

function exponential(dict: Dict): PdfFunction {
  const start = dict.numbers("C0") ?? [0];
  const end = dict.numbers("C1") ?? [1];
  const exponent = dict.number("N") ?? 1;
  return ([x]) => start.map((low, at) => low + x ** exponent * ((end[at] ?? low) - low));
}

function stitched(dict: Dict, domain: readonly number[], parts: readonly PdfFunction[]): PdfFunction {
  const breaks = (dict.numbers("Bounds") ?? []).slice(0, parts.length - 1);
  const encode = dict.numbers("Encode") ?? [];
  if (breaks.length !== parts.length - 1) throw new Damage("a function cannot be read");
  const edges = [domain[0], ...breaks, domain[1]];
  const evaluate = ([x]: readonly number[]): number[] => {
    const at = breaks.findLastIndex((edge) => edge <= x) + 1;
    return parts[at]([rescale(x, edges[at], edges[at + 1], encode[2 * at] ?? 0, encode[2 * at + 1] ?? 1)]);
  };
  return Object.assign(evaluate, { breaks });
}

function sampled(stream: Stream, domain: readonly number[], range: readonly number[]): PdfFunction {
  const sizes = stream.list("Size").map((size) => Math.floor(Number(size)));
  const bits = stream.number("BitsPerSample") ?? 8;
  const outputs = range.length >> 1;
  const isSound = sizes.length > 0 && sizes.length <= MAX_INPUTS && sizes.every((size) => size >= 1);
  if (!isSound || outputs === 0 || !(bits >= 1 && bits <= 32)) throw new Damage("a function cannot be read");
  const encode = stream.numbers("Encode") ?? sizes.flatMap((size) => [0, size - 1]);
  const decode = stream.numbers("Decode") ?? range;
  const data = decodeStream(stream);
  const sampleAt = (index: number): number => {
    if (bits === 8) return data[index] ?? 0;
    let sample = 0;
    for (let bit = index * bits; bit < (index + 1) * bits; bit++) {
      sample = 2 * sample + (data[Math.floor(bit / 8)] >> (7 - bit % 8) & 1);
    }
    return sample;
  };
  return (input) => {
    const sums = new Array<number>(outputs).fill(0);
    const addCorners = (axis: number, index: number, stride: number, weight: number): void => {
      if (!(weight > 0)) return;
      if (axis === sizes.length) {
        for (let output = 0; output < outputs; output++) sums[output] += weight * sampleAt(index + output);
        return;
      }
      const scaled = rescale(
        input[axis],
        domain[2 * axis],
        domain[2 * axis + 1],
        encode[2 * axis],
        encode[2 * axis + 1],
      );
      const place = clamp(scaled, 0, sizes[axis] - 1);
      const low = Math.floor(place);
      addCorners(axis + 1, index + low * stride, stride * sizes[axis], weight * (low + 1 - place));
      addCorners(axis + 1, index + (low + 1) * stride, stride * sizes[axis], weight * (place - low));
    };
    addCorners(0, 0, outputs, 1);
    return sums.map((sum, at) => rescale(sum, 0, 2 ** bits - 1, decode[2 * at], decode[2 * at + 1]));
  };
}
