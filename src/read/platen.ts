import { isEmpty } from "../base/geometry/rect.ts";
import type { InputFile } from "../host/input-file.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { areaOf } from "../paint/art.ts";
import { Picture } from "../devices/picture.ts";
import type { ReaderContext } from "./input.ts";

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const { password } = context.options;
  for await (const picture of Picture.loadPages(file.path ?? await file.bytes(), { password })) {
    yield pageOf(picture, context);
  }
}

/** A picture as a page. One with nothing in it is a blank page of the job's paper. */
export async function pageOf(picture: Picture, context: ReaderContext): Promise<SourcePage> {
  const area = areaOf(picture);
  return { kind: "page", picture, area: isEmpty(area) ? (await context.layout()).fullRect() : area };
}
