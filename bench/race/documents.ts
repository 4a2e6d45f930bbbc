// The PDFs that the benchmarks print, one of each kind that people bring.
import { PDFDocument, PDFName } from "pdf-lib";
import { run } from "../measure.ts";
import { makeScene } from "./make.ts";
import { A4 } from "./scenes.ts";
import { toPdf } from "./to-pdf.ts";

/** Writes a PDF into a folder, and gives its path. */
type Maker = (folder: string, pages: number) => Promise<string>;

const SCAN = { dpi: 300, width: 2480, height: 3508 };

function scene(name: string): Maker {
  return async (folder, pages) => (await makeScene(name, folder, pages)).pdf;
}

/** Pages of text as an office scanner saves them: one bit a pixel, in Group 4 fax coding, which Ghostscript does. */
async function scan(folder: string, pages: number): Promise<string> {
  const { dpi, width, height } = SCAN;
  const device = ["-sDEVICE=faxg4", "-dAdjustWidth=0", `-r${dpi}`, `-g${width}x${height}`];
  run(["gs", "-q", ...device, "-o", `${folder}/scan-%d.g4`, await scene("text")(folder, pages)]);
  const document = await PDFDocument.create();
  const { context } = document;
  for (let number = 1; number <= pages; number++) {
    const image = context.stream(await Deno.readFile(`${folder}/scan-${number}.g4`), {
      Subtype: "Image",
      Width: width,
      Height: height,
      ColorSpace: "DeviceGray",
      BitsPerComponent: 1,
      Filter: "CCITTFaxDecode",
      DecodeParms: { K: -1, Columns: width },
    });
    const { node } = document.addPage([A4.width, A4.height]);
    node.setXObject(PDFName.of("Scan"), context.register(image));
    node.addContentStream(context.register(context.stream(`${A4.width} 0 0 ${A4.height} 0 0 cm /Scan Do`)));
  }
  await Deno.writeFile(`${folder}/scan.pdf`, await document.save());
  return `${folder}/scan.pdf`;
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
  scan: { pages: 30, make: scan },
  photos: { pages: 6, make: captionedPhotos },
};
