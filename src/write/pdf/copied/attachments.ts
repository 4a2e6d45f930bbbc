// The files that are attached to PDFs as a whole, such as an e-invoice's XML.
import { Dict, type Entry, Ref, resolve, type Stream, withEntries } from "../../../pdf/file/objects.ts";
import { textBytes } from "../../../pdf/file/syntax.ts";
import { textOf } from "../../../pdf/file/text-string.ts";
import { pairsOf } from "../../../pdf/file/trees.ts";
import { InputError } from "../../../base/errors.ts";
import { MEDIA_TYPE, RELATIONSHIPS } from "../../../options/attachments.ts";
import { decodeStream } from "../../../pdf/filters/decode.ts";
import type { Attachments } from "../attachments.ts";
import { nonconformity } from "../standard.ts";
import type { Output, Source } from "./source.ts";
import { uniqueName } from "./unique-name.ts";

interface Attachment {
  readonly specification: Dict;
  readonly entry: Entry;
  /** Its key in the tree of attachments, if it is there. */
  key?: Uint8Array;
  /** Whether the catalogue says that it belongs to the document. */
  isAssociated?: boolean;
}

/** What an e-invoice's XML is called. */
const INVOICE_NAME = /^(factur-x|zugferd-invoice|xrechnung)\.xml$/i;

export async function copyAttachments(sources: readonly Source[], output: Output): Promise<void> {
  const { archivalPart, isForPress } = output.store.standard;
  for (const source of sources) {
    const all = attachmentsOf(source);
    const isBarred = archivalPart === 1 || archivalPart === 2 || isForPress;
    const invoice = all.map(({ specification }) => nameOf(specification)).find((name) => INVOICE_NAME.test(name));
    if (isBarred && invoice && !source.isCropped) {
      const cause = `the PDF ${source.document.access.name} is an e-invoice, and would lose its ${invoice}`;
      throw nonconformity(output.store.standard, cause, 'Give pdfVersion "a-3b".');
    }
    const kept = source.isCropped || isBarred ? [] : all.filter((item) => source.hasAllPages || !isOriginal(item));
    if (kept.length < all.length) source.lose(isBarred ? "archivedAttachments" : "attachments");
    for (const attachment of kept) {
      if (archivalPart) await rewrite(attachment.specification, source, output);
      else copy(attachment, source, output);
    }
  }
}

function copy(
  { specification, entry, key, isAssociated = false }: Attachment,
  { copier }: Source,
  { store, attachments }: Output,
): void {
  const name = nameOf(specification);
  const unique = freeName(name, attachments);
  const isRenamed = unique !== name || (key !== undefined && attachments.hasKey(key));
  const renamed: Record<string, Entry> = unique === name ? {} : { F: textBytes(unique), UF: textBytes(unique) };
  // An annotation may refer to the very same object.
  const reference = unique === name && entry instanceof Ref
    ? copier.value(entry)
    : `${store.file.object(copier.value(withEntries(specification, renamed)))} 0 R`;
  attachments.list(unique, reference, key && isRenamed ? textBytes(unique) : key, isAssociated);
}

/** PDF/A-3 asks more of an attachment than most writers give, so it is written anew. An e-invoice stays one. */
async function rewrite(specification: Dict, source: Source, { settings, attachments }: Output): Promise<void> {
  const name = nameOf(specification).split(/[/\\]/).at(-1)!.slice(-255) || "attachment";
  const stream = dataOf(specification)!;
  const bytes = decodeStream(stream, { damaged: () => source.lose("damagedAttachment") }).slice();
  if (INVOICE_NAME.test(name) && settings.eInvoice) return source.lose("invoice");
  if (INVOICE_NAME.test(name) && !attachments.invoiceMetadata && !attachments.names.has(name)) {
    try {
      return await attachments.addInvoice(bytes);
    } catch (error) {
      // It has only the name of one.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const stated = specification.name("AFRelationship")?.toLowerCase();
  attachments.add({
    name: freeName(name, attachments),
    bytes,
    type: MEDIA_TYPE.exec(stream.name("Subtype") ?? "")?.[0],
    relationship: RELATIONSHIPS.find((known) => known === stated),
    description: textOf(specification.get("Desc")),
    date: /^D:\d{14}.{0,7}$/.exec(textOf(stream.dict("Params")?.get("ModDate") ?? null))?.[0],
  });
}

function freeName(name: string, { names }: Attachments): string {
  const [stem, extension] = name.split(/(\.[^.]*)$/);
  return uniqueName(stem, (other) => names.has(other), extension);
}

/** Those that also belong to a page that was left out are not among them. */
function attachmentsOf(source: Source): Attachment[] {
  const { catalog } = source.document;
  const found = new Map<number, Attachment>();
  const add = (entry: Entry): Attachment | undefined => {
    const specification = resolve(entry);
    const id = dataOf(specification)?.id;
    if (id !== undefined && !found.has(id)) found.set(id, { specification: specification as Dict, entry });
    return found.get(id!);
  };
  for (const [key, entry] of pairsOf(catalog.dict("Names")?.get("EmbeddedFiles") ?? null, "Names")) {
    const attachment = add(entry);
    if (attachment && key instanceof Uint8Array) attachment.key ??= key;
  }
  for (const attachment of catalog.list("AF").map(add)) if (attachment) attachment.isAssociated = true;
  const { pages } = source.document;
  for (let index = 0; index < pages.count && found.size > 0; index++) {
    if (source.printed.has(index)) continue;
    const { dict } = pages.page(index);
    const annotations = dict.list("Annots").filter((item) => item instanceof Dict);
    for (const owned of [dict, ...annotations].flatMap((owner) => [...owner.list("AF"), owner.get("FS")])) {
      found.delete(dataOf(owned)?.id ?? -1);
    }
  }
  return [...found.values()];
}

/** One that only names a file on some machine has none. */
function dataOf(specification: Entry): Stream | undefined {
  const files = specification instanceof Dict ? specification.dict("EF") : undefined;
  return files?.stream("F") ?? files?.stream("UF");
}

function nameOf(specification: Dict): string {
  return textOf(specification.get("UF") ?? specification.get("F"));
}

/** The document that the PDF was made from has all its pages. An e-invoice's XML may call itself the source too. */
function isOriginal({ specification }: Attachment): boolean {
  const name = nameOf(specification);
  return /^Original\.o[dt][tspg]$/.test(name) ||
    (specification.name("AFRelationship") === "Source" && !/\.xml$/i.test(name));
}
