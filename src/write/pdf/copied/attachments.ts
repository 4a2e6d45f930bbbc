// The files that are attached to PDFs as a whole, such as an e-invoice's XML.
import { charactersOf, Dict, type Entry, Ref, resolve, withEntries } from "../../../pdf/file/objects.ts";
import { stringSyntax, textBytes } from "../../../pdf/file/syntax.ts";
import { textOf } from "../../../pdf/file/text-string.ts";
import { pairsOf } from "../../../pdf/file/trees.ts";
import { type Entries, verbatim } from "../objects.ts";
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

/** Gives the entries for the catalogue. */
export function copyAttachments(sources: readonly Source[], { store, settings }: Output): Entries {
  const names = new Set<string>();
  const keys = new Set<string>();
  const listed: { key: Uint8Array; reference: string }[] = [];
  const associated: string[] = [];
  for (const source of sources) {
    const all = attachmentsOf(source);
    const kept = source.isCropped || settings.pdfVersion === "a-1b"
      ? []
      : all.filter((item) => source.hasAllPages || !isOriginal(item));
    if (kept.length < all.length) source.lose(settings.pdfVersion === "a-1b" ? "archivedAttachments" : "attachments");
    for (const { specification, entry, key, isAssociated } of kept) {
      const name = nameOf(specification);
      const [stem, extension] = name.split(/(\.[^.]*)$/);
      const unique = uniqueName(stem, (other) => names.has(other), extension);
      names.add(unique);
      const isRenamed = unique !== name || (key !== undefined && keys.has(charactersOf(key)));
      if (key) keys.add(charactersOf(key));
      const renamed: Record<string, Entry> = unique === name ? {} : { F: textBytes(unique), UF: textBytes(unique) };
      // An annotation may refer to the very same object.
      const reference = unique === name && entry instanceof Ref
        ? source.copier.value(entry)
        : `${store.file.object(source.copier.value(withEntries(specification, renamed)))} 0 R`;
      if (key) listed.push({ key: isRenamed ? textBytes(unique) : key, reference });
      if (isAssociated) associated.push(reference);
    }
  }
  const pairs = listed.map(({ key, reference }) => `${stringSyntax(key)} ${reference}`);
  // Hexadecimal strings sort as their bytes do, but for the bracket that ends the shorter.
  pairs.sort((a, b) => a.replace(">", " ") < b.replace(">", " ") ? -1 : 1);
  return {
    Names: pairs.length > 0 ? { EmbeddedFiles: { Names: verbatim(`[${pairs.join(" ")}]`) } } : undefined,
    AF: associated.length > 0 ? associated.map(verbatim) : undefined,
  };
}

/** Those that also belong to a page that was left out are not among them. */
function attachmentsOf(source: Source): Attachment[] {
  const { catalog } = source.document;
  const found = new Map<number, Attachment>();
  const add = (entry: Entry): Attachment | undefined => {
    const specification = resolve(entry);
    const id = dataIdOf(specification);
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
      found.delete(dataIdOf(owned)!);
    }
  }
  return [...found.values()];
}

/** One that only names a file on some machine has none. */
function dataIdOf(specification: Entry): number | undefined {
  const files = specification instanceof Dict ? specification.dict("EF") : undefined;
  return (files?.stream("F") ?? files?.stream("UF"))?.id;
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
