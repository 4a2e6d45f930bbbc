// Reads a Type 1 font. It is a PostScript program, but every font says the same things in the same few ways.
import { Part } from "../../../../assembly/pdf/layout.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { joinBytes, latin1Text, viewOf } from "../../../base/bytes.ts";
import { asciiHex } from "../../filters/simple.ts";
import { Damage } from "../../problems.ts";
import { type Names, STANDARD } from "../name-tables.ts";
import { drawGlyph, type Drawing, type FontProgram, NO_DRAWING } from "./program.ts";
import { pdfKernel } from "../../kernel.ts";

const EEXEC_KEY = 55665;
/** The random bytes that start what is encrypted. */
const DEFAULT_PADDING = 4;
const SEGMENT = { marker: 0x80, header: 6, last: 3 };
/** It gives a character for each byte, and takes no shared memory. */
const DECODER = new TextDecoder("latin1");
const THOUSANDTHS = [0.001, 0, 0, 0.001, 0, 0];

export class Type1Program implements FontProgram {
  readonly encoding: Names;
  /** Of a multiple-master font's designs. */
  readonly #weights: Uint8Array;
  readonly #matrix: Transform;
  readonly #padding: number;
  readonly #subroutines = new Map<number, Uint8Array>();
  readonly #names = new Map([[".notdef", 0]]);
  readonly #glyphs: (Uint8Array | undefined)[] = [undefined];

  /** @throws {Damage} If it has no glyphs. */
  constructor(file: Uint8Array) {
    const bytes = withoutSegments(file);
    const whole = DECODER.decode(bytes.slice());
    const eexec = /\beexec[ \t\r\n]+/.exec(whole);
    const clear = whole.slice(0, eexec?.index);
    const secret = eexec ? decryptPrivate(bytes.subarray(eexec.index + eexec[0].length)) : bytes;
    const text = eexec ? DECODER.decode(secret) : whole;

    const stated = numbersAfter("FontMatrix", clear);
    const [a, b, c, d, e, f] = stated.length === 6 && stated[0] !== 0 ? stated : THOUSANDTHS;
    this.#matrix = new Transform(a, b, c, d, e, f);
    this.#weights = new Uint8Array(Float64Array.from(numbersAfter("WeightVector", clear)).buffer);
    this.encoding = encodingOf(clear);
    this.#padding = Number(/\/lenIV\s+(-?\d+)/.exec(text)?.[1] ?? DEFAULT_PADDING);
    this.#readCharStrings(secret, text);
    if (this.#glyphs.length === 1 && !this.#glyphs[0]) throw new Damage("it has no glyphs");
  }

  glyphNamed(name: string): number | undefined {
    return this.#names.get(name);
  }

  draw(glyph: number): Drawing {
    if (!this.#glyphs[glyph]) return NO_DRAWING;
    const padding = Math.max(-1, Math.min(2 ** 16, this.#padding));
    return drawGlyph(
      this.#matrix,
      (part, index) => this.#partOf(part, index),
      (calls) => calls.drawType1(glyph, padding),
    );
  }

  #partOf(part: Part, index: number): Uint8Array | undefined {
    if (part === Part.Subroutine) return this.#subroutines.get(index);
    if (part === Part.Weights) return this.#weights;
    return this.#glyphs[part === Part.Glyph ? index : this.#names.get(STANDARD[index] ?? "") ?? -1];
  }

  /** A font may hold two sets, for low and high resolutions. The first is kept. */
  #readCharStrings(bytes: Uint8Array, text: string): void {
    const reader = /\/(\w{1,32})\s*\{\s*string\s+currentfile/.exec(text)?.[1] ?? "RD";
    const entry = new RegExp(`(?:dup\\s+(\\d+)|/([^\\s/]{1,127}))\\s+(\\d+)\\s+(?:RD|-\\||${reader})\\s`, "g");
    for (let found = entry.exec(text); found; found = entry.exec(text)) {
      const [, index, name, length] = found;
      const code = bytes.subarray(entry.lastIndex, entry.lastIndex + Number(length));
      entry.lastIndex += code.length;
      if (name === ".notdef") this.#glyphs[0] ??= code;
      else if (name === undefined) this.#subroutines.set(+index, this.#subroutines.get(+index) ?? code);
      else if (!this.#names.has(name)) this.#names.set(name, this.#glyphs.push(code) - 1);
    }
  }
}

/** A .pfb file has a header before each part. */
function withoutSegments(file: Uint8Array): Uint8Array {
  if (file[0] !== SEGMENT.marker) return file;
  const parts = [];
  for (let at = 0; at + SEGMENT.header <= file.length && file[at + 1] !== SEGMENT.last;) {
    const end = at + SEGMENT.header + viewOf(file).getUint32(at + 2, true);
    parts.push(file.subarray(at + SEGMENT.header, end));
    at = end;
  }
  return joinBytes(parts);
}

function decryptPrivate(bytes: Uint8Array): Uint8Array {
  const isHex = /^[\da-f]{4}/i.test(latin1Text(bytes.subarray(0, 4)));
  const cipher = isHex ? asciiHex(bytes).bytes : bytes;
  const kernel = pdfKernel();
  const start = kernel.put(cipher, kernel.calls.partSpace(cipher.length));
  kernel.calls.decrypt(start, cipher.length, EEXEC_KEY);
  return kernel.bytes(start, cipher.length).slice(DEFAULT_PADDING);
}

function numbersAfter(key: string, text: string): number[] {
  const list = new RegExp(`/${key}\\s*[[{]([^\\]}]{1,400})`).exec(text)?.[1];
  const numbers = list?.trim().split(/\s+/).map(Number) ?? [];
  return numbers.every((number) => Math.abs(number) < 1e6) ? numbers : [];
}

function encodingOf(text: string): Names {
  const start = text.search(/\/Encoding\s+\d/);
  if (start < 0) return STANDARD;
  const names: string[] = [];
  for (const [, octal, digits, name] of text.slice(start).matchAll(/dup\s+(8#)?(\d{1,3})\s*\/([^\s/]+)\s+put/g)) {
    names[parseInt(digits, octal ? 8 : 10)] = name;
  }
  return names;
}
