// What a PDF says about itself.
import type { PdfDocument } from "./document.ts";
import { Dict } from "./file/objects.ts";
import { textOf } from "./file/text-string.ts";

export function informationOf({ reader }: PdfDocument): Dict {
  return reader.trailer.dict("Info") ?? new Dict();
}

export function titleOf(document: PdfDocument): string | undefined {
  return textOf(informationOf(document).get("Title")).replaceAll("\0", "").trim() || undefined;
}
