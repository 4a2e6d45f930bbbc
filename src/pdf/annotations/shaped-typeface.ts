// Sets a field's text in any script, as Platen sets its own. The glyphs go into the appearance as Type 3 fonts, so it
// needs nothing of the reader.
import { roughBounds, transformData } from "../../base/geometry/path-data.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { latin1 } from "../../base/bytes.ts";
import type { Font } from "../../text/font.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf } from "../../text/glyph-source.ts";
import { shapeLine } from "../../text/line.ts";
import type { TextStyle } from "../../text/style.ts";
import { type Dict, dictOf, Stream } from "../file/objects.ts";
import { numbersSyntax, pathSyntax, stringSyntax } from "../file/syntax.ts";
import { NO_TEXT, unicodeMap } from "../file/unicode-map.ts";
import type { Sketch } from "./sketch.ts";
import type { Typeface } from "./typeface.ts";

/** In ems from the start of its line, with y down. */
interface PlacedGlyph {
  readonly font: Font;
  readonly id: number;
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

const UNITS = 1000;
const TO_UNITS = Transform.identity.scale(UNITS, -UNITS);
const MAX_CODES = 256;

export class ShapedTypeface implements Typeface {
  readonly #style: TextStyle;

  /** `name` is that of the font that the field asks for. */
  constructor(name: string) {
    this.#style = { size: 1, bold: /bold|HeBo/i.test(name), italic: /italic|oblique/i.test(name) };
  }

  has(text: string): boolean {
    let isWhole = true;
    shapeLine(text, this.#style, {
      run(): void {},
      missing(): void {
        isWhole = false;
      },
    });
    return isWhole;
  }

  measure(text: string): number {
    return shapeLine(text, this.#style, { run(): void {}, missing(): void {} });
  }

  write(sketch: Sketch, size: number, pieces: readonly (readonly [text: string, x: number, y: number])[]): void {
    const all = pieces.flatMap(([text, x, y]) => this.#shape(text).map((glyph) => ({ glyph, x, y })));
    for (let first = 0; first < all.length; first += MAX_CODES) {
      const part = all.slice(first, first + MAX_CODES);
      const distinct = new Map(part.map(({ glyph }) => [keyOf(glyph), glyph]));
      const codes = new Map([...distinct.keys()].map((key, code) => [key, code]));
      sketch.setFont(type3Font([...distinct.values()]), size);
      for (const { glyph, x, y } of part) {
        const code = stringSyntax(Uint8Array.of(codes.get(keyOf(glyph))!));
        sketch.put(`Tm ${code} Tj`, 1, 0, 0, 1, x + glyph.x * size, y - glyph.y * size);
      }
    }
  }

  #shape(line: string): PlacedGlyph[] {
    const placed: PlacedGlyph[] = [];
    shapeLine(line, this.#style, {
      run(font, text, glyphs, count): void {
        const clusters = Array.from({ length: count }, (_, index) => glyphs[index * GLYPH_STRIDE + 3]);
        const starts = [...new Set(clusters)].sort((a, b) => a - b);
        const texts = new Map(starts.map((start, index) => [start, text.slice(start, starts[index + 1])]));
        for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
          const [id, x, y, cluster] = glyphs.subarray(at, at + GLYPH_STRIDE);
          placed.push({ font, id, x, y, text: texts.get(cluster) ?? NO_TEXT });
          texts.delete(cluster);
        }
      },
      missing(): void {},
    });
    return placed;
  }
}

function keyOf({ font, id, text }: PlacedGlyph): string {
  return `${glyphsOf(font).id} ${id} ${text}`;
}

/** Each glyph's code is its place in the list. */
function type3Font(glyphs: readonly PlacedGlyph[]): Dict {
  const names = glyphs.map((_, code) => `g${code}`);
  const Widths = glyphs.map(({ font, id }) => Math.round(UNITS * glyphsOf(font).advance(id)));
  const procedures = glyphs.map(({ font, id }, code) => {
    const outline = transformData(glyphsOf(font).outline(id), TO_UNITS).map(Math.round);
    const { x, y, width, height } = roughBounds(outline);
    const start = `${numbersSyntax([Widths[code], 0, x, y, x + width, y + height])} d1`;
    return [names[code], streamOf(latin1(outline.length === 0 ? start : `${start}\n${pathSyntax(outline)} f`))];
  });
  return dictOf({
    Type: "Font",
    Subtype: "Type3",
    FontMatrix: [1 / UNITS, 0, 0, 1 / UNITS, 0, 0],
    FontBBox: [-UNITS, -UNITS, Math.max(...Widths) + UNITS, 2 * UNITS],
    FirstChar: 0,
    LastChar: glyphs.length - 1,
    Widths,
    Encoding: dictOf({ Type: "Encoding", Differences: [0, ...names] }),
    CharProcs: dictOf(Object.fromEntries(procedures)),
    ToUnicode: streamOf(unicodeMap(glyphs.map(({ text }, code) => [code, text]), 1)),
  });
}

function streamOf(bytes: Uint8Array): Stream {
  return new Stream(new Map(), 0, () => bytes);
}
