// Targets for the readers of files.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import sharp from "sharp";
import { Font, Image, Picture, printFiles } from "../../src/mod.ts";
import { ChunkWriter, readChunks } from "../../src/record/chunks.ts";
import { readVersion1 } from "../../src/record/version-1.ts";
import { defaultFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { partsOf, sheetData, zip } from "../read/table-support.ts";
import { printPages } from "../support/raster.ts";
import type { Random } from "../support/scenes.ts";
import { mutateBytes, mutateText, ODD_NUMBERS, oddWord } from "./mutate.ts";
import { smallJob } from "./paint.ts";

const PICTURE = readFileSync(new URL("../fixtures/version-1.platen", import.meta.url));
const INKS = readFileSync(new URL("../fixtures/stored/version-2-inks.platen", import.meta.url));
const ORIGIN = { x: 0, y: 0 };
/** A damaged sheet may rightly have thousands of pages. */
const FIRST_PAGES = { format: "pdf", pages: "1-2" } as const;

/** Damage under right checksums, which reaches the checks behind them. */
export async function picture(random: Random): Promise<void> {
  const hasInks = random.chance(0.4);
  const tags = ["PAGE", "TILE", "FONT", "IMAG", "DOCU"];
  const chunks = hasInks ? readChunks(INKS, "", tags) : readVersion1(PICTURE, "", tags);
  const writer = new ChunkWriter();
  const victim = random.chance(0.5) ? random.pick(chunks) : chunks.find(({ tag }) => tag === "PAGE");
  const header = writer.header();
  const parts = chunks.map((chunk) => {
    const payload = chunk.unpack();
    const facts = { ...payload.facts };
    let bytes: Uint8Array = Uint8Array.from(payload.bytes);
    if (chunk === victim && random.chance(0.2)) {
      facts[random.pick(Object.keys(facts))] = random.pick([null, oddWord(random), random.pick(ODD_NUMBERS), [9], {}]);
    } else if (chunk === victim && /PAGE|TILE/.test(chunk.tag)) {
      const words = new Float64Array(bytes.buffer);
      for (let count = 1 + random.below(2); count > 0; count--) {
        words[random.below(words.length)] = random.pick(ODD_NUMBERS);
      }
    } else if (chunk === victim) bytes = mutateBytes(random, bytes);
    return writer.chunk(chunk.tag, { facts, bytes }, false);
  });
  const loaded = await Picture.load(Buffer.concat([header, ...parts, writer.last()]));
  const inks = hasInks && random.chance(0.5) && { format: "pwg", colorMode: "cmyk" };
  await printPages(
    { ...smallJob(random), ...inks, pageSize: "200x100pt" },
    (painter) => painter.drawPicture(ORIGIN, loaded),
  );
}

const WORKBOOK: Record<string, string> = partsOf([
  '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetFormatPr defaultRowHeight="15" defaultColWidth="9"/>' +
  '<cols><col min="1" max="2" width="9" style="1"/></cols>' +
  sheetData([
    ['<c r="A1" s="1"><v>1234.5</v></c>', '<c s="2"><v>45000</v></c>', '<c s="3"><v>0.25</v></c>'],
    ['<c t="s" s="3"><v>0</v></c>', '<c t="b"><v>1</v></c>', '<c s="2" t="d"><v>2024-02-29T00:00:00</v></c>'],
  ]).replace("<row>", '<row r="1" ht="20" customHeight="1">') +
  '<mergeCell ref="A1:B1"/><pageMargins left="0.7" right="0.7" top="1" bottom="1"/>' +
  '<pageSetup paperSize="9" scale="90" fitToWidth="1" fitToHeight="0"/><rowBreaks><brk id="1"/></rowBreaks>',
], {
  strings: "<si><r><t>ri</t></r><r><t>ch</t></r></si>",
  book: '<definedName name="_xlnm.Print_Titles" localSheetId="0">A!$1:$1,A!$A:$A</definedName>',
  styles: '<numFmts><numFmt numFmtId="164" formatCode="[Red]d mmm yyyy;0.0E+0;# ?/?"/></numFmts>' +
    '<fonts><font><sz val="11"/></font><font><b/><sz val="9"/><color rgb="FF102030"/></font></fonts>' +
    '<fills><fill/><fill><patternFill patternType="solid"><fgColor theme="4" tint="-0.5"/></patternFill></fill>' +
    "</fills>" +
    '<borders><border/><border><left style="thin"><color indexed="8"/></left></border></borders>' +
    '<cellXfs><xf/><xf numFmtId="4"/><xf numFmtId="164"/><xf numFmtId="9" fontId="1" fillId="1" borderId="1">' +
    '<alignment horizontal="center" vertical="top" wrapText="1" indent="1" textRotation="0"/></xf></cellXfs>',
});

export async function xlsx(random: Random): Promise<void> {
  if (random.chance(0.2)) return void await printFiles(mutateBytes(random, zip(WORKBOOK)), FIRST_PAGES);
  const change = (value: string): string =>
    random.chance(0.03) ? random.chance(0.7) ? oddWord(random) : mutateText(random, [value || "0"]) : value;
  const parts = Object.entries(WORKBOOK).map(([path, xml]) => {
    return [path, path.endsWith(".rels") ? xml : xml.replace(/(?<==")[^"]*|(?<=>)[^<]+/g, change)];
  });
  await printFiles(zip(Object.fromEntries(parts)), FIRST_PAGES);
}

export async function csv(random: Random): Promise<void> {
  const samples = ['name,sum\r\n"a, ""b""\nc",1.5\r\nd,-2\r\n', "sep=;\na;b\n1,5;2\n", "\ufeffTitle\n\na\tb\n1\t2\t3"];
  const bytes = Buffer.from(mutateText(random, samples), random.pick(["utf8", "utf8", "utf16le", "latin1"]));
  await printFiles(random.chance(0.2) ? mutateBytes(random, bytes) : bytes, { ...FIRST_PAGES, inputType: "table" });
}

let images: Promise<Uint8Array[]> | undefined;

function sampleImages(): Promise<Uint8Array[]> {
  const data = new Uint8Array(9 * 7 * 3).map((_, at) => at * 37);
  const start = () => sharp(data, { raw: { width: 9, height: 7, channels: 3 } });
  return Promise.all([
    start().png(),
    start().png({ palette: true }),
    start().ensureAlpha(0.5).png({ progressive: true }),
    start().jpeg(),
    start().withExif({ IFD0: { XResolution: "300/1", Orientation: "6" } }).jpeg({ progressive: true }),
    start().webp(),
    start().gif(),
    start().tiff(),
  ].map((image) => image.toBuffer()));
}

export async function image(random: Random): Promise<void> {
  const loaded = await Image.load(mutateBytes(random, random.pick(await (images ??= sampleImages())), 300));
  await printPages(smallJob(random), (painter) => painter.drawImage({ ...ORIGIN, width: 30, height: 20 }, loaded));
}

export async function font(random: Random): Promise<void> {
  const face = faceOf(defaultFont());
  const bytes = Uint8Array.from(face.bytes);
  const tag = random.pick(["", "GSUB", "GPOS", "GDEF", "cmap", "head", "name", "hhea", "hmtx", "maxp", "loca", "OS/2"]);
  const start = tag ? face.sfnt.bytes(tag)!.byteOffset - face.bytes.byteOffset : 0;
  bytes.set(mutateBytes(random, bytes.subarray(start, start + random.pick([50, 400]))), start);
  const style = { font: await Font.load(bytes), systemFonts: false, underline: true };
  await printPages(smallJob(random), (painter) => {
    painter.drawTextBox({ ...ORIGIN, width: 60, height: 60 }, "AV office Å 12", style);
  });
}

let rasters: Promise<Uint8Array[]> | undefined;

export async function raster(random: Random): Promise<void> {
  const kinds = [["pwg", "color"], ["pwg", "mono"], ["pwg", "cmyk"], ["urf", "gray"]] as const;
  rasters ??= Promise.all(
    kinds.map(([format, colorMode]) =>
      printPages({ format, colorMode, pageSize: "1x1in", resolution: 40 }, (painter) => {
        painter.drawText({ x: 5, y: 30 }, "Ink", { size: 30, color: "teal" });
      })
    ),
  );
  const bytes = Buffer.from(random.pick(await rasters));
  // Most of a header is unused.
  for (let count = random.below(3); count > 0 && bytes.length > 500; count--) {
    bytes.writeInt32BE(random.pick([random.below(21), random.pick(ODD_NUMBERS) | 0]), 276 + 4 * random.below(48));
  }
  const limits = { imagePixels: 1e7, pagePixels: 1e8 };
  await printFiles(random.chance(0.5) ? mutateBytes(random, bytes) : bytes, { format: "pwg", resolution: 50, limits });
}
