// Copies the pages of other PDFs in as forms, so that they stay vectors and their text stays text.
// By its bare name a bundler would take the ES build, which has no default export.
import pdfLib from "pdf-lib/cjs/index.js";
import type { PDFContext, PDFDocument, PDFObject, PDFPage, PDFRawStream } from "pdf-lib";
import { intersect, isEmpty, type Size } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import { joinBytes, latin1 } from "../../io/streams.ts";
import { preparePdf } from "../../raster/pdfium/prepare.ts";
import type { EmbeddedDocument } from "../../record/recording.ts";
import { edgesOf } from "./content.ts";
import { verbatim } from "./objects.ts";
import type { ObjectStore, Painted } from "./store.ts";

/** Keys that lead from a resource back to the page tree, or to parts of the document that are not copied. */
const LEFT_OUT = new Set(["/Parent", "/P", "/StructParent", "/StructParents", "/PieceInfo", "/Metadata"]);

interface Source {
  readonly digest: string;
  readonly document: PDFDocument;
}

export class EmbeddedPages {
  readonly #store: ObjectStore;
  /** Our number for each object and each page that has been copied. */
  readonly #copied = new Map<string, number>();
  #source: Source | undefined;

  constructor(store: ObjectStore) {
    this.#store = store;
  }

  /** A form that shows the page between the origin and `size`, with y growing downward. */
  async add({ digest, bytes }: EmbeddedDocument, index: number, size: Size): Promise<Painted> {
    const key = `${digest} page ${index} ${size.width} ${size.height}`;
    if (!this.#copied.has(key)) {
      if (this.#source?.digest !== digest) {
        // PDFium mends what pdf-lib would stumble on.
        const mended = preparePdf(bytes, "in the page", undefined, true).bytes;
        const options = { updateMetadata: false, ignoreEncryption: true, parseSpeed: 5000 };
        this.#source = { digest, document: await pdfLib.PDFDocument.load(mended, options) };
      }
      this.#copied.set(key, this.#addForm(this.#source.document.getPage(index), size));
    }
    return { id: this.#copied.get(key)!, hasColor: true };
  }

  #addForm(page: PDFPage, size: Size): number {
    const { node } = page,
      media = positive(page.getMediaBox()),
      cropped = intersect(media, positive(page.getCropBox()));
    const box = isEmpty(cropped) ? media : cropped;
    const upright = Transform.identity.rotate(Math.round(page.getRotation().angle / 90) * 90).scale(1, -1);
    const matrix = Transform.between(upright.mapRect(box), { x: 0, y: 0, ...size }).multiply(upright);
    const contents = node.Contents(), parts = contents instanceof pdfLib.PDFArray ? contents.asArray() : [contents];
    const streams = parts.map((part) => node.context.lookup(part)).filter((part) =>
      part instanceof pdfLib.PDFRawStream
    );
    const waiting: (() => void)[] = [], group = node.get(pdfLib.PDFName.of("Group")), resources = node.Resources();
    const entries = {
      Subtype: "Form",
      BBox: edgesOf(box),
      Matrix: verbatim(`[${matrix.toArray().map((value) => value.toFixed(6)).join(" ")}]`),
      Resources: verbatim(resources ? this.#syntaxOf(resources, node.context, waiting) : "<<>>"),
      Group: group && verbatim(this.#syntaxOf(group, node.context, waiting)),
    };
    while (waiting.length > 0) waiting.pop()!();
    return this.#store.stream(entries, joinBytes(streams.flatMap((stream) => [decode(stream), latin1("\n")])));
  }

  /** An object with our numbers in its references. What they refer to is left in `waiting`, to be written once. */
  #syntaxOf(object: PDFObject, context: PDFContext, waiting: (() => void)[]): string {
    const inner = (value: PDFObject): string => this.#syntaxOf(value, context, waiting);
    if (object instanceof pdfLib.PDFArray) return `[${object.asArray().map(inner).join(" ")}]`;
    if (object instanceof pdfLib.PDFDict) {
      const kept = object.entries().filter(([name]) =>
        !(LEFT_OUT.has(`${name}`) && object.has(pdfLib.PDFName.of("Subtype")))
      );
      return `<<${kept.map(([name, value]) => `${name} ${inner(value)}`).join(" ")}>>`;
    }
    if (!(object instanceof pdfLib.PDFRef)) return `${object}`;
    const key = `${this.#source!.digest} ${object}`, target = context.lookup(object);
    if (!target || target instanceof pdfLib.PDFPageLeaf || target instanceof pdfLib.PDFPageTree) return "null";
    if (!this.#copied.has(key)) {
      const id = this.#store.file.reserve();
      this.#copied.set(key, id);
      waiting.push(() => {
        if (!(target instanceof pdfLib.PDFRawStream)) return this.#store.file.object(inner(target), id);
        target.dict.delete(pdfLib.PDFName.Length);
        this.#store.file.stream(inner(target.dict).slice(2, -2), target.contents, id);
      });
    }
    return `${this.#copied.get(key)} 0 R`;
  }
}

function decode(stream: PDFRawStream): Uint8Array {
  return pdfLib.decodePDFRawStream(stream).decode();
}

function positive({ x, y, width, height }: Size & { x: number; y: number }): Size & { x: number; y: number } {
  return Transform.identity.mapRect({ x, y, width, height });
}
