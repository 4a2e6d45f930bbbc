// The PDFs that the benchmarks print, one of each kind that people bring.
import { PDFDocument, PDFName } from "pdf-lib";
import { run } from "../measure.ts";
import { encodeJbig2 } from "./jbig2.ts";
import { makeScene } from "./make.ts";
import { A4 } from "./scenes.ts";
import { toPdf } from "./to-pdf.ts";

/** Writes a PDF into a folder, and gives its path. */
type Maker = (folder: string, pages: number) => Promise<string>;

const SCAN = { dpi: 300, width: 2480, height: 3508 };

function scene(name: string): Maker {
  return async (folder, pages) => (await makeScene(name, folder, pages)).pdf;
}

/** One page as a scanner saves it, and the entries of its image. */
type Scanner = (pdf: string, page: number, file: string) => Promise<[Uint8Array, Record<string, unknown>]>;

function rasterize(pdf: string, page: number, file: string, ...device: string[]): Promise<Uint8Array> {
  const { dpi, width, height } = SCAN;
  run(["gs", "-q", ...device, `-r${dpi}`, `-g${width}x${height}`, `-sPageList=${page}`, "-o", file, pdf]);
  return Deno.readFile(file);
}

const group4: Scanner = async (...job) => [
  await rasterize(...job, "-sDEVICE=faxg4", "-dAdjustWidth=0"),
  { Filter: "CCITTFaxDecode", DecodeParms: { K: -1, Columns: SCAN.width } },
];

const jbig2: Scanner = async (...job) => {
  const rows = (await rasterize(...job, "-sDEVICE=pbmraw")).subarray(-SCAN.width / 8 * SCAN.height);
  return [encodeJbig2(rows, SCAN.width, SCAN.height), { Filter: "JBIG2Decode" }];
};

/** In colour, on tinted paper with a sensor's noise, at a fiftieth of its size. */
const jpeg2000: Scanner = async (pdf, page, file) => {
  await rasterize(pdf, page, file, "-sDEVICE=ppmraw", "-dTextAlphaBits=4");
  const save = "import sys; from PIL import Image, ImageChops; page = Image.open(sys.argv[1]); " +
    "noise = Image.effect_noise(page.size, 3).convert('RGB'); paper = Image.new('RGB', page.size, '#f4f0e6'); " +
    "ImageChops.add(ImageChops.multiply(page, paper), noise, 1, -128)" +
    ".save(sys.argv[2], irreversible=True, mct=1, quality_layers=[50])";
  run(["/usr/bin/python3", "-c", save, file, `${file}.jp2`]);
  return [await Deno.readFile(`${file}.jp2`), { Filter: "JPXDecode", ColorSpace: "DeviceRGB", BitsPerComponent: 8 }];
};

/** Pages of text, as images. */
function scan(scanner: Scanner): Maker {
  return async (folder, pages) => {
    const text = await scene("text")(folder, pages);
    const document = await PDFDocument.create();
    const { context } = document;
    for (let number = 1; number <= pages; number++) {
      const [data, entries] = await scanner(text, number, `${folder}/page`);
      const shape = { Width: SCAN.width, Height: SCAN.height, ColorSpace: "DeviceGray", BitsPerComponent: 1 };
      const { node } = document.addPage([A4.width, A4.height]);
      const image = context.stream(data, { Subtype: "Image", ...shape, ...entries });
      node.setXObject(PDFName.of("Scan"), context.register(image));
      node.addContentStream(context.register(context.stream(`${A4.width} 0 0 ${A4.height} 0 0 cm /Scan Do`)));
    }
    await Deno.writeFile(`${folder}/scan.pdf`, await document.save());
    return `${folder}/scan.pdf`;
  };
}

async function captionedPhotos(folder: string, pages: number): Promise<string> {
  const { job, pdf } = await makeScene("photo", folder, pages);
  job.pages.forEach((page, index) => page.push(["text", 20, 810, 11, `Plate ${index + 1}`]));
  await Deno.writeFile(pdf, await toPdf(job));
  return pdf;
}

export const DOCUMENTS: Record<string, { readonly pages: number; readonly make: Maker }> = {
  text: { pages: 60, make: scene("text") },
  figures: { pages: 20, make: scene("chart") },
  office: { pages: 50, make: scene("ledger") },
  scan: { pages: 30, make: scan(group4) },
  jbig2: { pages: 30, make: scan(jbig2) },
  jpeg2000: { pages: 8, make: scan(jpeg2000) },
  photos: { pages: 6, make: captionedPhotos },
};
