// The flags of every command that makes pages. They are the options of `printFiles` in kebab-case.
import type { Font, Limits } from "../mod.ts";
import { limits } from "../base/limits.ts";
import { type FlagGroup, toNumber, UsageError } from "./flags.ts";
import { fileSystem } from "../host/file-system.ts";

function toResolution(text: string, flag: string): unknown {
  if (text === "screen" || text === "high" || text === "fax") return text;
  const [x, y] = text.replace(/dpi$/i, "").split(/x(.*)/s, 2).map((part) => toNumber(part, flag));
  return y === undefined ? x : { x, y };
}

function toShare(text: string, flag: string): number {
  return text.endsWith("%") ? toNumber(text.slice(0, -1), flag) / 100 : toNumber(text, flag);
}

/** One to four lengths, in the order of CSS. */
function toMargins(text: string, flag: string): unknown {
  checkDecimals(text, flag);
  const [top, right = top, bottom = top, left = right, extra] = text.trim().split(/ *, *| +(?=[\d.])/);
  if (extra !== undefined) throw new UsageError(`${flag} takes at most four lengths: top, right, bottom, left.`);
  return { top, right, bottom, left };
}

/** A bare number, then a comma and digits with a unit, is how much of the world writes a fraction. */
function checkDecimals(text: string, flag: string): void {
  const [, whole, fraction] = /(?:^|[\sa-z],?)(\d+),(\d+ ?[a-z]+)/i.exec(text) ?? [];
  // A margin of 0 needs no unit, so "0,10mm" is two lengths. A fraction would not end in a zero.
  if (whole === undefined || (whole === "0" && /0 ?[a-z]+$/i.test(fraction))) return;
  throw new UsageError(
    `In ${flag}, a comma separates lengths. Write ${whole}.${fraction} for a fraction, or give each length its unit.`,
  );
}

function toCrop(text: string, flag: string): unknown {
  if (text === "auto") return text;
  const [x, y, width, height, extra] = text.split(",");
  if (height === undefined || extra !== undefined) {
    throw new UsageError(`${flag} needs auto, or four lengths: x,y,width,height.`);
  }
  return { x, y, width, height };
}

async function toFont(text: string): Promise<Font> {
  const { Font } = await import("../mod.ts");
  return /[/\\]|\.(tt[fc]|ot[fc]|woff2?)$/i.test(text) ? Font.load(text) : Font.find(text);
}

/** JSON, or the name of a file of it. */
export async function toJson(text: string, flag: string): Promise<unknown> {
  try {
    return JSON.parse(
      text.trimStart().startsWith("{") ? text : new TextDecoder().decode(await fileSystem().readFile(text)),
    );
  } catch (error) {
    throw new UsageError(`${flag} needs JSON, or a file of it: ${(error as Error).message}`);
  }
}

function setLimit(text: string, flag: string): void {
  const [name, value] = text.split("=");
  if (!Object.hasOwn(limits, name) || !(Number(value) > 0)) {
    throw new UsageError(`${flag} needs NAME=N, where NAME is one of: ${Object.keys(limits).join(", ")}.`);
  }
  limits[name as keyof Limits] = Number(value);
}

export const JOB_FLAGS: readonly FlagGroup[] = [
  {
    title: "Paper",
    flags: {
      "page-size": { value: "SIZE", help: "A4, Letter, 4x6in, 210x297mm, roll-80mm, iso_a5_148x210mm, ..." },
      "orientation": { value: "WAY", help: "portrait or landscape; by default, what fits the input" },
      "margins": { value: "LENGTHS", help: "15mm, or top,right,bottom,left; 10mm by default", parse: toMargins },
      "full-page": { help: "use the whole sheet, whatever the margins" },
      "paper-source": { value: "TRAY", help: "tray-2, manual, ..." },
      "paper-type": { value: "TYPE", help: "labels, photographic-glossy, ..." },
    },
  },
  {
    title: "Quality",
    flags: {
      "resolution": {
        short: "r",
        value: "DPI",
        help: "600 (default), 600x1200, screen, high or fax",
        parse: toResolution,
      },
      "color-mode": { value: "MODE", help: "color (default), gray, mono for only black and white, or cmyk" },
      "halftone": {
        value: "KIND",
        help: "how one bit shows tones: screen (default), clustered, diffusion or threshold",
      },
      "screen-frequency": { value: "LPI", help: "rows of clustered dots to an inch; 106 at 600 dpi", parse: toNumber },
      "dot-gain": { value: "SHARE", help: "what a tone of 50% gains on paper, such as 0.15 or 15%", parse: toShare },
      "antialias": { help: "soft edges; on below 600 dpi unless --no-antialias" },
      "quality": { value: "LEVEL", help: "draft, normal or high" },
    },
  },
  {
    title: "Pages and copies",
    flags: {
      "pages": { short: "P", value: "RANGE", help: "1-3,7,10- or odd or even" },
      "copies": { short: "n", value: "N", help: "how many copies", parse: toNumber },
      "collate": { help: "finish each copy before the next; on unless --no-collate" },
      "duplex": { value: "EDGE", help: "none (default), long-edge, short-edge, book, or the printer's default" },
      "run-on": { help: "two-sided: let a file start on the back of the one before" },
      "side": { value: "SIDE", help: "fronts or backs: one pass of two sides by hand" },
      "feed-face": { value: "FACE", help: "for that: up or down, the face of the paper in the tray that gets printed" },
      "back-side": { value: "KIND", help: "if backs come out upside down: normal, flipped, rotated, manual-tumble" },
      "page-order": { value: "ORDER", help: "first-page-first or last-page-first" },
    },
  },
  {
    title: "Placing",
    flags: {
      "fit": { value: "HOW", help: "shrink (default for pages), contain (for images), cover, or none" },
      "crop": {
        value: "X,Y,W,H",
        help: "print a part of each page, as in 0,0,4in,6in, or auto for its ink",
        parse: toCrop,
      },
      "rotate": { value: "DEGREES", help: "0, 90, 180 or 270, clockwise; by default, what fits", parse: toNumber },
      "poster": { value: "CxR", help: "spread each page over 3x2 sheets, or auto for its actual size" },
      "overlap": { value: "LENGTH", help: "how much neighbouring sheets of a poster share" },
      "tile-order": { value: "ORDER", help: "across-then-down (default) or down-then-across" },
      "n-up": { value: "N", help: "pages on each side of a sheet", parse: toNumber },
      "booklet": { help: "two pages a side, two-sided, in the order to fold" },
      "binding": { value: "SIDE", help: "left or right: a booklet's spine, and where --n-up starts" },
      "size-to-image": { help: "make each page the size of its image" },
    },
  },
  {
    title: "For a press",
    flags: {
      "output-profile": { value: "FILE", help: "the ICC profile of the press; by default, a PDF's own or Platen's" },
      "rendering-intent": { value: "INTENT", help: "relative (default), perceptual, saturation or absolute" },
      "separations": { help: "a page for each ink, spots too" },
      "bleed": { value: "LENGTH", help: "how far ink may run past the trimmed edge, such as 3mm" },
      "marks": { help: "crop and registration marks; a poster has its own unless --no-marks" },
    },
  },
  {
    title: "On each page",
    flags: {
      "header": { value: "TEXT", help: "left|centre|right, with {page}, {pages}, {title}, {file} and {date}" },
      "footer": { value: "TEXT", help: "the same, at the bottom" },
      "underlay": { value: "FILE", help: "a PDF, SVG or image under each page, such as a letterhead" },
      "overlay": { value: "FILE", help: "the same over each page, such as a stamp" },
      "watermark": { value: "TEXT", help: "large, pale and slanted, over each page" },
    },
  },
  {
    title: "Text, Markdown, HTML and code",
    flags: {
      "input-type": {
        value: "TYPE",
        help: "text, table, markdown, html, email, code or zpl; else by suffix, then by content",
      },
      "toc": { help: "a table of contents, for Markdown, HTML or several files" },
      "columns": { value: "N", help: "columns on each page", parse: toNumber },
      "line-numbers": { help: "number the lines of code or text" },
      "document-style": {
        value: "JSON|FILE",
        help: 'how Markdown and HTML look, as in {"font":"serif"}',
        parse: toJson,
      },
      "folder": { value: "FOLDER", help: "documents may also read images from under it; by default, the current one" },
      "allow-host": {
        value: "HOST",
        help: "documents may fetch images, sheets and fonts from it; repeat it for more",
        repeats: true,
      },
      "font": { value: "FONT", help: "a family or a file; repeat it for fallbacks", repeats: true, parse: toFont },
      "font-size": { value: "POINTS", help: "10 for text, 10.5 for documents, 9 for code and CSV", parse: toNumber },
      "encoding": { value: "NAME", help: "shift_jis, windows-1250, ...; found by default" },
    },
  },
  {
    title: "Tables",
    flags: {
      "delimiter": { value: "CHAR", help: "what separates cells, such as ';' or tab; found by default" },
      "sheet": { value: "NAME|N", help: "one sheet of a workbook; by default, all that are not hidden" },
      "sheet-layout": { value: "LAYOUT", help: "spreadsheet (default): as the sheet is set up; or table" },
      "header-rows": { value: "N", help: "rows repeated on each page; found by default", parse: toNumber },
      "header-columns": { value: "N", help: "columns repeated on each page", parse: toNumber },
      "rows-per-page": { value: "N", help: "the maximum of rows on a page", parse: toNumber },
      "columns-per-page": { value: "N", help: "the maximum of columns on a page", parse: toNumber },
      "pages-wide": { value: "N", help: "shrink a table to this many pages across", parse: toNumber },
    },
  },
  {
    title: "PDF input",
    flags: {
      "password": { value: "TEXT", help: "opens a locked PDF" },
      "annotations": { value: "WHICH", help: "printable (default), all or none" },
      "pdf-engine": { value: "ENGINE", help: "auto (default), or only platen or pdfium" },
    },
  },
  {
    title: "Label and receipt printers",
    flags: {
      "darkness": { value: "N", help: "ZPL: from 0 to 30", parse: toNumber },
      "print-speed": { value: "N", help: "ZPL: inches a second, from 1 to 14", parse: toNumber },
      "media-tracking": { value: "KIND", help: "ZPL: gap, mark or continuous" },
      "cut": { value: "KIND", help: "after each page: none, partial (default in ESC/POS) or full" },
      "feed": { value: "LENGTH", help: "ESC/POS: blank paper after each page" },
      "open-drawer": { help: "ESC/POS: open the cash drawer" },
    },
  },
  {
    title: "Document",
    flags: {
      "title": { short: "t", value: "TEXT", help: "by default, the first input's own title or its name" },
      "creator": { value: "TEXT", help: "the program that made it" },
      "language": { value: "TAG", help: "the language of the text, such as de; by default, its own or the locale's" },
      "pdf-version": {
        value: "VERSION",
        help: "1.4 to 1.7 (default); a-1b, a-2b, a-3b (PDF/A); ua-1 (PDF/UA); x-4 (PDF/X)",
      },
      "attach": {
        value: "FILE",
        help: "embed a file in a PDF; it may be repeated",
        repeats: true,
        option: "attachments",
      },
      "e-invoice": { value: "FILE", help: "Factur-X or ZUGFeRD XML, which makes the PDF an e-invoice" },
      "output-password": {
        value: "TEXT",
        canBeOff: true,
        help: "locks a PDF; or set PLATEN_OUTPUT_PASSWORD. A locked input's, unless --no-output-password",
      },
      "text-as-outlines": { help: "embed no fonts in PDF, PostScript or SVG" },
    },
  },
  {
    title: "Running",
    flags: {
      "threads": {
        value: "N",
        help: "the most threads that paint at once; by default, the machine's cores",
        parse: toNumber,
      },
      "strict": { help: "stop at any warning" },
      "limit": { value: "NAME=N", help: "change one of the limits on the size of work", parse: setLimit },
      "quiet": { short: "q", help: "say nothing but warnings and errors" },
      "verbose": { short: "v", help: "also say which pages of a PDF needed PDFium, and why" },
      "help": { short: "h", help: "show this help" },
    },
  },
];
