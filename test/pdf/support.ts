// Writes small PDFs by hand, so that a test shows all that is in its file.
import { Buffer } from "node:buffer";
import { printFiles, type PrintFilesOptions } from "platen";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";
import { toolText } from "../support/tools.ts";

const HELVETICA = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";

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
  /** More entries of the page, its resources, its fonts, the catalog and the trailer. */
  page?: string;
  resources?: string;
  fonts?: string;
  catalog?: string;
  trailer?: string;
  /** Numbered from 5. */
  objects?: Body[];
}

/** A page of 300 by 200 points, on which /F is Helvetica. */
export function onePage(content: Body, parts: PageParts = {}): Uint8Array {
  const { page = "", resources = "", fonts = "", catalog = "", objects = [] } = parts;
  const font = `/Font<</F${HELVETICA}${fonts}>>`;
  return pdfOf([
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 300 200]>>",
    `<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<${font}${resources}>>${page}>>`,
    stream(content),
    ...objects,
  ], parts.trailer);
}

/** Pages of 300 by 200 points. Page n, from 0, is object 3 + 2n, and `objects` follow the last page's content. */
export function manyPages(pages: { content: Body; page?: string }[], parts: PageParts = {}): Uint8Array {
  const { resources = "", catalog = "", objects = [] } = parts;
  const kids = pages.map((_, index) => `${3 + 2 * index} 0 R`).join(" ");
  const shared = `/MediaBox[0 0 300 200]/Resources<</Font<</F${HELVETICA}>>${resources}>>`;
  return pdfOf([
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    `<</Type/Pages/Kids[${kids}]/Count ${pages.length}${shared}>>`,
    ...pages.flatMap(({ content, page = "" }, index) => [
      `<</Type/Page/Parent 2 0 R/Contents ${4 + 2 * index} 0 R${page}>>`,
      stream(content),
    ]),
    ...objects,
  ], parts.trailer);
}

export function form(content: Body, entries = ""): Uint8Array {
  return stream(content, `/Type/XObject/Subtype/Form/BBox[0 0 300 200]${entries}`);
}

export function image(data: Body, width: number, height: number, entries: string): Uint8Array {
  return stream(data, `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}${entries}`);
}

export function words(text: string, y = 100): string {
  return `BT /F 24 Tf 20 ${y} Td (${text}) Tj ET `;
}

/** The first page, at a pixel a point. `at` takes the PDF's own coordinates. */
export async function draw(pdf: Uint8Array, options: PrintFilesOptions = {}) {
  const { bytes, warnings, fallbacks } = await printFiles(pdf, {
    format: "png",
    resolution: 72,
    pages: "1",
    ...options,
  });
  const { data, width, height } = await pixelsOf(bytes!);
  const at = (x: number, y: number) => [...data.subarray(3 * ((height - 1 - y) * width + x)).subarray(0, 3)];
  return { data, width, height, at, warnings, fallbacks, codes: warnings.map(({ code }) => code) };
}

/** Runs a tool on a document. The file's path takes the place of "%" among its arguments. */
export function readWith(document: Uint8Array, program: string, ...args: string[]): Promise<string> {
  return inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in`, document);
    return toolText(program, args.map((arg) => arg === "%" ? `${folder}/in` : arg));
  });
}

export async function wordsIn(pdf: Uint8Array): Promise<string[]> {
  return (await readWith(pdf, "pdftotext", "-raw", "%", "-")).split(/\s+/).filter(Boolean);
}

/** Every object of a file, those that nothing refers to included, with its streams unpacked. */
export function everythingIn(pdf: Uint8Array): Promise<string> {
  return readWith(pdf, "qpdf", "--qdf", "--preserve-unreferenced", "--normalize-content=n", "%", "-")
    .then(async (objects) => `${await readWith(pdf, "qpdf", "--json=2", "--json-key=qpdf", "%")}${objects}`);
}

/** As qpdf's JSON has them. `follow` gives what a value refers to. */
export async function objectsOf(pdf: Uint8Array) {
  const { pages, qpdf: [, objects] } = JSON.parse(await readWith(pdf, "qpdf", "--json=2", "%"));
  const follow = (value) => typeof value === "string" && / R$/.test(value) ? objects[`obj:${value}`].value : value;
  return { catalog: follow(objects.trailer.value["/Root"]), pages: pages.map(({ object }) => follow(object)), follow };
}
