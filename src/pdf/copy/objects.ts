// Copies objects of one PDF into another, each only once, and never follows them back to the pages.
import { withoutMetadata } from "../../image/metadata.ts";
import { Dict, dictOf, type Entry, Ref, resolve, Stream } from "../file/objects.ts";
import { nameSyntax, numberSyntax, stringSyntax } from "../file/syntax.ts";
import type { PdfFile } from "../file/writer.ts";
import { filtersOf, unfilter } from "../filters/decode.ts";
import { Copied, type Scope, within } from "./resources.ts";

/** What decides how each kind of object is copied. */
export interface CopyRules {
  readonly keepsLayers: boolean;
  /** Writes a form, or a pattern's tile. */
  writeContent(stream: Stream, scope: Scope, number: number): void;
  /** Hears of an image that is copied as it is. `jpeg` is its file, if it is one. */
  onImage(image: Stream, jpeg: Uint8Array | undefined): void;
  /** What is written for a font. */
  fontEntries(dict: Dict, scope: Scope): Dict;
  /** For an image or a form that is in the tree of tags, what tells the copies for different pages apart. */
  tagScope(): number | undefined;
  /** The entries that put it there. */
  tagEntries(stream: Stream, number: number): string;
}

/** Keys that lead from a resource back to the page tree, to other files, or to versions of it that nobody sees. */
// deno-fmt-ignore
const LEFT_OUT = new Set([
  "Parent", "P", "StructParent", "StructParents", "PieceInfo", "Length", "Alternates", "OPI", "Ref",
]);
/** A stream's data could be in a file on the reader's machine. */
const EXTERNAL = ["F", "FFilter", "FDecodeParms"];
export const PACKING: readonly string[] = ["Filter", "DecodeParms", "DL", ...EXTERNAL];
/** The parts of a document that hold or name its pages. */
const DOCUMENT_TYPES = new Set(["Page", "Pages", "Catalog", "Annot", "StructTreeRoot", "StructElem", "Metadata"]);

export class ObjectCopier {
  /** The number in the copy of each object that has one. */
  readonly #numbers = new Map<number | string, number>();
  /** Objects that have a number, and are yet to be written. */
  readonly #waiting: (() => void)[] = [];

  constructor(readonly file: PdfFile, private readonly rules: CopyRules) {}

  /** The number of a dictionary, if it has been copied. */
  numberOf({ id }: Dict): number | undefined {
    return this.#numbers.get(id);
  }

  /** Writes all that has been referred to. */
  drain(): void {
    while (this.#waiting.length > 0) this.#waiting.pop()!();
  }

  syntaxOf(entry: Entry, scope: Scope): string {
    const value = resolve(entry);
    if (typeof value === "number") return numberSyntax(value);
    if (typeof value === "string") return nameSyntax(value);
    if (value instanceof Uint8Array) return stringSyntax(value);
    if (value === null || typeof value === "boolean") return `${value}`;
    if (value instanceof Copied) return `${value.objectNumber} 0 R`;
    if (value instanceof Dict && isOfDocument(value)) return "null";
    // A Type 3 font takes in the resources that its glyphs name, which may have the font itself.
    const standsAlone = value instanceof Stream || (value instanceof Dict && value.name("Subtype") === "Type3");
    if (entry instanceof Ref || standsAlone) return `${this.#refer(entry, value, scope)} 0 R`;
    return this.#bodyOf(value, scope);
  }

  entriesOf(dict: Dict, scope: Scope, without: readonly string[] = []): string {
    // In other dictionaries, such as those of resources, a key is any name that their writer chose.
    const isTyped = dict instanceof Stream || dict.name("Subtype") !== undefined;
    const isLeftOut = (key: string): boolean =>
      LEFT_OUT.has(key) || key === "Metadata" || (key === "AF" && dict instanceof Stream) ||
      (key === "OC" && !this.rules.keepsLayers);
    return [...dict.entries]
      .filter(([key, entry]) => entry !== null && !without.includes(key) && !(isTyped && isLeftOut(key)))
      .map(([key, entry]) => `${nameSyntax(key)} ${this.syntaxOf(entry, scope)}`)
      .join(" ");
  }

  /** A stream's filters, but for decryption, which has been done. */
  packingOf(stream: Stream, from = 0): string {
    const parameters = stream.list("DecodeParms");
    const kept = filtersOf(stream)
      .map((name, index) => ({ name, given: parameters[index] ?? null }))
      .filter(({ name }, index) => name !== "Crypt" && index >= from);
    const listOf = (items: Entry[]): Entry => items.length === 1 ? items[0] : items.some(Boolean) ? items : null;
    const Filter = listOf(kept.map(({ name }) => name));
    return this.entriesOf(dictOf({ Filter, DecodeParms: listOf(kept.map(({ given }) => given)) }), []);
  }

  /** Writes a stream that has no operators. */
  writeStream(stream: Stream, scope: Scope, number: number): void {
    const filters = filtersOf(stream);
    const jpeg = filters.at(-1) === "DCTDecode" ? unfilter(stream).bytes : undefined;
    if (stream.id !== 0 && stream.name("Subtype") === "Image") this.rules.onImage(stream, jpeg);
    const entries = [
      this.entriesOf(stream, scope, PACKING),
      this.packingOf(stream, jpeg ? filters.length - 1 : 0),
      this.rules.tagEntries(stream, number),
    ];
    this.file.stream(entries.join(" "), jpeg?.[0] === 0xff ? withoutMetadata(jpeg) : jpeg ?? stream.raw(), number);
  }

  #bodyOf(value: Dict | Entry[], scope: Scope): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.syntaxOf(item, scope)).join(" ")}]`;
    const isFont = value.name("Type") === "Font" || value.name("Subtype") === "Type3" || value.entries.has("ToUnicode");
    return `<<${this.entriesOf(isFont ? this.rules.fontEntries(value, scope) : value, scope)}>>`;
  }

  #refer(entry: Entry, value: Dict | Entry[], scope: Scope): number {
    const key = this.#keyOf(entry, value, scope);
    const known = key === undefined ? undefined : this.#numbers.get(key);
    if (known !== undefined) return known;
    const number = this.file.reserve();
    if (key !== undefined) this.#numbers.set(key, number);
    this.#waiting.push(() => {
      if (!(value instanceof Stream)) this.file.object(this.#bodyOf(value, scope), number);
      else if (hasContent(value)) this.rules.writeContent(value, within(scope, value), number);
      else this.writeStream(value, scope, number);
    });
    return number;
  }

  /** An object that is from no file has none. A form with no resources of its own differs by what draws it. */
  #keyOf(entry: Entry, value: Dict | Entry[], scope: Scope): number | string | undefined {
    if (Array.isArray(value)) return `array ${(entry as Ref).number}`;
    if (value.id === 0) return undefined;
    if (!(value instanceof Stream)) return value.id;
    const page = isTagged(value) ? this.rules.tagScope() : undefined;
    const leans = hasContent(value) && !value.dict("Resources");
    return leans || page !== undefined ? `${value.id} in ${leans && scope.at(-1)?.id} on ${page}` : value.id;
  }
}

export function isTagged(stream: Stream): boolean {
  return stream.entries.has("StructParents") || stream.entries.has("StructParent");
}

/** Writers leave out the type of a page or of an annotation. */
function isOfDocument(dict: Dict): boolean {
  const { entries } = dict;
  return DOCUMENT_TYPES.has(dict.name("Type") ?? "") || (entries.has("Parent") && entries.has("Contents")) ||
    (entries.has("Subtype") && dict.rect("Rect") !== undefined);
}

function hasContent(stream: Stream): boolean {
  const kind = stream.name("Subtype");
  return kind === "Form" || stream.number("PatternType") === 1 || (kind === undefined && stream.entries.has("BBox") &&
    !stream.entries.has("ShadingType"));
}
