import { digestOf } from "../io/digest.ts";
import type { InputFile } from "../io/input-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { pictureOf } from "../paint/picture.ts";
import { preparePdf } from "../raster/pdfium/prepare.ts";
import { Recorder } from "../record/recorder.ts";
import type { InputContext } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const given = await file.bytes(), { bytes, sizes } = preparePdf(given, file.name, context.options.password);
  if (bytes === given) context.offerOriginal?.(given, sizes);
  // In shared memory, it goes to the workers with each page at no cost.
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  const document = { provider: "pdf", bytes: shared, digest: digestOf(bytes) };
  for (const [index, size] of sizes.entries()) {
    const recorder = new Recorder();
    recorder.embeddedPage(document, index, size);
    yield { kind: "page", picture: pictureOf({ recording: recorder.finish() }), area: { x: 0, y: 0, ...size } };
  }
}
