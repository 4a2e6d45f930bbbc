// Tells what an input is from its content, and loads the reader for it.
import { type InputFile, PIECE_BYTES } from "../host/input-file.ts";
import { hereOrOnWorker } from "../host/turn-guard.ts";
import { languageOfFile } from "../layout/blocks/languages.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { isPdf } from "../pdf/sniff.ts";
import { isPictureFile } from "../record/chunks.ts";
import { sniffImageFormat } from "../image/header.ts";
import { isRaster } from "./raster/sniff.ts";
import { refusingEmpty } from "./blank.ts";
import type { InputContext, InputOptions } from "./input.ts";
import { isDocument, type Kind, loadReader, type WorkerKind } from "./readers.ts";
import { paths } from "../host/paths.ts";

const MAY_HAVE_TITLE = /^---|<title/i;
const PERCENT = 0x25;

/** A table or a document of up to this many bytes is laid out sooner than a thread could start. */
const SMALL_FILE = 2 ** 15;
const FEW_TAGS = 2000;
const LESS_THAN = 0x3c;

/** The kinds that their first bytes give away. The first match holds. */
const SIGNATURES: readonly (readonly [Kind, (head: Uint8Array) => unknown])[] = [
  ["platen", isPictureFile],
  ["image", sniffImageFormat],
  ["raster", isRaster],
  ["pdf", isPdf],
  // Only a ZIP archive's end lists its parts, so this reader is also the one to refuse other archives.
  ["xlsx", (head) => head[0] === 0x50 && head[1] === 0x4b && head[2] === 3 && head[3] === 4],
];

/** Reads some of a job's files. */
export type PartReader = (context: InputContext) => AsyncIterable<SourcePage>;

/** A file, and what it is read as. */
export interface KnownFile {
  readonly file: InputFile;
  readonly kind: Kind;
}

/** One for each file, after one for the contents of several. */
export async function readersFor(files: readonly KnownFile[], options: InputOptions): Promise<PartReader[]> {
  let readers = await Promise.all(files.map((known) => readerFor(known, options)));
  if (files.length > 1) {
    const { readersOfSeveral } = await import("./several.ts");
    readers = readersOfSeveral(files, readers, options);
  }
  return refusingEmpty(readers, files);
}

/** The title that a document gives itself, or else the file's name. */
export async function titleOf({ file, kind }: KnownFile, options: InputOptions): Promise<string | undefined> {
  const name = file.path && paths().basename(file.path);
  if (!isDocument(kind)) return name;
  const { textOfHead } = await import("./encoding.ts");
  if (!MAY_HAVE_TITLE.test(textOfHead(file.head, options.encoding))) return name;
  const { ownTitleOf } = await import("./document/title.ts");
  return await ownTitleOf(file, kind, options.encoding) || name;
}

async function readerFor({ file, kind }: KnownFile, { documentStyle }: InputOptions): Promise<PartReader> {
  const loadOnWorker = async (): Promise<PartReader> => {
    const { readerOnWorker } = await import("./threads/pages.ts");
    return readerOnWorker(kind as WorkerKind, file);
  };
  const flows = kind === "code" ||
    ((isDocument(kind) || kind === "email") && (await import("./threads/messages.ts")).canPack(documentStyle));
  if (kind === "svg" || kind === "xlsx" || ((flows || kind === "csv") && !isSmall(file, kind))) {
    return await loadOnWorker();
  }
  const read = await loadReader(kind);
  if (!flows) return (context) => read(file, context);
  return (context) =>
    hereOrOnWorker((guard) => read(file, { ...context, guard }), async function* () {
      yield* (await loadOnWorker())(context);
    });
}

/** Most of a web page is often its style sheet or an image, which take little time. */
function isSmall({ head }: InputFile, kind: Kind): boolean {
  if (head.length <= SMALL_FILE || kind !== "html" || head.length >= PIECE_BYTES) return head.length <= SMALL_FILE;
  let tags = 0;
  for (let at = head.indexOf(LESS_THAN); at >= 0; at = head.indexOf(LESS_THAN, at + 1)) tags++;
  return tags <= FEW_TAGS;
}

function kindOfName(path: string): Kind | undefined {
  if (/\.(md|markdown|mdown|mkd)$/i.test(path)) return "markdown";
  return /\.x?html?$/i.test(path) ? "html" : languageOfFile(path) && !/\.svg$/i.test(path) ? "code" : undefined;
}

export async function kindOf(file: InputFile, options: InputOptions): Promise<Kind> {
  const { head, path = "" } = file;
  const named = options.delimiter === undefined ? kindOfName(path) : undefined;
  const signed = SIGNATURES.find(([, matches]) => matches(head))?.[0];
  // A PDF's signature may stand anywhere in its first lines, and so may the mention of one in a document.
  if (signed && !(signed === "pdf" && named && head[0] !== PERCENT)) return signed;
  return (await import("./text-kinds.ts")).kindOfText(file, options, named);
}
