import type { Size } from "../geometry/rect.ts";
import type { InputFile } from "../io/input-file.ts";
import { versionOf } from "../io/partial-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { pictureOf } from "../paint/picture.ts";
import { pagesOf } from "../paint/picture-files.ts";
import { type Opening, openPdf, type PdfPages } from "../pdf/embedded.ts";
import type { ReaderContext } from "./input.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  for (const { recording, size } of pagesOf(await open(file, { ...context.options, signal: context.signal }))) {
    yield { kind: "page", picture: pictureOf({ recording }), area: { x: 0, y: 0, ...size } };
  }
}

/** Whether a printer's own reader can be trusted with it, and each of its pages fits. */
export async function isSound(file: InputFile, options: Opening, fits: (size: Size) => boolean): Promise<boolean> {
  const { document, isRepaired } = await open(file, options);
  const { printsAsItIs } = await import("../pdf/as-it-is.ts" as string) as typeof import("../pdf/as-it-is.ts");
  return !isRepaired && await printsAsItIs(document, fits);
}

async function open(file: InputFile, options: Opening): Promise<PdfPages> {
  const version = file.path === undefined ? undefined : versionOf(file.path);
  // A large file is read a part at a time, by the threads that need each part.
  const content = version && version.size > file.head.length ? version : await file.bytes();
  return await openPdf(content, file.name, options);
}
