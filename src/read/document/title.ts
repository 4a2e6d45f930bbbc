// The title that a document gives itself. A job needs it before the document is read.
import type { InputFile } from "../../host/input-file.ts";
import { OutOfTime } from "../../base/stop-flag.ts";
import { turnGuard } from "../../host/turn-guard.ts";
import { childrenOf, textOf } from "../../base/xml/element.ts";
import { splitFrontMatter } from "../markdown/front-matter.ts";
import { type Markup, piecesOf } from "./markup.ts";

/** An earlier one may be in a comment. */
const UP_TO_LAST_TITLE = /^.*<\/title\s*>/is;

/** It looks only at the file's first piece. */
export async function ownTitleOf(file: InputFile, kind: Markup["kind"], encoding?: string): Promise<string> {
  // Reading the document will give the same warnings.
  for await (const text of await piecesOf(file, kind, { encoding, warn() {} })) {
    const title = kind === "html" ? await titleOfPage(text) : splitFrontMatter(text).facts.get("title");
    return title?.replace(/\s+/g, " ").trim() ?? "";
  }
  return "";
}

async function titleOfPage(text: string): Promise<string | undefined> {
  const [head] = text.split(/<body\b/i, 1);
  const start = UP_TO_LAST_TITLE.exec(head)?.[0];
  if (!start) return undefined;
  const { parsePage } = await import("../html/parse.ts");
  try {
    // An SVG has titles too.
    const [title] = childrenOf(turnGuard()(() => parsePage(start)).root).flatMap((part) => childrenOf(part, "title"));
    return title && textOf(title);
  } catch (error) {
    // No real page takes so long to reach its title.
    if (!(error instanceof OutOfTime)) throw error;
  }
}
