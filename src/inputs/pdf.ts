import type { InputFile } from "../io/input-file.ts";
import { versionOf } from "../io/partial-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { pictureOf } from "../paint/picture.ts";
import { embedPdf, pagesOf, pdfOf } from "../pdf/embedded.ts";
import type { InputContext } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<SourcePage> {
  const version = file.path === undefined ? undefined : versionOf(file.path);
  // A large file is read a part at a time, by the threads that need each part.
  const content = version && version.size > file.head.length ? version : await file.bytes();
  const embedded = await embedPdf(content, file.name, context.options);
  const { document, isRepaired } = await pdfOf(embedded);
  if (context.original && !isRepaired) {
    const { printsAsItIs }: typeof import("../pdf/as-it-is.ts") = await import("../pdf/as-it-is.ts" as string);
    if (await printsAsItIs(document, context.original.fits)) context.original.send(file.pieces());
  }
  for await (const { recording, size } of pagesOf(embedded)) {
    yield { kind: "page", picture: pictureOf({ recording }), area: { x: 0, y: 0, ...size } };
  }
}
