// A whole job as a .platen file, to print again at any resolution.
import { storedOf } from "../paint/picture.ts";
import { PictureFileWriter } from "../record/file-writer.ts";
import type { FormatWriter } from "./format.ts";

export const platen: FormatWriter = {
  async *write(pages) {
    const writer = new PictureFileWriter();
    yield writer.begin();
    for await (const page of pages) yield* writer.addInTurns(storedOf(page.picture));
    yield* writer.end();
  },
};
