import type { InputFile } from "../io/input-file.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import { naturalSize } from "../paint/art.ts";
import { Picture } from "../paint/picture.ts";
import { Image } from "../image/image.ts";
import type { ReaderContext } from "./input.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  // Loading by path puts the path into messages.
  for await (const image of Image.loadPages(file.path ?? await file.bytes())) {
    const area = { x: 0, y: 0, ...naturalSize(image) };
    const picture = new Picture();
    await picture.print((painter) => painter.drawImage(area, image));
    yield { kind: context.options.sizeToImage ? "page" : "art", picture, area };
  }
}
