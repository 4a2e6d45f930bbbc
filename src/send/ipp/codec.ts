// IPP's binary encoding (RFC 8010).
//
//   message    | version 2 | operation or status 2 | request id 4 | groups ... | 03 | document ...
//   group      | tag below 0x10 | fields ...
//   field      | tag 1 | name length 2 | name | value length 2 | value |     no name: a further value
import { Buffer } from "node:buffer";
import { ArgumentError, PrinterError } from "../../base/errors.ts";
import { type Attributes, Group, type IppMessage, type IppValue, Tag } from "./message.ts";
import { int32Bytes } from "../../base/bytes.ts";

const HEADER_BYTES = 8;
const FIRST_VALUE_TAG = 0x10;
const MAX_FIELD = 0xffff;
/** Real collections are three or four deep. */
const MAX_DEPTH = 32;
const NO_BYTES = Buffer.alloc(0);

const isOutOfBand = (tag: number): boolean => tag < 0x20;
const isString = (tag: number): boolean => tag >= 0x40 && tag < 0x60;
const hasLanguage = (tag: number): boolean => tag === Tag.textWithLanguage || tag === Tag.nameWithLanguage;

/** @throws {ArgumentError} If a name or value is too long for its field. */
export function encodeMessage({ version, code, requestId, groups }: IppMessage): Uint8Array {
  const parts: Uint8Array[] = [Uint8Array.of(...version, code >> 8, code), int32Bytes(requestId)];
  const field = (tag: number, name: string, bytes: Uint8Array): void =>
    void parts.push(Uint8Array.of(tag), counted(Buffer.from(name)), counted(bytes));
  const attribute = (name: string, list: IppValue[]): void =>
    list.forEach(({ tag, value }, index) => {
      field(tag, index === 0 ? name : "", value instanceof Map ? NO_BYTES : encodeValue(tag, value));
      if (!(value instanceof Map)) return;
      for (const [member, memberValues] of value) {
        field(Tag.memberName, "", Buffer.from(member));
        attribute("", memberValues);
      }
      field(Tag.endCollection, "", NO_BYTES);
    });
  for (const { tag, attributes } of groups) {
    parts.push(Uint8Array.of(tag));
    for (const [name, list] of attributes) attribute(name, list);
  }
  return new Uint8Array(Buffer.concat([...parts, Uint8Array.of(Group.end)]));
}

function encodeValue(tag: number, value: Exclude<IppValue["value"], Attributes>): Uint8Array {
  if (value === undefined) return NO_BYTES;
  if (typeof value === "number") return int32Bytes(value);
  if (typeof value === "boolean") return Uint8Array.of(Number(value));
  if (typeof value === "string") {
    const text = Buffer.from(value);
    return hasLanguage(tag) ? Buffer.concat([counted(Buffer.from("en")), counted(text)]) : text;
  }
  if (value instanceof Uint8Array) return value;
  if (value instanceof Date) return encodeDate(value);
  if ("low" in value) return int32Bytes(value.low, value.high);
  return Buffer.concat([int32Bytes(value.x, value.y), Uint8Array.of(value.unit)]);
}

function encodeDate(date: Date): Uint8Array {
  const year = date.getUTCFullYear();
  const day = [year >> 8, year, date.getUTCMonth() + 1, date.getUTCDate()];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), date.getUTCMilliseconds() / 100];
  return Uint8Array.of(...day, ...time, "+".charCodeAt(0), 0, 0);
}

function counted(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= MAX_FIELD) return Buffer.concat([Uint8Array.of(bytes.length >> 8, bytes.length), bytes]);
  const message = `A value of ${bytes.length} bytes is too long to send to a printer. Shorten it.`;
  throw new ArgumentError("invalid-option", message);
}

/**
 * Reads a message, and ignores what follows it. It forgives what real devices get wrong: values of a wrong length,
 * repeated names, collections left open, and a missing end tag.
 *
 * @throws {PrinterError} If the bytes are not IPP, or stop inside a field.
 */
export function decodeMessage(bytes: Uint8Array): IppMessage {
  return splitMessage(bytes).message;
}

/** Reads a message, and gives the document that follows it too. */
export function splitMessage(bytes: Uint8Array): { message: IppMessage; document: Uint8Array } {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const groups: IppMessage["groups"] = [];
  if (data.length <= HEADER_BYTES || data[0] < 1 || data[0] > 9) throw corrupt("it does not start as IPP does");
  let at = HEADER_BYTES;
  const take = (): Buffer => {
    const start = at + 2;
    at = start > data.length ? start : start + data.readUInt16BE(at);
    if (at > data.length) throw corrupt("it is cut short");
    return data.subarray(start, at);
  };
  /** The group, then each open collection, with the attribute that further values belong to. */
  let open: { attributes: Attributes; list?: IppValue[] }[] = [];
  while (at < data.length) {
    const tag = data[at++];
    if (tag === Group.end) break;
    if (tag < FIRST_VALUE_TAG) {
      open = [{ attributes: new Map() }];
      groups.push({ tag, attributes: open[0].attributes });
      continue;
    }
    if (open.length === 0) throw corrupt("it has a value outside any group");
    const name = take().toString();
    const content = take();
    if (tag === Tag.endCollection) {
      if (open.length > 1) open.pop();
      continue;
    }
    // Only a group's own attributes have names, so a name ends any collection that was left open.
    if (name !== "") open.length = 1;
    const level = open.at(-1)!;
    const isMember = tag === Tag.memberName && open.length > 1;
    if (isMember || name !== "") {
      const key = isMember ? content.toString() : name;
      level.list = level.attributes.get(key) ?? [];
      level.attributes.set(key, level.list);
      if (isMember) continue;
    }
    const value = tag === Tag.collection ? new Map() : decodeValue(tag, content);
    level.list?.push({ tag, value });
    if (value instanceof Map && open.push({ attributes: value }) > MAX_DEPTH) throw corrupt("it is nested too deeply");
  }
  const version = [data[0], data[1]] as const;
  const code = data.readUInt16BE(2);
  const requestId = data.readInt32BE(4);
  return { message: { version, code, requestId, groups }, document: bytes.subarray(at) };
}

function decodeValue(tag: number, data: Buffer): IppValue["value"] {
  const { length } = data;
  if (isOutOfBand(tag)) return undefined;
  if (isString(tag)) return data.toString();
  if (hasLanguage(tag)) return withoutLanguage(data).toString();
  if ((tag === Tag.integer || tag === Tag.enum) && length === 4) return data.readInt32BE(0);
  if (tag === Tag.boolean && length === 1) return data[0] !== 0;
  if (tag === Tag.range && length === 8) return { low: data.readInt32BE(0), high: data.readInt32BE(4) };
  if (tag === Tag.resolution && length === 9) return { x: data.readInt32BE(0), y: data.readInt32BE(4), unit: data[8] };
  return tag === Tag.dateTime && length === 11 ? decodeDate(data) : new Uint8Array(data);
}

/** Some devices put plain text under a tag that promises a language. */
function withoutLanguage(data: Buffer): Buffer {
  const start = data.length < 4 ? Infinity : data.readUInt16BE(0) + 4;
  return start > data.length ? data : data.subarray(start, start + data.readUInt16BE(start - 2));
}

function decodeDate(data: Buffer): Date {
  const [, , month, day, hour, minute, second, tenths, sign, zoneHours, zoneMinutes] = data;
  const zone = (sign === "-".charCodeAt(0) ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return new Date(Date.UTC(data.readUInt16BE(0), month - 1, day, hour, minute - zone, second, tenths * 100));
}

function corrupt(why: string): PrinterError {
  const message = `The printer's reply cannot be read: ${why}. Check the printer's URI, or restart the printer.`;
  return new PrinterError("invalid-reply", message);
}
