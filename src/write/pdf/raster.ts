// PDFs whose pages are only strips of pixels: PCLm, which printers read as a stream, and raster PDF.
import { ArgumentError } from "../../base/errors.ts";
import { latin1 } from "../../base/bytes.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../../options/format.ts";
import { checkWholeDpi } from "../raster-codes.ts";
import { zlibStream } from "../png.ts";
import { PdfFile, textString } from "../../pdf/file/writer.ts";
import { OutputLock } from "./lock.ts";
import { standardOf } from "./standard.ts";
import { edgesOf, type Rect } from "../../base/geometry/rect.ts";
import { isCmykFormat } from "../../base/pixel-format.ts";
import { placedPdfPages } from "../../devices/engine/placed-pages.ts";
import { recordingOf } from "../../paint/picture-content.ts";
import { ownBoxes } from "./boxes.ts";

const STRIP_ROWS = 16;
const FILTERS = { "deflate": "FlateDecode", "run-length": "RunLengthDecode" };
const SAMPLES = {
  black1: { space: "DeviceGray", colors: 1, bits: 1 },
  gray8: { space: "DeviceGray", colors: 1, bits: 8 },
  rgb8: { space: "DeviceRGB", colors: 3, bits: 8 },
  cmyk1: { space: "DeviceCMYK", colors: 4, bits: 1 },
  cmyk8: { space: "DeviceCMYK", colors: 4, bits: 8 },
};
const TAKEN_BYTES = 2 ** 18;

export const pclm: FormatWriter = {
  raster(settings) {
    checkWholeDpi("PCLm", settings, "alike");
    const { stripRows = STRIP_ROWS, compression: encoding = "deflate" } = settings.raster;
    return { encoding, stripRows, asFed: true, pixelFormat: settings.colorMode === "color" ? "rgb8" : "gray8" };
  },
  write: (pages, settings) =>
    writePages("%PDF-1.7\n%PCLm 1.0\n", pages, { ...settings, outputPassword: false }, writeStrips),
};

export const rasterPdf: FormatWriter = {
  raster({ pdfVersion, screensInks }) {
    const { name, version } = standardOf(pdfVersion);
    if (version === pdfVersion) return { encoding: "png", pixelFormat: screensInks ? "cmyk1" : undefined };
    throw new ArgumentError(
      "invalid-option",
      `A raster PDF cannot be ${name}. Give the format "pdf", or another pdfVersion.`,
    );
  },
  write: (pages, settings) =>
    writePages(`%PDF-${settings.pdfVersion}\n%\xe2\xe3\xcf\xd3\n`, pages, settings, writeImage),
};

/** `start` has the first entries of the page's dictionary. It yields whenever bytes may be taken. */
type PageWriter = (
  file: PdfFile,
  page: OutputPage,
  settings: JobSettings,
  id: number,
  start: string,
) => AsyncIterable<void>;

async function* writePages(
  header: string,
  pages: AsyncIterable<OutputPage>,
  settings: JobSettings,
  writePage: PageWriter,
): AsyncGenerator<Uint8Array> {
  const lock = new OutputLock(settings);
  const [catalog, tree] = [1, 2];
  const kids: string[] = [];
  /** A viewer shows the name of each plate. */
  let labels = "";
  let file: PdfFile | undefined;
  for await (const page of pages) {
    await lock.admit(page);
    if (!file) {
      file = new PdfFile(header, lock.encryption);
      for (const _ of [catalog, tree]) file.reserve();
    }
    const id = file.reserve();
    let taken = file.length;
    if (page.plate && writePage !== writeStrips) {
      labels += `${kids.length} <</P ${textString(`${page.number} ${page.plate}`)}>> `;
    }
    kids.push(`${id} 0 R`);
    for await (const _ of writePage(file, page, settings, id, `/Type /Page /Parent ${tree} 0 R`)) {
      if (file.length - taken < TAKEN_BYTES) continue;
      taken = file.length;
      yield file.take();
    }
    yield file.take();
  }
  if (!file) return;
  const extensions = file.encryption ? ` /Extensions ${file.encryption.extensions}` : "";
  file.object(
    `<</Type /Catalog /Pages ${tree} 0 R${extensions}${labels && ` /PageLabels <</Nums [${labels}]>>`}>>`,
    catalog,
  );
  file.object(`<</Type /Pages /Count ${kids.length} /Kids [${kids.join(" ")}]>>`, tree);
  const facts = Object.entries({ Title: settings.title, Creator: settings.creator }).filter(([, text]) =>
    text !== undefined
  );
  // A printer reads PCLm with a small parser, and has the title from the request.
  const hasInfo = writePage !== writeStrips && facts.length > 0;
  const info = hasInfo && file.object(`<<${facts.map(([key, text]) => `/${key} ${textString(text!)}`).join(" ")}>>`);
  file.finish(`/Root ${catalog} 0 R${info ? ` /Info ${info} 0 R` : ""}`);
  yield file.take();
}

function imageEntries({ pixels, pixelFormat }: OutputPage, rows: number): string {
  return `/Type /XObject /Subtype /Image /Width ${pixels.width} /Height ${rows} ` +
    `/ColorSpace /${SAMPLES[pixelFormat].space} /BitsPerComponent ${SAMPLES[pixelFormat].bits}`;
}

function decimal(value: number): number {
  return +value.toFixed(6);
}

/** The page, its content, then its strips from the top, which is the order that printers need. */
async function* writeStrips(...[file, page, settings, id, start]: Parameters<PageWriter>): AsyncGenerator<void> {
  const { stripRows = STRIP_ROWS, compression = "deflate" } = settings.raster;
  const { width, height } = page.pixels;
  const scale = 72 / settings.resolution.x;
  const content = file.reserve();
  const strips = Array.from({ length: Math.ceil(height / stripRows) }, () => file.reserve());
  const names = strips.map((strip, index) => `/Image${index} ${strip} 0 R`).join(" ");
  // Some printers take only whole numbers here.
  const box = [width, height].map((pixels) => Math.max(1, Math.round(pixels * scale))).join(" ");
  file.object(`<<${start} /Resources <</XObject <<${names}>>>> /MediaBox [0 0 ${box}] /Contents ${content} 0 R>>`, id);
  const drawing = strips.map((_, index) => {
    const rows = Math.min(stripRows, height - index * stripRows);
    const y = height - index * stripRows - rows;
    return `/P <</MCID 0>> BDC q\n${width} 0 0 ${rows} 0 ${y} cm\n/Image${index} Do Q\n`;
  });
  file.stream("", latin1(`${decimal(scale)} 0 0 ${decimal(scale)} 0 0 cm\n${drawing.join("")}`), content);
  for await (const { y, height: rows, data } of page.bands) {
    file.stream(`${imageEntries(page, rows)} /Filter /${FILTERS[compression]}`, data, strips[y / stripRows]);
    yield;
  }
}

/** One image, since viewers show seams between strips. */
async function* writeImage(...[file, page, { resolution }, id, start]: Parameters<PageWriter>): AsyncGenerator<void> {
  const { layout, pixels, pixelFormat } = page;
  const image = file.reserve();
  const width = pixels.width * 72 / resolution.x;
  const height = pixels.height * 72 / resolution.y;
  const content = file.stream(
    "",
    latin1(`${[width, 0, 0, height, 0, layout.height - height].map(decimal).join(" ")} cm /Page Do`),
  );
  const box = `0 0 ${decimal(layout.width)} ${decimal(layout.height)}`;
  const edges = (rect: Rect): string =>
    edgesOf({ ...rect, y: layout.height - rect.y - rect.height }).map(decimal).join(" ");
  const isForPress = page.plate !== undefined || isCmykFormat(pixelFormat);
  const paper = layout.fullRect();
  const trimmed = page.boxes ??
    (isForPress ? await ownBoxes(placedPdfPages(recordingOf(page.picture), paper), paper) : undefined);
  const boxes = trimmed ? ` /TrimBox [${edges(trimmed.trim)}] /BleedBox [${edges(trimmed.bleed)}]` : "";
  file.object(
    `<<${start} /Resources <</XObject <</Page ${image} 0 R>>>> /MediaBox [${box}]${boxes} /Contents ${content} 0 R>>`,
    id,
  );
  const samples = `/Colors ${SAMPLES[pixelFormat].colors} /BitsPerComponent ${SAMPLES[pixelFormat].bits}`;
  const filter = `/Filter /FlateDecode /DecodeParms <</Predictor 15 ${samples} /Columns ${pixels.width}>>`;
  yield* file.streamInPieces(`${imageEntries(page, pixels.height)} ${filter}`, zlibStream(page.bands), image);
}
