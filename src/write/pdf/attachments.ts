// The files that a PDF holds as a whole: the job's own, an e-invoice's XML, and those of the PDFs that it takes in.
import { latin1Text } from "../../base/bytes.ts";
import type { Attachment } from "../../options/attachments.ts";
import { nameSyntax, stringSyntax, textBytes } from "../../pdf/file/syntax.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

export interface EmbeddedFile extends Attachment {
  /** When it was last changed, as PDF writes a date. */
  readonly date?: string;
}

const OFFICE = "application/vnd.openxmlformats-officedocument";
// deno-fmt-ignore
const TYPES = new Map(Object.entries({
  csv: "text/csv", docx: `${OFFICE}.wordprocessingml.document`, htm: "text/html", html: "text/html", jpeg: "image/jpeg",
  jpg: "image/jpeg", json: "application/json", md: "text/markdown", ods: "application/vnd.oasis.opendocument.spreadsheet",
  odt: "application/vnd.oasis.opendocument.text", pdf: "application/pdf", png: "image/png", svg: "image/svg+xml",
  txt: "text/plain", xlsx: `${OFFICE}.spreadsheetml.sheet`, xml: "text/xml", zip: "application/zip",
}));

export class Attachments {
  /** The descriptions that make the file an e-invoice, if it is one. */
  invoiceMetadata: readonly string[] | undefined;
  readonly names = new Set<string>();
  /** What the tree of names refers to, by the bytes of its keys. */
  readonly #listed = new Map<string, { readonly key: Uint8Array; readonly reference: string }>();
  readonly #associated: string[] = [];

  constructor(private readonly store: ObjectStore) {}

  hasKey(key: Uint8Array): boolean {
    return this.#listed.has(latin1Text(key));
  }

  /** @throws {InputError} If it is no invoice. */
  async addInvoice(xml: Uint8Array): Promise<void> {
    const { file, metadata } = (await import("./e-invoice.ts")).readInvoice(xml);
    this.invoiceMetadata = metadata;
    this.add(file);
  }

  add({ name, bytes, type, relationship = "unspecified", description, date }: EmbeddedFile): void {
    const { store } = this;
    const text = (value: string): Entries[string] =>
      verbatim(stringSyntax(textBytes(value.slice(0, store.standard.maxText))));
    const mediaType = type ?? TYPES.get(name.split(".").at(-1)!.toLowerCase()) ?? "application/octet-stream";
    const Params = { Size: bytes.length, ModDate: date && text(date) };
    const data = ref(store.stream({ Type: "EmbeddedFile", Subtype: verbatim(nameSyntax(mediaType)), Params }, bytes));
    const id = store.add({
      Type: "Filespec",
      // Old readers take this one for a path, in the system's own encoding.
      F: text(name.replace(/[^ -~]/gu, "_")),
      UF: verbatim(textString(name)),
      Desc: description && text(description) || undefined,
      AFRelationship: relationship[0].toUpperCase() + relationship.slice(1),
      EF: { F: data, UF: data },
    });
    this.list(name, `${id} 0 R`, textBytes(name), true);
  }

  /** For a file that has been written. With no `key`, it is not in the tree of names. */
  list(name: string, reference: string, key: Uint8Array | undefined, isAssociated: boolean): void {
    this.names.add(name);
    if (key) this.#listed.set(latin1Text(key), { key, reference });
    if (isAssociated) this.#associated.push(reference);
  }

  /** Gives the entries for the catalogue. */
  finish(): Entries {
    const sorted = [...this.#listed].sort(([a], [b]) => a < b ? -1 : 1);
    const pairs = sorted.map(([, { key, reference }]) => `${stringSyntax(key)} ${reference}`);
    return {
      Names: pairs.length > 0 ? { EmbeddedFiles: { Names: verbatim(`[${pairs.join(" ")}]`) } } : undefined,
      AF: this.#associated.length > 0 ? this.#associated.map(verbatim) : undefined,
    };
  }
}
