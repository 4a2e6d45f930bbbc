// A sheet's page headers and footers, with their codes.
import { childrenOf, textOf } from "../../../base/xml/element.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { wallClock } from "../../../base/clock.ts";
import { drawArt } from "../../../paint/art.ts";
import { measureText } from "../../../paint/measure-text.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { HeaderPicture } from "../drawing/legacy.ts";
import type { Typefaces } from "../fonts.ts";
import type { Typeface } from "../formats.ts";
import { formatValue } from "../number-format.ts";
import { serialOf } from "../serials.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import type { Run } from "../strings.ts";
import { paths } from "../../../host/paths.ts";
import { child, isTrue, textAt, unescapeText } from "../xml.ts";
import { clamp } from "../../../base/arithmetic.ts";

const CODE = /&(?:"[^"]*"|K[\da-fA-F]{2}[\da-fA-F+-][\da-fA-F]{3}|\d{1,3}|P[-+]\d+|\[\w+\]|.)|[^&]+/gs;
const ALIGNS = { L: "left", C: "center", R: "right" } as const;
/** The names that a spreadsheet shows for the codes, which some writers store. */
const NAMED = new Map(
  Object.entries({ Page: "P", Pages: "N", Date: "D", Time: "T", File: "F", Tab: "A", Path: "Z", Picture: "G" }),
);

type Section = keyof typeof ALIGNS;

export interface RunningPage {
  readonly number: number;
  readonly total: number;
  readonly isFirst: boolean;
  readonly scale: number;
  /** From the header's top to the footer's foot, between the side margins. */
  readonly frame: Rect;
}

export class RunningTexts {
  readonly #now = wallClock();

  constructor(
    private readonly stored: StoredSheet,
    private readonly typefaces: Typefaces,
    /** The workbook's. */
    private readonly path: string,
    /** By names such as "LH" and "CFFIRST". */
    private readonly pictures: ReadonlyMap<string, HeaderPicture>,
  ) {}

  get countsPages(): boolean {
    return childrenOf(child(this.stored.root, "headerFooter")).some((one) => /&(N|\[Pages)/.test(textOf(one)));
  }

  paint(painter: Painter, edge: "Header" | "Footer", page: RunningPage): void {
    const all = child(this.stored.root, "headerFooter");
    const { differentFirst, differentOddEven, scaleWithDoc = "1" } = all?.attributes ?? {};
    const isEven = isTrue(differentOddEven) && page.number % 2 === 0;
    const which = page.isFirst && isTrue(differentFirst) ? "first" : isEven ? "even" : "odd";
    const code = unescapeText(textAt(all, which + edge) ?? "");
    const scale = isTrue(scaleWithDoc) ? page.scale : 1;
    const { frame } = page;
    for (const [section, { runs, hasPicture }] of this.#parse(code, page)) {
      const share = { L: 0, C: 0.5, R: 1 }[section];
      const topOf = (height: number): number => edge === "Header" ? frame.y : frame.y + frame.height - height;
      const picture = hasPicture && this.pictures.get(section + edge[0] + (which === "odd" ? "" : which.toUpperCase()));
      if (picture) {
        const [width, height] = [picture.width * scale, picture.height * scale];
        drawArt(painter, { x: frame.x + share * (frame.width - width), y: topOf(height), width, height }, picture.art);
      }
      if (runs.length === 0) continue;
      const scaled = runs.map(({ text, font }) => ({ text, font: { ...font, size: font!.size! * scale } }));
      const spans = this.typefaces.spansOf(scaled, this.stored.book.formats[0].font);
      const style = { font: spans[0].font, size: spans[0].size, align: ALIGNS[section] };
      const { height } = measureText(spans, { ...style, width: frame.width });
      painter.drawTextBox({ ...frame, y: topOf(height), height: Infinity }, spans, style);
    }
  }

  #parse(code: string, page: RunningPage): Map<Section, { runs: Run[]; hasPicture: boolean }> {
    const sections = new Map<Section, { runs: Run[]; hasPicture: boolean }>();
    const { name, family, size } = this.stored.book.formats[0].font;
    let font: Typeface = { name, family, size };
    let section: Section = "C";
    for (const [token] of code.matchAll(CODE)) {
      const letter = token[0] !== "&" ? "" : NAMED.get(token.slice(2, -1)) ?? token.slice(1);
      if (letter === "L" || letter === "C" || letter === "R") {
        section = letter;
        font = { name, family, size };
        continue;
      }
      const own = sections.get(section) ?? { runs: [], hasPicture: false };
      const text = letter === "" ? token : this.#field(letter, page);
      sections.set(section, own);
      own.hasPicture ||= letter === "G";
      if (text === undefined) font = { ...font, ...this.#change(letter, font) };
      else own.runs.push({ text, font });
    }
    return sections;
  }

  #field(code: string, { number, total }: RunningPage): string | undefined {
    if (code[0] === "P") return `${number + Number(code.slice(1))}`;
    const folder = paths().dirname(this.path);
    const { book } = this.stored;
    return {
      "&": "&",
      "N": `${total}`,
      "D": formatValue(serialOf(this.#now.getTime(), book.is1904), book.builtInFormats[14], book).text,
      "T": this.#now.toISOString().slice(11, 16),
      "A": this.stored.sheet.name,
      "F": paths().basename(this.path),
      "Z": folder === "." ? "" : `${folder}/`,
    }[code];
  }

  #change(code: string, font: Typeface): Partial<Typeface> | undefined {
    if (/^\d/.test(code)) return { size: clamp(Number(code), 1, 409) };
    if (code[0] === '"') {
      const [name, style = ""] = code.slice(1, -1).split(",");
      const { bodyFont, headingFont } = this.stored.book.theme;
      return {
        name: name === "-" ? bodyFont : name === "+" ? headingFont : name || font.name,
        bold: /bold|fett|gras|negr|vet|太字/i.test(style),
        italic: /itali|obli|[kc]ursi|corsivo|斜体/i.test(style),
      };
    }
    if (code.length > 1 && code[0] === "K") {
      const isThemed = /[-+]/.test(code);
      const attributes = isThemed
        ? { theme: code.slice(1, 3), tint: `${Number(code.slice(3)) / 100}` }
        : { rgb: code.slice(1) };
      return { color: this.stored.book.colorOf({ name: "color", attributes, children: [] }) };
    }
    const changes: Record<string, Partial<Typeface>> = {
      B: { bold: !font.bold },
      I: { italic: !font.italic },
      S: { strike: !font.strike },
      U: { underline: !font.underline && "single" },
      E: { underline: !font.underline && "double" },
      X: { script: font.script ? undefined : "super" },
      Y: { script: font.script ? undefined : "sub" },
    };
    return changes[code];
  }
}
