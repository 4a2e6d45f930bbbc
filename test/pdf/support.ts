// Writes small PDFs by hand, so that a test shows all that is in its file.
import { Buffer } from "node:buffer";
import { openDocument } from "../../src/pdf/embedded.ts";

/** A string stands for its Latin-1 bytes. */
export type Body = string | Uint8Array;

const bytesOf = (body: Body) => typeof body === "string" ? Buffer.from(body, "latin1") : body;

/** The objects are numbered from 1, and the first is the catalog. */
export function pdfOf(objects: Body[], trailer = ""): Uint8Array {
  const parts = [bytesOf("%PDF-1.7\n")];
  let length = parts[0].length;
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, body] of objects.entries()) {
    const object = Buffer.concat([`${index + 1} 0 obj\n`, body, "\nendobj\n"].map(bytesOf));
    table += `${String(length).padStart(10, "0")} 00000 n \n`;
    parts.push(object);
    length += object.length;
  }
  table += `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${length}\n%%EOF\n`;
  return new Uint8Array(Buffer.concat([...parts, bytesOf(table)]));
}

export function stream(data: Body, entries = ""): Uint8Array {
  return Buffer.concat([`<<${entries}/Length ${data.length}>>\nstream\n`, data, "\nendstream"].map(bytesOf));
}

export interface PageParts {
  /** More entries of the page, its resources, its fonts and the catalog. */
  page?: string;
  resources?: string;
  fonts?: string;
  catalog?: string;
  /** Numbered from 5. */
  objects?: Body[];
}

/** A page of 300 by 200 points, on which /F is Helvetica. */
export function onePage(content: Body, parts: PageParts = {}): Uint8Array {
  const { page = "", resources = "", fonts = "", catalog = "", objects = [] } = parts;
  const font = `/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>${fonts}>>`;
  return pdfOf([
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 300 200]>>",
    `<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<${font}${resources}>>${page}>>`,
    stream(content),
    ...objects,
  ]);
}

export function open(content: Uint8Array, password?: string) {
  return openDocument({ content, password, annotations: "printable" });
}

/** Keeps all that it hears. */
export function listener() {
  const heard: string[] = [];
  return {
    heard,
    damaged: (what: string) => void heard.push(`damaged: ${what}`),
    unsupported: (feature: string) => void heard.push(`unsupported: ${feature}`),
    warn: (code: string, message: string) => void heard.push(`${code}: ${message}`),
  };
}
