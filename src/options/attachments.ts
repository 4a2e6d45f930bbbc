// Files that go inside a PDF, as callers give them.
import { checkChoice, checkKeys, checkText, optionError } from "../base/check.ts";
import { isBytes, type Source } from "../host/files.ts";

/** What an attachment is to its PDF: what that was made from, its data, another form of it, or an addition. */
export type Relationship = "source" | "data" | "alternative" | "supplement" | "unspecified";

/** A file to embed in a PDF. */
export interface Attachment {
  /** The name that it is saved by, with no folder. */
  readonly name: string;
  /** Its content. */
  readonly bytes: Uint8Array;
  /** Its media type. The default follows the name's suffix. */
  readonly type?: string;
  /** The default is "unspecified". */
  readonly relationship?: Relationship;
  /** What a reader shows beside its name. */
  readonly description?: string;
}

/** What goes inside a PDF besides its pages. */
export interface AttachmentOptions {
  /** Files to embed in a PDF: paths, file URLs, or their names and bytes. */
  readonly attachments?: readonly (string | URL | Attachment)[];
  /** Factur-X or ZUGFeRD XML, as text, bytes or a file. It makes the PDF an e-invoice, in PDF/A-3b. */
  readonly eInvoice?: Source;
}

export const RELATIONSHIPS: readonly Relationship[] = ["source", "data", "alternative", "supplement", "unspecified"];
/** As PDF/A-3 has it, and short enough for one of its names. */
export const MEDIA_TYPE = /^[-\w+.]{1,30}\/[-\w+.]{1,90}$/;

export const ATTACHMENT_CHECKS: Readonly<Record<keyof AttachmentOptions, (name: string, value: never) => unknown>> = {
  attachments(name, list: unknown[]): void {
    if (!Array.isArray(list)) throw optionError(name, list, "a list of paths, or of { name, bytes }");
    for (const item of list) if (!isFile(item)) checkAttachment(item as Attachment);
  },
  eInvoice(name, value): void {
    if (!isFile(value) && !isBytes(value)) throw optionError(name, value, "XML as text or bytes, a path or a file URL");
  },
};

/** Those that are read from files. */
export function attachedFiles({ attachments = [], eInvoice }: AttachmentOptions): (string | URL)[] {
  return [...attachments, isXmlText(eInvoice) ? undefined : eInvoice].filter(isFile);
}

export function isXmlText(source: unknown): source is `<${string}` {
  return typeof source === "string" && source.trimStart().startsWith("<");
}

function isFile(item: unknown): item is string | URL {
  return (typeof item === "string" && item !== "") || item instanceof URL;
}

function checkAttachment(attachment: Attachment): void {
  checkKeys("An attachment", attachment, ["name", "bytes", "type", "relationship", "description"]);
  const { name, bytes, type, relationship, description } = attachment;
  // Some readers save a file wherever its name leads.
  if (!/^(?!\.\.?$)[^/\\\p{Cc}]{1,255}$/u.test(checkText("An attachment's name", name))) {
    throw optionError("An attachment's name", name, "a file's name, with no folder");
  }
  if (!(bytes instanceof Uint8Array)) throw optionError("An attachment's bytes", bytes, "a Uint8Array");
  if (type !== undefined && !MEDIA_TYPE.test(type)) {
    throw optionError("An attachment's type", type, 'such as "text/csv"');
  }
  if (relationship !== undefined) checkChoice("An attachment's relationship", relationship, RELATIONSHIPS);
  if (description !== undefined) checkText("An attachment's description", description);
}
