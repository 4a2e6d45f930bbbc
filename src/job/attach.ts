// Reads what a job is to embed in its PDF, so that any fault in that comes before the first page.
import { utf8 } from "../base/bytes.ts";
import { refusal } from "../base/check.ts";
import { readSource, toPath } from "../host/files.ts";
import { paths } from "../host/paths.ts";
import { type Attachment, isXmlText } from "../options/attachments.ts";
import type { JobSettings } from "../options/format.ts";
import type { FormatName } from "../options/formats.ts";
import type { PrinterOptions } from "../options/printer.ts";

/** `format` is undefined if it is a program's own. */
export async function settingsForAttachments(
  { attachments: given = [], eInvoice: invoice, pdfVersion = invoice === undefined ? "1.7" : "a-3b" }: PrinterOptions,
  format: FormatName | undefined,
): Promise<Pick<JobSettings, "attachments" | "eInvoice" | "pdfVersion">> {
  const option = invoice === undefined ? "attachments" : "eInvoice";
  if (format !== undefined && format !== "pdf") {
    throw refusal(`The format ${format} cannot hold files. Write a PDF, or leave out ${option}.`);
  }
  if (invoice !== undefined && pdfVersion !== "a-3b") {
    throw refusal(`An e-invoice is PDF/A-3b, so its pdfVersion cannot be "${pdfVersion}". Leave pdfVersion out.`);
  }
  if (pdfVersion === "a-1b" || pdfVersion === "a-2b") {
    throw refusal(`Of the kinds of PDF/A, only PDF/A-3 takes any file as an attachment. Give pdfVersion "a-3b".`);
  }
  if (pdfVersion === "x-4") throw refusal("PDF/X takes no attachments. Leave them out, or give another pdfVersion.");
  const attachments: Attachment[] = [];
  for (const item of given) attachments.push(await attachmentOf(item));
  const names = attachments.map(({ name }) => name);
  const eInvoice = isXmlText(invoice)
    ? bytesOfXml(invoice)
    : invoice && await readSource(invoice, "e-invoice") || undefined;
  if (eInvoice) names.push((await import("../write/pdf/e-invoice.ts")).readInvoice(eInvoice).file.name);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) throw refusal(`Two attachments have the name ${JSON.stringify(twice)}. Rename one.`);
  return { attachments, eInvoice, pdfVersion };
}

async function attachmentOf(item: string | URL | Attachment): Promise<Attachment> {
  if (typeof item === "string" || item instanceof URL) {
    return { name: paths().basename(toPath(item)), bytes: await readSource(item, "attachment") };
  }
  return { ...item, bytes: await readSource(item.bytes, "attachment") };
}

/** Text has lost whatever encoding its first line names. */
function bytesOfXml(text: string): Uint8Array {
  return utf8(text.trimStart().replace(/^(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[^"']*/i, "$1UTF-8"));
}
