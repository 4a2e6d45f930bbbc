import type { Rect } from "../geometry/rect.ts";
import { digestOf } from "../io/digest.ts";
import type { InputFile } from "../io/input-file.ts";
import { loadSharp } from "../io/sharp.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { Picture, pictureOf } from "../paint/picture.ts";
import { preparePdf } from "../raster/pdfium/prepare.ts";
import { Scans } from "../raster/pdfium/scans.ts";
import { contentOf, imageOfFile } from "../record/image.ts";
import { Recorder } from "../record/recorder.ts";
import type { InputContext } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const given = await file.bytes(), { bytes, sizes, undrawn } = preparePdf(given, file.name, context.options.password);
  if (bytes === given) context.offerOriginal?.(given, sizes);
  // In shared memory, it goes to the workers with each page at no cost.
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  const document = { provider: "pdf", bytes: shared, digest: digestOf(bytes) };
  const scans = context.isRaster ? Scans.of(bytes, sizes.length) : undefined;
  for (const [index, size] of sizes.entries()) {
    const area = { x: 0, y: 0, ...size };
    const scan = scans && !undrawn.has(index + 1) && await scanPicture(scans, index, area, file.name);
    if (scan) {
      yield { kind: "page", picture: scan, area };
      continue;
    }
    const recorder = new Recorder();
    if (undrawn.has(index + 1)) {
      const message = "An annotation has no appearance of its own, and is left out. Save the PDF again in a viewer.";
      recorder.warn({ code: "missing-annotation", message });
    }
    recorder.embeddedPage(document, index, size);
    yield { kind: "page", picture: pictureOf({ recording: recorder.finish() }), area };
  }
}

/** The page as a picture of its one JPEG. In any doubt it gives nothing, and the page is left to PDFium. */
async function scanPicture(scans: Scans, index: number, area: Rect, name: string): Promise<Picture | undefined> {
  try {
    const scan = scans.at(index, area);
    if (!scan) return undefined;
    const image = await imageOfFile(scan.jpeg, `on page ${index + 1} of the PDF ${name}`), content = contentOf(image);
    if (content.kind !== "encoded" || !content.jpeg) return undefined;
    // A PDF ignores what a JPEG says of its own profile and turn.
    const { components, bits, isHuffmanDct, isComplete, hasOtherProfile } = content.jpeg;
    const isAsStated = image.width === scan.width && image.height === scan.height && content.orientation === 1 &&
      components === (scan.isGray ? 1 : 3) && bits === 8 && isHuffmanDct && isComplete && !hasOtherProfile;
    if (!isAsStated) return undefined;
    await loadSharp();
    const picture = new Picture();
    await picture.print((painter) => {
      painter.clipRect(area);
      painter.transform = scan.transform;
      painter.drawImage({ x: 0, y: 0, width: 1, height: 1 }, image);
    });
    return picture;
  } catch {
    return undefined;
  }
}
