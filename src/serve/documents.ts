// What a client's document is, and how it is printed. It reads no file and no URL, and commands no printer unbidden.
import { latin1Text } from "../base/bytes.ts";
import { InputError, LimitError, show } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { Picture } from "../devices/picture.ts";
import { type InputFile, openInput } from "../host/input-file.ts";
import type { PrintResult } from "../job/job.ts";
import { type PrintFilesOptions, printKnownFiles, printPictures, splitOptions } from "../job/print-files.ts";
import type { JobWatch } from "../job/watch.ts";
import type { PageFormat } from "../options/format.ts";
import type { InputOptions } from "../read/input.ts";
import { kindOf } from "../read/kinds.ts";
import type { Kind } from "../read/readers.ts";
import type { Document, Job } from "./queue/queue.ts";

export const ANY_TYPE = "application/octet-stream";

/** The kinds of text, which only their type tells apart. */
const TEXT_TYPES: Readonly<Record<string, InputOptions["inputType"]>> = {
  "text/plain": "text",
  "text/csv": "table",
  "text/tab-separated-values": "table",
  "text/markdown": "markdown",
  "text/html": "html",
  "message/rfc822": "email",
};
// deno-fmt-ignore
export const DOCUMENT_TYPES: readonly string[] = [
  ANY_TYPE, "application/pdf", "image/pwg-raster", "image/urf", "image/jpeg", "image/png", "image/tiff", "image/webp",
  "image/gif", "image/avif", "image/svg+xml", "application/vnd.cups-raster", "application/x-platen",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", ...Object.keys(TEXT_TYPES),
];
const SIGNED: readonly Kind[] = ["pdf", "raster", "image", "svg", "xlsx", "platen"];
/** About how many times its size a page of markup takes in memory. */
const SWELLING = 32;
/** How ZPL, PostScript, and the languages of escapes start. */
// deno-lint-ignore no-control-regex
const COMMANDS = /^(\s*(\^XA|~[A-Z]{2}[^]*\^XA|CT~~)|%!|\x1b[^[]|\x1d)/;
/** The options that concern the way to the printer, and not the pages. */
// deno-fmt-ignore
const FOR_RAW: readonly string[] = [
  "output", "printer", "credentials", "allowPlaintext", "trustCertificate", "timeout", "printProgram",
  "printerSelectionOption", "title", "user", "pin", "signal", "onSend", "onWarning", "limits",
];

/** With a path, a document could name the files beside it. These kinds name none, and are read a part at a time. */
async function openDocument({ name }: Job, path: string, kind?: Document["kind"]): Promise<InputFile> {
  return { ...await openInput(path), name: show(name), path: kind === "pdf" || kind === "raster" ? path : undefined };
}

/**
 * `rawType` is that of the printer's own commands, if clients may send those.
 *
 * @throws {InputError} If the document is not of its type, or of none that is taken.
 */
export async function kindOfDocument(
  job: Job,
  path: string,
  mediaType: string,
  rawType: string | undefined,
): Promise<Document["kind"]> {
  const file = await openDocument(job, path);
  if (mediaType === rawType && !DOCUMENT_TYPES.includes(mediaType)) return "raw";
  if (mediaType === ANY_TYPE && COMMANDS.test(latin1Text(file.head.subarray(0, 2 ** 16)))) {
    if (rawType) return "raw";
    const message =
      "The document is a printer's own commands, which this server does not pass on. Send a PDF or an image.";
    throw new InputError("unsupported-input", message);
  }
  const kind = await kindOf(file, { inputType: TEXT_TYPES[mediaType] });
  if (mediaType === ANY_TYPE || mediaType in TEXT_TYPES || SIGNED.includes(kind)) return kind;
  throw new InputError(
    "unsupported-input",
    `The document is not ${mediaType}, as it was said to be. Check what made it.`,
  );
}

/** @throws {LimitError} If it is parsed in one piece, which cannot be stopped when its memory runs out. */
export function checkDocumentSize(
  kind: Document["kind"],
  bytes: number,
  { jobMemory = Infinity }: Partial<Limits>,
): void {
  const max = Math.floor(jobMemory / SWELLING);
  if (bytes <= max || ["pdf", "raster", "image", "raw"].includes(kind)) return;
  const message =
    `The document has ${bytes} bytes, and the limit "jobMemory" allows ${max} for its kind. Send it as a PDF.`;
  throw new LimitError("limit-exceeded", message);
}

export async function printDocument(
  job: Job,
  path: string,
  watch: JobWatch,
  given: PrintFilesOptions & { readonly rawType?: string },
): Promise<PrintResult> {
  const { kind, encoding } = job.document!;
  const { rawType, ...options } = given;
  const file = await openDocument(job, path, kind);
  if (kind === "raw") {
    watch.close();
    return await printRaw(file, rawType, options);
  }
  // A page says itself which way it lies, and a raster's client has scaled it too.
  const { fit, orientation } = job.options;
  const [printing, reading] = await splitOptions("serve", {
    ...options,
    ...encoding && { encoding },
    ...orientation && (kind === "pdf" || kind === "raster") && { orientation: undefined },
    ...fit && kind === "raster" && { fit: undefined },
  });
  return await printKnownFiles([{ file, kind }], printing, reading, watch);
}

async function printRaw(
  file: InputFile,
  mediaType: string | undefined,
  options: PrintFilesOptions,
): Promise<PrintResult> {
  if (!mediaType) throw new InputError("unsupported-input", "The server no longer passes on a printer's own commands.");
  if (options.pages !== undefined) {
    throw new InputError("unsupported-input", "Pages cannot be chosen from a printer's own commands. Send them whole.");
  }
  const format: PageFormat = {
    mediaType,
    async *write(pages) {
      // A blank page stands for each copy.
      for await (const _ of pages) yield* file.pieces();
    },
  };
  const blank = new Picture({ pageSize: options.pageSize });
  await blank.print(() => {});
  const way = Object.fromEntries(Object.entries(options).filter(([name]) => FOR_RAW.includes(name)));
  return await printPictures(Array(options.copies ?? 1).fill(blank), { ...way, format });
}
