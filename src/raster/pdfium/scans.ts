// Finds the pages of a PDF that are one JPEG and nothing else, as scans and photos are. Platen's own decoder and kernel
// paint those several times as fast as PDFium does.
import { Buffer } from "node:buffer";
import type { Point, Size } from "../../geometry/rect.ts";
import { Transform } from "../../geometry/transform.ts";
import { PdfDocument } from "./document.ts";
import { Pdfium } from "./engine.ts";

const TEXT = 1, IMAGE = 3, INVISIBLE = 3;
/** An image's dictionary lies within this many bytes of its filter's name. */
const REACH = 1024;
/** PDFium maps points only to whole pixels, so it is asked about a page of this many a side. */
const FINE = 2 ** 23;
/** The entries that leave a JPEG's pixels as they are. A mask, a Decode array or a profile is none of them. */
const PLAIN_ENTRY = new RegExp(
  [
    "Type */XObject",
    "Subtype */Image",
    "(Width|Height) +\\d+",
    "BitsPerComponent +8",
    "ColorSpace */Device(RGB|Gray)",
    "Filter *(/DCTDecode|\\[ */DCTDecode *\\])",
    "Length +\\d+( +\\d+ +R)?",
    "(Name|Intent) */\\w+",
    "Interpolate +(true|false)",
  ].map((entry) => `/${entry}`).join("|"),
  "g",
);

/** A JPEG in the file. PDFium does not tell of an image's dictionary, so that is read here. */
interface JpegStream {
  readonly start: number;
  readonly end: number;
  readonly dictionary: string;
}

export interface Scan extends Size {
  readonly jpeg: Uint8Array;
  readonly isGray: boolean;
  /** From a unit square, with the image's top left corner at the origin, to the page as it is shown. */
  readonly transform: Transform;
}

export class Scans {
  readonly #file: Buffer;
  readonly #streams: readonly JpegStream[];
  readonly #pdfium = new Pdfium();
  readonly #document: PdfDocument;

  private constructor(file: Buffer, streams: readonly JpegStream[]) {
    this.#file = file;
    this.#streams = streams;
    this.#document = new PdfDocument(this.#pdfium, file);
  }

  /** Looking at a page means parsing it, so a file with few plain JPEGs for its pages gives nothing. */
  static of(bytes: Uint8Array, pages: number): Scans | undefined {
    const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), streams = jpegStreams(file);
    return streams.filter(isPlain).length * 2 >= pages ? new Scans(file, streams) : undefined;
  }

  /** The page's JPEG, if all else on it is unseen text. */
  at(index: number, size: Size): Scan | undefined {
    const { c } = this.#pdfium, page = this.#document.loadPage(index);
    try {
      const image = this.#onlyImage(page), stream = image && this.#streamOf(image);
      if (!stream) return undefined;
      const side = (name: string): number => Number(new RegExp(`/${name} +(\\d+)`).exec(stream.dictionary)?.[1]);
      return {
        jpeg: stream.jpeg,
        width: side("Width"),
        height: side("Height"),
        isGray: stream.dictionary.includes("/DeviceGray"),
        transform: this.#placeOf(image, page, size),
      };
    } finally {
      c.FPDF_ClosePage(page);
    }
  }

  /** It is 0 if there is none. */
  #onlyImage(page: number): number {
    const { c } = this.#pdfium;
    let image = 0;
    for (let index = c.FPDFPage_CountObjects(page) - 1; index >= 0; index--) {
      const object = c.FPDFPage_GetObject(page, index), kind = c.FPDFPageObj_GetType(object);
      if (kind === TEXT && c.FPDFTextObj_GetTextRenderMode(object) === INVISIBLE) continue;
      if (kind !== IMAGE || image !== 0) return 0;
      image = object;
    }
    // A mark may put it in a layer that is not printed.
    const isPlain = image !== 0 && !c.FPDFPageObj_HasTransparency(image) && c.FPDFPageObj_CountMarks(image) === 0 &&
      c.FPDFClipPath_CountPaths(c.FPDFPageObj_GetClipPath(image)) <= 0;
    return isPlain ? image : 0;
  }

  #streamOf(image: number): { jpeg: Uint8Array; dictionary: string } | undefined {
    const pdfium = this.#pdfium, { c } = pdfium, length = c.FPDFImageObj_GetImageDataRaw(image, 0, 0);
    const copy = pdfium.allocate(length + 1);
    c.FPDFImageObj_GetImageDataRaw(image, copy, length);
    const jpeg = pdfium.bytes.slice(copy, copy + length);
    c.free(copy);
    // Up to two bytes of a line end come before "endstream".
    const same = this.#streams.filter(({ start, end }) =>
      end - start >= length && end - start <= length + 2 && this.#file.subarray(start, start + length).equals(jpeg)
    );
    const isSure = same.length > 0 && same.every(isPlain) && new Set(same.map(layoutOf)).size === 1;
    return isSure ? { jpeg, dictionary: same[0].dictionary } : undefined;
  }

  #placeOf(image: number, page: number, { width, height }: Size): Transform {
    const pdfium = this.#pdfium, { c } = pdfium, space = pdfium.allocate(24);
    c.FPDFPageObj_GetMatrix(image, space);
    const [a, b, shearX, d, e, f] = new Float32Array(pdfium.bytes.buffer, space, 6);
    const shown = (u: number, v: number): Point => {
      c.FPDF_PageToDevice(page, 0, 0, FINE, FINE, 0, a * u + shearX * v + e, b * u + d * v + f, space, space + 4);
      const [x, y] = new Int32Array(pdfium.bytes.buffer, space, 2);
      return { x: x * width / FINE, y: y * height / FINE };
    };
    const { x, y } = shown(0, 1), right = shown(1, 1), below = shown(0, 0);
    c.free(space);
    return new Transform(right.x - x, right.y - y, below.x - x, below.y - y, x, y);
  }
}

function jpegStreams(file: Buffer): JpegStream[] {
  const streams: JpegStream[] = [];
  for (let at = file.indexOf("/DCTDecode"); at >= 0; at = file.indexOf("/DCTDecode", at + 1)) {
    const before = file.toString("latin1", Math.max(0, at - REACH), at);
    const after = /^(.*?)stream\r?\n/s.exec(file.toString("latin1", at, at + REACH));
    if (!after) continue;
    const start = at + after[0].length, end = file.indexOf("endstream", start);
    if (end < 0) break;
    const dictionary = (before.slice(before.lastIndexOf("obj") + 3) + after[1]).replace(/\s+/g, " ");
    streams.push({ start, end, dictionary });
    at = end;
  }
  return streams;
}

function isPlain({ dictionary }: JpegStream): boolean {
  return dictionary.includes("/ColorSpace") && /^ ?<< *>> ?$/.test(dictionary.replace(PLAIN_ENTRY, ""));
}

function layoutOf({ dictionary }: JpegStream): string {
  return String(dictionary.match(/\/(Width|Height) +\d+|\/Device\w+/g));
}
