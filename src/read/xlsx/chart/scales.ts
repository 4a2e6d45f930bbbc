// What lies where along a chart's axes, and what their ticks say.
import { isDateFormat } from "npm:numfmt@4.1.5";
import type { Element } from "../../../base/xml/element.ts";
import { formatValue, type Notation } from "../number-format.ts";
import { dateOf, monthOf, serialOf } from "../serials.ts";
import { child, isTrue, lookUp, numberOf, valueAt } from "../xml.ts";
import type { Data } from "./model.ts";
import { clamp, maxOf, minOf } from "../../../base/arithmetic.ts";

export interface Scale {
  /** From 0 at the axis's start to 1 at its end. A category is given by its place. */
  shareOf(value: number): number;
  readonly labels: readonly { readonly share: number; readonly text: string }[];
  /** The shares that have a tick and a grid line. */
  readonly ticks: readonly number[];
  /** The share that one category takes. */
  readonly slot: number;
}

const MAX_TICKS = 200;
const MAX_SLOTS = 40_000;
const UNITS = {
  hundreds: 1e2,
  thousands: 1e3,
  tenThousands: 1e4,
  hundredThousands: 1e5,
  millions: 1e6,
  tenMillions: 1e7,
  hundredMillions: 1e8,
  billions: 1e9,
  trillions: 1e12,
};

/** An element's own number format, unless it follows its data's. */
export function patternOf(holder: Element | undefined, data: string): string {
  const { formatCode, sourceLinked } = child(holder, "numFmt")?.attributes ?? {};
  return formatCode && (!isTrue(sourceLinked) || data === "General") ? formatCode : data;
}

export interface Numbers {
  readonly min: number;
  readonly max: number;
  readonly pattern: string;
  readonly isPercent: boolean;
  /** How many steps there is room for. */
  readonly steps: number;
  readonly notation: Notation;
}

export function numberScale(axis: Element | undefined, numbers: Numbers): Scale {
  const base = numberOf(valueAt(axis, "scaling", "logBase"), 2, 1000);
  const inward = (value: number): number => base ? Math.log(Math.max(value, 1e-30)) / Math.log(base) : value;
  const [givenLow, givenHigh] = ["min", "max"].map((end) => numberOf(valueAt(axis, "scaling", end), -1e200, 1e200))
    .map((end) => end === undefined ? undefined : inward(end));
  const [min, max] = numbers.min <= numbers.max ? [inward(numbers.min), inward(numbers.max)] : [0, 1];
  // An axis starts at zero unless the values lie within a sixth of each other, and leaves a twentieth above them.
  const spread = max - min;
  let low = givenLow ??
    (min >= 0 && (base || spread === 0 || spread > max / 6)
      ? 0
      : min - (base ? 0 : min > 0 ? spread / 2 : spread / 20));
  let high = givenHigh ??
    (max <= 0 && !base && (spread === 0 || spread > -min / 6) ? 0 : max + (base ? 0 : (max - low) / 20));
  if (numbers.isPercent) [low, high] = [givenLow ?? Math.min(0, min), givenHigh ?? 1];
  if (!(high > low)) high = low + Math.max(1, Math.abs(low));
  const given = base ? undefined : numberOf(valueAt(axis, "majorUnit"), 0);
  const step = given && (high - low) / given <= MAX_TICKS
    ? given
    : Math.max(base ? 1 : 0, niceStep((high - low) / numbers.steps));
  low = givenLow ?? Math.floor(low / step + 1e-9) * step;
  high = givenHigh !== undefined && givenHigh > low
    ? givenHigh
    : low + Math.max(1, Math.ceil((high - low) / step - 1e-9)) * step;
  // A unit's label is not drawn, so an axis that needs one shows its numbers whole.
  const unit = child(axis, "dispUnits", "dispUnitsLbl")
    ? 1
    : lookUp(UNITS, valueAt(axis, "dispUnits", "builtInUnit")) ??
      (numberOf(valueAt(axis, "dispUnits", "custUnit")) || 1);
  const pattern = patternOf(axis, numbers.isPercent ? "0%" : numbers.pattern);
  const share = (value: number): number => clamp((value - low) / (high - low) || 0, -100, 100);
  const count = Math.min(MAX_TICKS, Math.floor((high - low) / step + 1e-9)) + 1;
  const labels = Array.from({ length: count }, (_, at) => {
    const value = Math.abs(low + at * step) < 1e-9 * step ? 0 : low + at * step;
    const shown = Number(((base ? base ** value : value) / unit).toPrecision(12));
    return { share: share(value), text: formatValue(shown, pattern, numbers.notation).text };
  });
  const ticks = labels.map((label) => label.share);
  return directed(axis, { shareOf: (value) => share(inward(value)), labels, ticks, slot: 0 });
}

function niceStep(min: number): number {
  const power = 10 ** Math.floor(Math.log10(min));
  return power * ([1, 2, 5].find((step) => step * power >= min * (1 - 1e-9)) ?? 10);
}

/** With `isBetween`, the categories lie between the ticks. Dates lie as far apart as they are. */
export function categoryScale(
  axis: Element | undefined,
  data: Data,
  points: number,
  isBetween: boolean,
  notation: Notation,
): Scale {
  const pattern = patternOf(axis, data.pattern);
  const textOf = (value: number): string => formatValue(value, pattern, notation).text;
  const dated = axis?.name === "dateAx" && isDateFormat(pattern)
    ? datesOf(data, valueAt(axis, "baseTimeUnit"), notation.is1904)
    : undefined;
  const count = Math.max(1, dated?.count ?? points);
  const steps = isBetween ? count : Math.max(1, count - 1);
  const shareAt = (slot: number): number => (slot + (isBetween ? 0.5 : 0)) / steps;
  const labels = Array.from({ length: count }, (_, slot) => {
    const number = dated ? dated.dayOf(slot) : data.numbers[slot];
    const text = number === undefined
      ? data.texts[slot] ?? (data.texts.length > 0 ? "" : `${slot + 1}`)
      : textOf(number);
    return { share: shareAt(slot), text: data.groups?.[slot] ? `${text}\n${data.groups[slot]}` : text };
  });
  const every = Math.ceil(steps / MAX_TICKS);
  const ticks = Array.from({ length: Math.floor(steps / every) + 1 }, (_, at) => at * every / steps);
  const shareOf = (at: number): number => shareAt(dated ? dated.slots[at] ?? 0 : at);
  return directed(axis, { shareOf, labels, ticks, slot: 1 / steps });
}

function datesOf(
  { numbers }: Data,
  unit: string | undefined,
  is1904: boolean,
): { slots: number[]; count: number; dayOf(slot: number): number } | undefined {
  if (numbers.length === 0 || !numbers.every((day): day is number => day !== undefined && day > 0 && day < 3e6)) return;
  const isMonthly = unit
    ? unit !== "days"
    : numbers.every((day) => dateOf(day, is1904).getUTCDate() === dateOf(numbers[0], is1904).getUTCDate());
  const months = unit === "years" ? 12 : 1;
  const units = numbers.map((day) => Math.floor(isMonthly ? monthOf(day, is1904) / months : day));
  const first = minOf(units);
  const count = maxOf(units) - first + 1;
  const dayOf = (slot: number): number =>
    isMonthly ? serialOf(Date.UTC(2000, (first + slot) * months - 24_000), is1904) : first + slot;
  return count > MAX_SLOTS ? undefined : { slots: units.map((at) => at - first), count, dayOf };
}

export function isReversed(axis: Element | undefined): boolean {
  return valueAt(axis, "scaling", "orientation") === "maxMin";
}

function directed(axis: Element | undefined, scale: Scale): Scale {
  return !isReversed(axis) ? scale : {
    shareOf: (value) => 1 - scale.shareOf(value),
    labels: scale.labels.map(({ share, text }) => ({ share: 1 - share, text })),
    ticks: scale.ticks.map((share) => 1 - share),
    slot: scale.slot,
  };
}
