import { isEmpty } from "../geometry/rect.ts";
import type { InputFile } from "../io/input-file.ts";
import { Picture } from "../paint/picture.ts";
import type { InputContext, InputPage } from "./input.ts";

export async function* read(file: InputFile, context: InputContext): AsyncGenerator<InputPage> {
  for await (const picture of Picture.loadPages(file.path ?? await file.bytes())) {
    const area = picture.layout?.fullRect() ?? picture.boundingRect;
    yield { kind: "page", picture, area: isEmpty(area) ? context.layout().fullRect() : area };
  }
}
