import { digestOf } from "../io/digest.ts";
import type { InputFile } from "../io/input-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { pictureOf } from "../paint/picture.ts";
import { preparePdf } from "../raster/pdfium/prepare.ts";
import { Recorder } from "../record/recorder.ts";
import type { InputContext } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const given = await file.bytes(), { bytes, sizes, undrawn } = preparePdf(given, file.name, context.options.password);
  if (bytes === given) context.offerOriginal?.(given, sizes);
  // In shared memory, it goes to the workers with each page at no cost.
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  const document = { provider: "pdf", bytes: shared, digest: digestOf(bytes) };
  for (const [index, size] of sizes.entries()) {
    const recorder = new Recorder();
    if (undrawn.has(index + 1)) {
      const message = "An annotation has no appearance of its own, and is left out. Save the PDF again in a viewer.";
      recorder.warn({ code: "missing-annotation", message });
    }
    recorder.embeddedPage(document, index, size);
    yield { kind: "page", picture: pictureOf({ recording: recorder.finish() }), area: { x: 0, y: 0, ...size } };
  }
}
