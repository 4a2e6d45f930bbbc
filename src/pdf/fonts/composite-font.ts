// Type 0 fonts, whose codes of one or more bytes lead through a CMap to CIDs.
import { charactersOf, Dict, resolve, type Value } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import type { Problems } from "../problems.ts";
import { CMap } from "./cmap.ts";
import { nameOfText } from "./glyph-names.ts";
import {
  embeddedProgram,
  fontNameOf,
  type PdfFont,
  type PdfGlyph,
  type StandInMaker,
  unicodeMapOf,
} from "./pdf-font.ts";
import { type Drawing, type FontProgram, NO_DRAWING } from "./programs/program.ts";
import type { StandIn } from "./stand-ins.ts";
import { firstAtLeast } from "../../text/cmap.ts";

/** The metrics of some CIDs: the same for all, or a list with those of each in turn. */
interface MetricRange {
  readonly first: number;
  readonly last: number;
  readonly values: readonly Value[];
  readonly isShared: boolean;
}

interface Metrics {
  readonly ranges: readonly MetricRange[];
  /** Whether each range starts after the one before it, as in nearly all fonts. Else the last that has a CID holds. */
  readonly isInOrder: boolean;
}

/** Adobe's collections of characters, with the names of their CMaps. */
const COLLECTIONS = [
  { ordering: "GB1", language: "zh-Hans", cmaps: /GB/ },
  { ordering: "CNS1", language: "zh-Hant", cmaps: /CNS|B5/ },
  { ordering: "Korea1", language: "ko", cmaps: /^KSC|^UniKS/ },
  { ordering: "Japan1", language: "ja", cmaps: /JIS|RKSJ|^(EUC-)?[HV]$/ },
] as const;
/** In thousandths: the height of a glyph's vertical origin, and its advance. */
const DEFAULT_VERTICAL = [880, -1000];
const SPACE = 32;

export class CompositeFont implements PdfFont {
  readonly name: string;
  readonly isVertical: boolean;
  readonly #descendant: Dict;
  readonly #cmap: CMap;
  readonly #program: FontProgram | undefined;
  readonly #standIn: StandIn | undefined;
  /** Two bytes for each CID. */
  readonly #glyphMap: Uint8Array | undefined;
  readonly #widths: Metrics;
  readonly #heights: Metrics;
  /** By code and length. */
  readonly #glyphs = new Map<number, PdfGlyph>();
  readonly #unicodeOf: (code: number) => string | undefined;
  readonly #collection: typeof COLLECTIONS[number] | undefined;
  /** From the collection's CIDs. */
  #texts: CMap | undefined;

  constructor(dict: Dict, problems: Problems, standInFor: StandInMaker) {
    const descendant = dict.list("DescendantFonts").find((font) => font instanceof Dict) ?? new Dict();
    const descriptor = descendant.dict("FontDescriptor") ?? new Dict();
    const glyphMap = descendant.stream("CIDToGIDMap");
    this.name = fontNameOf(descendant) || fontNameOf(dict);
    this.#descendant = descendant;
    this.#cmap = new CMap(dict.get("Encoding") ?? "Identity-H", problems);
    this.isVertical = this.#cmap.isVertical;
    this.#glyphMap = glyphMap && decodeStream(glyphMap, problems, "a font's map of glyphs");
    this.#widths = readMetrics(descendant.array("W") ?? [], 1);
    this.#heights = readMetrics(descendant.array("W2") ?? [], 3);
    this.#unicodeOf = unicodeMapOf(dict);
    this.#collection = collectionOf(descendant, dict.name("Encoding") ?? "");
    if (this.#cmap.unknown) problems.damaged(`the font ${JSON.stringify(this.name)} lacks its encoding`);
    this.#program = embeddedProgram(descriptor, this.name, problems);
    if (this.#program) return;
    this.#standIn = standInFor(this.name, descriptor, this.#collection?.language);
    this.#standIn.confess(problems);
  }

  get codeLength(): number {
    return this.#cmap.codeLength;
  }

  lengthAt(string: Uint8Array, at: number): number {
    return this.#cmap.lengthAt(string, at);
  }

  glyphOf(code: number, length: number): PdfGlyph {
    const key = code * 4 + length - 1;
    if (!this.#glyphs.has(key)) this.#glyphs.set(key, this.#glyphOf(code, length));
    return this.#glyphs.get(key)!;
  }

  draw(glyph: PdfGlyph): Drawing | undefined {
    const { id, width } = glyph;
    const map = this.#glyphMap;
    const mapped = map ? map[2 * id] << 8 | map[2 * id + 1] : id;
    const program = this.#program;
    if (program) return program.draw(program.glyphOfCid?.(mapped) ?? this.#glyphByText(program, glyph) ?? mapped);
    const standIn = this.#standIn!;
    const text = this.#textOfCid(id) ?? this.#unicodeOf(glyph.code);
    if (id === 0 || text?.trim() === "") return NO_DRAWING;
    if (text && this.#collection) return standIn.drawEastAsian(text, width, this.isVertical);
    if (text) return standIn.draw(nameOfText(ligatureOf(text)), width);
    return standIn.installed?.draw(mapped) ?? standIn.drawByIndex(mapped, width);
  }

  textOf({ code, id }: PdfGlyph): string {
    return this.#unicodeOf(code) ?? this.#textOfCid(id) ?? "";
  }

  /** Without what chooses among a character's forms. */
  #textOfCid(cid: number): string | undefined {
    if (!this.#collection) return undefined;
    this.#texts ??= new CMap(`Adobe-${this.#collection.ordering}-UCS2`);
    return this.#texts.textOf(cid)?.replace(/\p{Variation_Selector}|\ufffd/gu, "") || undefined;
  }

  /** A whole TrueType font under one of Adobe's CMaps has its glyphs in an order of its own. */
  #glyphByText(program: FontProgram, { id }: PdfGlyph): number | undefined {
    if (!this.#cmap.isPredefined || this.#descendant.get("CIDToGIDMap") !== null) return undefined;
    return program.maps?.unicode?.(this.#textOfCid(id)?.codePointAt(0) ?? 0) || undefined;
  }

  #glyphOf(code: number, length: number): PdfGlyph {
    const id = this.#cmap.cidOf(code, length);
    const [width] = metricsOf(this.#widths, id, 1) ?? [this.#descendant.number("DW") ?? 1000];
    const glyph = { code, length, id, width: width / 1000, isWordSpace: code === SPACE && length === 1 };
    if (!this.isVertical) return glyph;
    const [defaultY = DEFAULT_VERTICAL[0], defaultAdvance = DEFAULT_VERTICAL[1]] = this.#descendant.numbers("DW2") ??
      [];
    const [advance, x, y] = metricsOf(this.#heights, id, 3) ?? [defaultAdvance, width / 2, defaultY];
    return { ...glyph, vertical: { advance: advance / 1000, x: x / 1000, y: y / 1000 } };
  }
}

function collectionOf(descendant: Dict, encoding: string): typeof COLLECTIONS[number] | undefined {
  const stated = charactersOf(descendant.dict("CIDSystemInfo")?.string("Ordering") ?? new Uint8Array());
  return COLLECTIONS.find(({ cmaps }) => cmaps.test(encoding)) ??
    COLLECTIONS.find(({ ordering }) => stated.startsWith(ordering));
}

function ligatureOf(text: string): string {
  return [..."ﬀﬁﬂﬃﬄ"].find((ligature) => ligature.normalize("NFKC") === text) ?? text;
}

/** Each CID has `count` numbers. */
function readMetrics(items: readonly Value[], count: number): Metrics {
  const ranges: MetricRange[] = [];
  for (let at = 0; at + 1 < items.length;) {
    const first = Number(items[at]);
    const next = items[at + 1];
    if (Array.isArray(next)) {
      ranges.push({ first, last: first + next.length / count - 1, values: next.map(resolve), isShared: false });
      at += 2;
    } else {
      ranges.push({ first, last: Number(next), values: items.slice(at + 2, at + 2 + count), isShared: true });
      at += 2 + count;
    }
  }
  const isInOrder = ranges.every(({ first, last }, at) => first <= last && (at === 0 || first > ranges[at - 1].last));
  return { ranges, isInOrder };
}

function metricsOf({ ranges, isInOrder }: Metrics, cid: number, count: number): number[] | undefined {
  const range = isInOrder
    ? ranges[firstAtLeast(ranges.length, (at) => ranges[at].last, cid)]
    : ranges.findLast(({ first, last }) => cid >= first && cid <= last);
  if (!range || cid < range.first || cid > range.last) return undefined;
  const start = range.isShared ? 0 : (cid - range.first) * count;
  const numbers = range.values.slice(start, start + count).filter((value) => typeof value === "number");
  return numbers.length === count ? numbers : undefined;
}
