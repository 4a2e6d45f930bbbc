import { MarkField } from "../../assembly/layout.ts";
import { Op, Reader } from "./reader.ts";
import type { Recording } from "./recording.ts";

/** A page whose bookmarks know its number, so that they keep their order when the pages do not. */
export function withNumberedBookmarks(page: Recording, number: number): Recording {
  if (!page.hasMarks) return page;
  const texts = [...page.texts];
  for (const reader = new Reader(page); reader.next();) {
    if (reader.op !== Op.Mark || reader.mark.kind !== "bookmark") continue;
    texts[page.words[reader.offset + MarkField.Detail]] = `${parseInt(reader.mark.detail)} ${number}`;
  }
  return { ...page, texts };
}
