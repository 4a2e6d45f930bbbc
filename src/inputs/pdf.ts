import type { InputFile } from "../io/input-file.ts";
import { versionOf } from "../io/partial-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { pictureOf } from "../paint/picture.ts";
import { pagesOf } from "../paint/picture-files.ts";
import { openPdf } from "../pdf/embedded.ts";
import type { InputContext } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const version = file.path === undefined ? undefined : versionOf(file.path);
  // A large file is read a part at a time, by the threads that need each part.
  const content = version && version.size > file.head.length ? version : await file.bytes();
  const pdf = await openPdf(content, file.name, context.options);
  if (context.original && !pdf.isRepaired) {
    const { printsAsItIs }: typeof import("../pdf/as-it-is.ts") = await import("../pdf/as-it-is.ts" as string);
    if (await printsAsItIs(pdf.document, context.original.fits)) context.original.send(file.pieces());
  }
  for (const { recording, size } of pagesOf(pdf)) {
    yield { kind: "page", picture: pictureOf({ recording }), area: { x: 0, y: 0, ...size } };
  }
}
