// Short ways to write attributes.
import type { Resolution } from "../../base/page/resolution.ts";
import { attributesOf, type IppValue, Tag, values } from "../../send/ipp/message.ts";
import { cutName } from "../../send/ipp/client.ts";

/** Attributes by name. Those that are undefined or empty are left out. */
export type Described = Readonly<Record<string, IppValue[] | undefined>>;

const DOTS_PER_INCH = 3;
const of = <Value extends IppValue["value"]>(tag: number) => (...list: Value[]): IppValue[] => values(tag, ...list);

export const keywords = of<string>(Tag.keyword);
export const integers = of<number>(Tag.integer);
export const enums = of<number>(Tag.enum);
export const boolean = of<boolean>(Tag.boolean);
export const uris = of<string>(Tag.uri);
export const mediaTypes = of<string>(Tag.mimeMediaType);
export const NO_VALUE: IppValue[] = values(Tag.noValue, undefined);

export function texts(...list: string[]): IppValue[] {
  return values(Tag.text, ...list.map(cutName));
}

export function name(text: string): IppValue[] {
  return values(Tag.name, cutName(text));
}

/** A printer's own word for a tray or a paper may be no keyword. */
export function keywordsOrNames(...list: string[]): IppValue[] {
  return list.flatMap((word) => /^[a-z\d][a-z\d._-]*$/.test(word) ? keywords(word) : name(word));
}

export function range(low: number, high: number): IppValue[] {
  return values(Tag.range, { low, high });
}

export function resolutions(...list: Resolution[]): IppValue[] {
  return values(Tag.resolution, ...list.map(({ x, y }) => ({ x, y, unit: DOTS_PER_INCH })));
}

export function collections(...list: Described[]): IppValue[] {
  return values(Tag.collection, ...list.map(attributesOf));
}

export function date(time: number | undefined): IppValue[] {
  return time === undefined ? NO_VALUE : values(Tag.dateTime, new Date(time));
}

/** Seconds since 1970 serve as the printer's clock, since its jobs outlast its process. */
export function seconds(time: number | undefined): IppValue[] {
  return time === undefined ? NO_VALUE : integers(Math.floor(time / 1000));
}
