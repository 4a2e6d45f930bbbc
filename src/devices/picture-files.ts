// The files whose pages are pictures: .platen files and PDFs.
import { describeSource, readSource, type Source } from "../host/files.ts";
import { type InputStream, isInputStream, readStream } from "../host/streams.ts";
import { PDF_CHECKS, type PdfOptions } from "../pdf/options.ts";
import { isPdf } from "../pdf/sniff.ts";
import { isPictureFile } from "../record/chunks.ts";
import type { StoredPicture } from "../record/file-writer.ts";

export interface PagedFile {
  /** A PDF's may fall when a page is read, if the file has fewer than it says. */
  readonly pageCount: number;
  /** From 0. */
  page(index: number): StoredPicture;
}

/** The file is read whole, since its pictures may outlive it. `name` follows a noun in a message. */
export async function openPictures(
  source: Source | InputStream,
  options: PdfOptions,
): Promise<{ file: PagedFile; name: string }> {
  for (const key of Object.keys(PDF_CHECKS) as (keyof PdfOptions)[]) {
    if (options[key] !== undefined) PDF_CHECKS[key](key, options[key] as never);
  }
  const isStream = isInputStream(source);
  const name = isStream ? "given as a stream" : describeSource(source);
  const bytes = isStream ? await readStream(source, "picture") : await readSource(source, "picture");
  if (!isPictureFile(bytes) && isPdf(bytes)) {
    const { openPdf } = await import("../pdf/embedded.ts");
    return { file: await openPdf(bytes, name, { ...options, mayBeStored: true }), name };
  }
  const { PictureFile } = await import("../record/file-reader.ts");
  const file = new PictureFile(bytes, name);
  for (const document of options.password === undefined ? [] : file.documents) {
    const { pdfOf } = await import("../pdf/embedded.ts");
    if (document.provider === "pdf") await pdfOf(document, options.password);
  }
  return { file, name };
}

export function* pagesOf<Page>(file: { readonly pageCount: number; page(index: number): Page }): Generator<Page> {
  for (let index = 0; index < file.pageCount; index++) {
    const page = file.page(index);
    if (index < file.pageCount) yield page;
  }
}
