// An IPP message in memory (RFC 8010), with ways to build and read its values.

/** A resolution. `unit` is 3 for dots per inch, and 4 for dots per centimetre. */
export interface IppResolution {
  readonly x: number;
  readonly y: number;
  readonly unit: number;
}

/** A range of integers that includes both ends. */
export interface IppRange {
  readonly low: number;
  readonly high: number;
}

/** One value. An out-of-band one is `undefined`, and one of an unknown tag or a wrong length keeps its bytes. */
export interface IppValue {
  tag: number;
  value: number | boolean | string | Date | Uint8Array | IppResolution | IppRange | Attributes | undefined;
}

/** A group's attributes or a collection's members, in order. */
export type Attributes = Map<string, IppValue[]>;

export interface IppMessage {
  version: readonly [number, number];
  /** A request's operation, or a reply's status. */
  code: number;
  requestId: number;
  groups: { tag: number; attributes: Attributes }[];
}

export const Group = { operation: 0x01, job: 0x02, end: 0x03, printer: 0x04, unsupported: 0x05 } as const;

export const Tag = {
  unsupported: 0x10,
  unknown: 0x12,
  noValue: 0x13,
  integer: 0x21,
  boolean: 0x22,
  enum: 0x23,
  octetString: 0x30,
  dateTime: 0x31,
  resolution: 0x32,
  range: 0x33,
  collection: 0x34,
  textWithLanguage: 0x35,
  nameWithLanguage: 0x36,
  endCollection: 0x37,
  text: 0x41,
  name: 0x42,
  keyword: 0x44,
  uri: 0x45,
  uriScheme: 0x46,
  charset: 0x47,
  naturalLanguage: 0x48,
  mimeMediaType: 0x49,
  memberName: 0x4a,
} as const;

export const Operation = {
  printJob: 0x02,
  validateJob: 0x04,
  createJob: 0x05,
  sendDocument: 0x06,
  cancelJob: 0x08,
  getJobAttributes: 0x09,
  getJobs: 0x0a,
  getPrinterAttributes: 0x0b,
  holdJob: 0x0c,
  releaseJob: 0x0d,
  cancelMyJobs: 0x39,
  closeJob: 0x3b,
  identifyPrinter: 0x3c,
  cupsGetDefault: 0x4001,
  cupsGetPrinters: 0x4002,
} as const;

/** An attribute's values, all of one tag. */
export function values(tag: number, ...list: IppValue["value"][]): IppValue[] {
  return list.map((value) => ({ tag, value }));
}

/** Attributes in the record's order, without those that are `undefined`. */
export function attributesOf(record: Readonly<Record<string, IppValue[] | undefined>>): Attributes {
  return new Map(Object.entries(record).filter((entry): entry is [string, IppValue[]] => entry[1] !== undefined));
}

/** The attributes of all a message's groups of one tag. The first of a repeated name counts. */
export function groupOf(message: IppMessage, tag: number): Attributes {
  const merged: Attributes = new Map();
  for (const group of message.groups.filter((group) => group.tag === tag)) {
    for (const [name, list] of group.attributes) if (!merged.has(name)) merged.set(name, list);
  }
  return merged;
}

function reader<T>(fits: (value: unknown) => boolean): (attributes: Attributes | undefined, name: string) => T[] {
  return (attributes, name) => (attributes?.get(name) ?? []).map(({ value }) => value).filter(fits) as T[];
}

// Each gives an attribute's values of one kind, whatever their tags, and skips the rest.
export const stringsOf = reader<string>((value) => typeof value === "string");
export const numbersOf = reader<number>((value) => typeof value === "number");
