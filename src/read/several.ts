// A job of several files. Each gets a bookmark, and with `toc` a line in one table of contents.
import { Transform } from "../base/geometry/transform.ts";
import { decoratePages } from "../sheets/decoration/decorate-pages.ts";
import type { Entry } from "../layout/blocks/scope.ts";
import type { Heading } from "../layout/box/box.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { PageRecorder } from "../paint/page-recorder.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { pictureOf, storedOf } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { lineDecoration } from "../sheets/decoration/lines.ts";
import { appendTransformed } from "../sheets/reach.ts";
import { Op, Reader } from "../record/reader.ts";
import type { InputContext, InputOptions } from "./input.ts";
import type { KnownFile, PartReader } from "./kinds.ts";
import { isDocument, type Kind, loadDocuments } from "./readers.ts";
import { absolutePath, paths } from "../host/paths.ts";

/** The kinds whose pages get their numbers here. A document numbers its own, and the others stay as they are. */
const PLAIN_KINDS: readonly Kind[] = ["text", "code", "csv"];

interface Part extends KnownFile {
  readonly read: PartReader;
  /** From 1. */
  readonly number: number;
  readonly title: string;
}

/** `readers` has one for each file. The contents are a part of their own, which comes first. */
export function readersOfSeveral(
  files: readonly KnownFile[],
  readers: readonly PartReader[],
  { toc }: InputOptions,
): PartReader[] {
  const titles = titlesOf(files);
  const parts = files.map((known, index) => ({
    ...known,
    read: readers[index],
    number: index + 1,
    title: titles[index],
  }));
  const own = parts.map((part): PartReader => (context) => pagesOf(part, context));
  return toc ? [(context) => contentsOf(parts, context), ...own] : own;
}

/** Each file's name, with as many of its folders as tell it from the others. */
function titlesOf(files: readonly KnownFile[]): string[] {
  const fullPaths = files.map(({ file: { path } }) => path && absolutePath(path));
  const namesakes = new Map<string, Set<string>>();
  for (const path of fullPaths) {
    if (path) namesakes.set(paths().basename(path), (namesakes.get(paths().basename(path)) ?? new Set()).add(path));
  }
  const tail = (path: string, count: number): string => path.split(paths().sep).slice(-count).join("/");
  return fullPaths.map((path, index) => {
    if (!path) return `Input ${index + 1}`;
    const others = [...namesakes.get(paths().basename(path))!].filter((other) => other !== path);
    let count = 1;
    while (others.some((other) => tail(other, count) === tail(path, count))) count++;
    return tail(path, count);
  });
}

async function* pagesOf(part: Part, context: InputContext): AsyncGenerator<SourcePage> {
  const { options, job, signal, commandsOf } = context;
  const isNumbered = Boolean(options.toc) && !job.hasFooter;
  const numbersHere = isNumbered && PLAIN_KINDS.includes(part.kind);
  const pages = part.read({
    ...context,
    options: { ...options, toc: false },
    job: { ...job, fileNumber: part.number, isNumbered, hasFooter: job.hasFooter || numbersHere },
  });
  const decorations = numbersHere ? [lineDecoration("footer", "{page}")] : [];
  let isFirst = true;
  for await (const page of decoratePages(pages, { decorations, signal, commandsOf }, job.pagesBefore)) {
    yield { ...isFirst ? await withBookmark(page, part) : page, file: part.title };
    isFirst = false;
  }
}

/** A document that opens with a title has its bookmark already. */
async function withBookmark(page: SourcePage, { kind, number, title }: Part): Promise<SourcePage> {
  if (isDocument(kind) && headingsOn(page)[0]?.level === 1) return page;
  const stored = storedOf(page.picture);
  const sheet = new PageRecorder(page.area);
  sheet.painter.addAnchor({ x: 0, y: 0 }, `file ${number}`);
  sheet.painter.addBookmark({ x: 0, y: 0 }, title);
  await appendTransformed(recorderOf(sheet.painter), stored.recording, Transform.identity);
  const recording = { ...sheet.finish(), warnings: stored.recording.warnings };
  return { ...page, picture: pictureOf({ ...stored, recording }) };
}

/** A heading is recorded as its anchor, and then its bookmark. */
function headingsOn({ picture }: SourcePage): Heading[] {
  const headings = [];
  let anchor = "";
  for (const reader = new Reader(recordingOf(picture)); reader.next();) {
    if (reader.op !== Op.Mark) continue;
    const { kind, text, detail } = reader.mark;
    if (kind === "anchor") anchor = text;
    if (kind === "bookmark") headings.push({ title: text, level: parseInt(detail), anchor });
  }
  return headings;
}

/** The files are read once more for it, so no page is held, and each knows its number when it is read to be printed. */
async function* contentsOf(parts: readonly Part[], context: InputContext): AsyncGenerator<SourcePage> {
  const entries: Entry[] = [];
  let count = 0;
  for (const part of parts) {
    const first = count;
    for await (const page of pagesOf(part, { ...context, warn() {} })) {
      const headings = isDocument(part.kind) ? headingsOn(page) : count === first ? headingsOn(page).slice(0, 1) : [];
      for (const heading of headings) entries.push({ ...heading, page: count });
      count++;
    }
  }
  if (count > 0) yield* (await loadDocuments()).readContents(entries, parts[0], context);
}
