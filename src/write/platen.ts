// A whole job as a .platen file, to print again at any resolution.
import "../host/sha256-in-script.ts";
import { ArgumentError } from "../base/errors.ts";
import { forStoring } from "../devices/engine/cut.ts";
import { storedOf } from "../devices/picture.ts";
import { PictureFileWriter } from "../record/file-writer.ts";
import { documentsOf } from "../record/recording.ts";
import type { FormatWriter } from "../options/format.ts";
import type { StoredPdfs } from "./stored-pdfs.ts";

export const platen: FormatWriter = {
  async *write(pages, settings) {
    const writer = new PictureFileWriter();
    let pdfs: StoredPdfs | undefined;
    yield writer.begin();
    for await (const page of pages) {
      const stored = storedOf(page.picture);
      const paper = page.layout.fullRect();
      const recording = await forStoring(stored.recording, paper);
      if (documentsOf(recording).length > 0) {
        const { StoredPdfs } = await import("./stored-pdfs.ts");
        pdfs ??= new StoredPdfs(settings);
        pdfs.add(recording, paper, page.warn);
      }
      yield* writer.addInTurns({ ...stored, recording });
    }
    const files = await pdfs?.finish();
    if (settings.outputPassword && !pdfs?.hasLockedInput) {
      const message = "A .platen file cannot be locked: only a locked PDF stays so within it. Write a PDF instead.";
      throw new ArgumentError("invalid-option", message);
    }
    yield* writer.end(files);
  },
};
