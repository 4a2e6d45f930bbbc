// Copies pages of one PDF into another, each as a form. Only what a page uses goes with it, and each object only once.
import { InputError } from "../../errors.ts";
import type { Transform } from "../../geometry/transform.ts";
import { zlib } from "../../io/builtins.ts";
import { latin1 } from "../../io/streams.ts";
import { hasZeroedStretch, readJpegHeader } from "../../image/jpeg.ts";
import { annotationLayer } from "../annotations/layer.ts";
import { contentOf } from "../content/operations.ts";
import type { PdfDocument } from "../document.ts";
import { Dict, dictOf, type Entry, Ref, resolve, Stream } from "../file/objects.ts";
import { nameSyntax, numberSyntax, stringSyntax } from "../file/syntax.ts";
import type { PdfFile } from "../file/writer.ts";
import { filtersOf } from "../filters/decode.ts";
import type { PdfPage } from "../pages.ts";
import { type Problems, UNHEARD } from "../problems.ts";
import { editContent, UsedResources } from "./content.ts";

type Notes = Omit<Problems, "unsupported">;
/** The resources that a form may lean on, the nearest last. */
type Scope = readonly Dict[];

/** Keys that lead from a resource back to the page tree, or to parts of the document that are not copied. */
const LEFT_OUT = new Set(["Parent", "P", "StructParent", "StructParents", "PieceInfo", "Metadata", "OC", "Length"]);
const PACKING = ["Filter", "DecodeParms", "DL"];

export class Copier {
  /** The number in the copy of each object that has one. */
  readonly #numbers = new Map<number | string, number>();
  /** Objects that have a number, and are yet to be written. */
  readonly #waiting: (() => void)[] = [];
  #notes: Notes = UNHEARD;

  constructor(readonly document: PdfDocument, readonly file: PdfFile) {}

  /** Writes a page with its annotations, and gives the form's number. `matrix` starts from the page's coordinates. */
  page(page: PdfPage, matrix: Transform, notes: Notes, isGroup = true): number {
    this.#notes = notes;
    if (page.isMissing) notes.damaged("the page itself is missing");
    const { x, y, width, height } = page.box;
    const frame = { Type: "XObject", Subtype: "Form", BBox: [x, y, x + width, y + height] };
    const outer = { ...frame, Matrix: [...matrix.toArray()], Group: isGroup ? page.dict.get("Group") : null };
    const annotations = annotationLayer(this.document, page, notes);
    const body = this.file.reserve();
    this.#writeContent(dictOf(annotations ? frame : outer), page.dict, [page.resources], body);
    let form = body;
    if (annotations) {
      const forms = `/Resources <</XObject <</P ${body} 0 R /A ${this.#syntaxOf(annotations, [])}>>>>`;
      form = this.file.stream(`${this.#entriesOf(dictOf(outer), [])} ${forms}`, latin1("/P Do /A Do"));
    }
    this.#drain();
    return form;
  }

  /** A value in the copy's syntax. What it refers to is copied. */
  value(entry: Entry): string {
    const syntax = this.#syntaxOf(entry, []);
    this.#drain();
    return syntax;
  }

  #drain(): void {
    while (this.#waiting.length > 0) this.#waiting.pop()!();
  }

  #syntaxOf(entry: Entry, scope: Scope): string {
    const value = resolve(entry);
    if (typeof value === "number") return numberSyntax(value);
    if (typeof value === "string") return nameSyntax(value);
    if (value instanceof Uint8Array) return stringSyntax(value);
    if (value === null || typeof value === "boolean") return `${value}`;
    if (value instanceof Dict && ["Page", "Pages", "Catalog"].includes(value.name("Type") ?? "")) return "null";
    if (entry instanceof Ref || value instanceof Stream) return `${this.#numberOf(entry, value, scope)} 0 R`;
    return this.#bodyOf(value, scope);
  }

  #bodyOf(value: Dict | Entry[], scope: Scope): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.#syntaxOf(item, scope)).join(" ")}]`;
    return `<<${this.#entriesOf(value.name("Subtype") === "Type3" ? this.#trimType3(value, scope) : value, scope)}>>`;
  }

  #entriesOf(dict: Dict, scope: Scope, without: readonly string[] = []): string {
    // In other dictionaries, such as those of resources, a key is any name that their writer chose.
    const isTyped = dict instanceof Stream || dict.name("Subtype") !== undefined;
    return [...dict.entries]
      .filter(([key, entry]) => entry !== null && !without.includes(key) && !(isTyped && LEFT_OUT.has(key)))
      .map(([key, entry]) => `${nameSyntax(key)} ${this.#syntaxOf(entry, scope)}`)
      .join(" ");
  }

  #numberOf(entry: Entry, value: Dict | Entry[], scope: Scope): number {
    const key = keyOf(entry, value, scope);
    const known = key === undefined ? undefined : this.#numbers.get(key);
    if (known !== undefined) return known;
    const number = this.file.reserve();
    if (key !== undefined) this.#numbers.set(key, number);
    this.#waiting.push(() => {
      if (!(value instanceof Stream)) this.file.object(this.#bodyOf(value, scope), number);
      else if (hasContent(value)) this.#writeContent(value, value, within(scope, value), number);
      else this.#writeStream(value, scope, number);
    });
    return number;
  }

  #writeStream(stream: Stream, scope: Scope, number: number): void {
    const data = stream.raw();
    if (filtersOf(stream)[0] === "DCTDecode" && !isWholeJpeg(data)) this.#notes.damaged("an image is not whole");
    const entries = `${this.#entriesOf(stream, scope, PACKING)} ${this.#entriesOf(packingOf(stream), scope)}`;
    this.file.stream(entries, data, number);
  }

  /** `owner` is a form, a pattern or a page, and `dict` has the entries for its copy. */
  #writeContent(dict: Dict, owner: Dict, scope: Scope, number: number): void {
    let isWhole = true;
    const content = contentOf(owner, {
      damaged: (what): void => {
        isWhole = false;
        this.#notes.damaged(what);
      },
    });
    const used = new UsedResources(scope);
    const edited = editContent(this.document, content, used, this.#notes);
    const sources = owner instanceof Stream ? [owner] : owner.list("Contents");
    const source = isWhole && edited === content && sources.length === 1 ? sources[0] as Stream : undefined;
    const isAsItIs = source !== undefined && filtersOf(source).length > 0;
    const entries = [
      this.#entriesOf(dict, scope, [...PACKING, "Resources"]),
      `/Resources ${this.#syntaxOf(used.dict, scope)}`,
      isAsItIs ? this.#entriesOf(packingOf(source), scope) : "/Filter /FlateDecode",
    ];
    this.file.stream(entries.join(" "), isAsItIs ? source.raw() : zlib().deflateSync(edited), number);
  }

  /** A Type 3 font often shares the resources of every page. */
  #trimType3(font: Dict, scope: Scope): Dict {
    const used = new UsedResources(within(scope, font));
    for (const entry of font.dict("CharProcs")?.entries.values() ?? []) {
      const glyph = resolve(entry);
      if (glyph instanceof Stream) editContent(this.document, contentOf(glyph, UNHEARD), used, UNHEARD);
    }
    return new Dict(new Map(font.entries).set("Resources", used.dict));
  }
}

function hasContent(stream: Stream): boolean {
  const kind = stream.name("Subtype");
  return kind === "Form" || stream.number("PatternType") === 1 || (kind === undefined && stream.entries.has("BBox") &&
    !stream.entries.has("ShadingType"));
}

function within(scope: Scope, owner: Dict): Scope {
  const resources = owner.dict("Resources");
  return resources ? [...scope, resources] : scope;
}

/** An object that is from no file has none. A form with no resources of its own differs by what draws it. */
function keyOf(entry: Entry, value: Dict | Entry[], scope: Scope): number | string | undefined {
  if (Array.isArray(value)) return `array ${(entry as Ref).number}`;
  if (value.id === 0) return undefined;
  const leans = value instanceof Stream && hasContent(value) && !value.dict("Resources");
  return leans ? `${value.id} in ${scope.at(-1)?.id}` : value.id;
}

/** A stream's filters, but for decryption, which has been done. */
function packingOf(stream: Stream): Dict {
  const parameters = stream.list("DecodeParms");
  const kept = filtersOf(stream)
    .map((name, index) => ({ name, given: parameters[index] ?? null }))
    .filter(({ name }) => name !== "Crypt");
  const listOf = (items: Entry[]): Entry => items.length === 1 ? items[0] : items.some(Boolean) ? items : null;
  return dictOf({ Filter: listOf(kept.map(({ name }) => name)), DecodeParms: listOf(kept.map(({ given }) => given)) });
}

function isWholeJpeg(bytes: Uint8Array): boolean {
  try {
    return readJpegHeader(bytes, "").jpeg!.isComplete && !hasZeroedStretch(bytes);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
