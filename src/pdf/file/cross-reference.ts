// Where each object lies. A section's rows are not parsed until one is asked for, so a long file opens as fast as a
// short.
import type { PartialFile } from "../../host/partial-file.ts";
import { decodeStream } from "../filters/decode.ts";
import { Damage } from "../problems.ts";
import { lexAt } from "./bytes.ts";
import { charactersOf, Dict, type ObjectSource, Stream, type Value } from "./objects.ts";
import { latin1Text } from "../../base/bytes.ts";

export type Place = { readonly offset: number } | { readonly container: number } | "free";

export interface CrossReference {
  readonly trailer: Dict;
  find(number: number): Place | undefined;
}

export interface ObjectReader extends ObjectSource {
  /** The object that starts at an offset, whatever its number. */
  objectAt(offset: number): Value;
}

/** Rows for objects with consecutive numbers. */
interface Subsection {
  readonly first: number;
  readonly count: number;
  row(index: number): Place;
}

interface Section {
  readonly trailer: Dict;
  readonly subsections: Subsection[];
}

const TAIL_BYTES = 2048;
const ROW_BYTES = 20;
const ROW = /^(\d{10}) \d{5} ([nf])/;

/** @throws {Damage} If the tables cannot be followed. */
export function readCrossReference(file: PartialFile, reader: ObjectReader): CrossReference {
  const sections: Section[] = [];
  const offsets = new Set([lastSectionOffset(file)]);
  for (const offset of offsets) {
    const section = readTable(file, offset, reader) ?? readStream(reader.objectAt(offset));
    sections.push(section);
    const previous = section.trailer.number("Prev");
    if (previous) offsets.add(previous);
  }
  // An update may copy the last trailer whole, so a hybrid file's stream belongs to the oldest table that names it.
  const owners = new Map(sections.map((section) => [section.trailer.number("XRefStm"), section]));
  const subsections = sections.flatMap((section) => {
    const hidden = section.trailer.number("XRefStm");
    const isHybrid = hidden !== undefined && owners.get(hidden) === section;
    return isHybrid ? hybrid(section, readStream(reader.objectAt(hidden))) : section.subsections;
  });
  return {
    trailer: new Dict(new Map(sections.toReversed().flatMap(({ trailer }) => [...trailer.entries]))),
    find: (number) => findIn(subsections, number),
  };
}

function findIn(subsections: readonly Subsection[], number: number): Place | undefined {
  const found = subsections.find(({ first, count }) => number >= first && number < first + count);
  return found?.row(number - found.first);
}

/** The table comes first, but lists the stream's objects as free, for old readers. */
function hybrid(table: Section, { subsections: hidden }: Section): Subsection[] {
  const shown = table.subsections.map(({ first, count, row }): Subsection => ({
    first,
    count,
    row(index): Place {
      const place = row(index);
      return place === "free" ? findIn(hidden, first + index) ?? place : place;
    },
  }));
  return [...shown, ...hidden];
}

function lastSectionOffset(file: PartialFile): number {
  const start = Math.max(0, file.size - TAIL_BYTES);
  const found = latin1Text(file.read(start, TAIL_BYTES)).lastIndexOf("startxref");
  const offset = found < 0 ? undefined : lexAt(file, start + found + "startxref".length, (lexer) => lexer.next());
  if (typeof offset !== "number" || !(offset > 0 && offset < file.size)) throw new Damage("its end is missing");
  return Math.floor(offset);
}

function readTable(file: PartialFile, offset: number, source: ObjectSource): Section | undefined {
  const headLength = lexAt(file, offset, (lexer) => lexer.takeWord("xref") ? lexer.at : 0);
  if (headLength === 0) return undefined;
  const subsections: Subsection[] = [];
  for (let at = offset + headLength;;) {
    const head = lexAt(file, at, (lexer) => {
      if (lexer.takeWord("trailer")) {
        lexer.owner = { number: 0, source };
        return lexer.next();
      }
      const range = [lexer.next(), lexer.next()];
      lexer.skipSpace();
      return [...range, lexer.at];
    });
    if (head instanceof Dict) return { trailer: head, subsections };
    const [first, count, length] = Array.isArray(head) ? head : [];
    if (!isCount(first) || !isCount(count) || !isCount(length)) throw new Damage("its table of objects is malformed");
    const start = at + length;
    subsections.push({ first, count, row: (index) => readRow(file.read(start + index * ROW_BYTES, ROW_BYTES)) });
    at = start + count * ROW_BYTES;
  }
}

function readRow(bytes: Uint8Array): Place {
  const match = ROW.exec(charactersOf(bytes));
  if (!match) throw new Damage("its table of objects is malformed");
  const offset = Number(match[1]);
  return match[2] === "n" && offset > 0 ? { offset } : "free";
}

function readStream(stream: Value): Section {
  const widths = stream instanceof Stream ? stream.numbers("W") : undefined;
  if (!(stream instanceof Stream) || widths?.length !== 3 || !widths.every((width) => isCount(width) && width <= 8)) {
    throw new Damage("its table of objects is missing");
  }
  const rows = decodeStream(stream);
  const rowBytes = widths[0] + widths[1] + widths[2];
  const field = (at: number, width: number): number =>
    rows.subarray(at, at + width).reduce((value, byte) => value * 256 + byte, 0);
  const rowAt = (at: number): Place => {
    if (at + rowBytes > rows.length) throw new Damage("its table of objects is cut short");
    const type = widths[0] === 0 ? 1 : field(at, widths[0]);
    const place = field(at + widths[0], widths[1]);
    if (type === 1) return { offset: place };
    return type === 2 ? { container: place } : "free";
  };
  const ranges = stream.numbers("Index") ?? [0, stream.number("Size") ?? 0];
  const subsections: Subsection[] = [];
  for (let at = 0, rowsBefore = 0; at + 1 < ranges.length; rowsBefore += ranges[at + 1], at += 2) {
    const start = rowsBefore;
    subsections.push({ first: ranges[at], count: ranges[at + 1], row: (index) => rowAt((start + index) * rowBytes) });
  }
  return { trailer: stream, subsections };
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
