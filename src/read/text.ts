import type { InputFile } from "../host/input-file.ts";
import { listingPages } from "../layout/listing.ts";
import { laidOut, type SourcePage } from "../sheets/sheet.ts";
import { packageFont } from "../text/font.ts";
import { decodingOf, readText } from "./encoding.ts";
import { isBlankText } from "./blank.ts";
import type { ReaderContext } from "./input.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { font = packageFont("monospace"), fontSize: size = 10 } = context.options;
  // A listing shows each character that was typed, in its own column.
  const features = context.options.font ? undefined : { liga: false };
  const text = await readText(file, decodingOf(context));
  if (await isBlankText(text)) return;
  const style = { font, size, features, language: context.job.language };
  for await (const picture of listingPages(text, await context.layout(), style, context.options)) {
    yield laidOut(picture);
  }
}
