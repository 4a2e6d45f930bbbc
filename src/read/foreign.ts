// Names the kinds of file that Platen does not read, so that a refusal can say what to do.
// deno-lint-ignore-file no-control-regex
import { InputError } from "../base/errors.ts";
import type { InputFile } from "../host/input-file.ts";
import { latin1Text } from "../base/bytes.ts";

const TO_PDF = "Export it as a PDF, and print that.";
const TO_XLSX = "Save it as .xlsx or .csv.";
const TO_PNG = "Convert it to PNG or JPEG.";
const UNPACK = "Unpack it, and print the files in it.";
const OUTLOOK_MESSAGE = ["an Outlook message (.msg)", "Save it as an .eml file or a PDF in a mail program."] as const;

/** Matches an old Office container that has a stream of this name. Such names are in UTF-16. */
const officeStream = (name: string): RegExp => new RegExp(`^\xd0\xcf\x11\xe0.*${[...name].join("\0")}\0`, "s");

/** A pattern of a file's start read as Latin-1, what the file is, and the way out. The first match holds. */
// deno-fmt-ignore
const KINDS: readonly (readonly [RegExp, string, string])[] = [
  [/^PK.*opendocument\.spreadsheet/s, "an OpenDocument spreadsheet (.ods)", TO_XLSX],
  [/^PK.*vnd\.oasis\.opendocument/s, "an OpenDocument file", TO_PDF],
  [/^PK.*application\/epub/s, "an EPUB book", TO_PDF],
  [/^PK.*word\/(document|_rels)/s, "a Word document (.docx)", TO_PDF],
  [/^PK.*ppt\/(presentation|slide|_rels)/s, "a PowerPoint presentation (.pptx)", TO_PDF],
  [/^PK.*xl\/workbook\.bin/s, "a binary Excel workbook (.xlsb)", TO_XLSX],
  [/^PK.*Index\/Document\.iwa/s, "a Pages, Numbers or Keynote file", TO_PDF],
  [/^PK[^ -~]{2}/, "a ZIP archive", UNPACK],
  [officeStream("__substg1.0_"), ...OUTLOOK_MESSAGE],
  [officeStream("Encrypt"), "an encrypted Office file", "Save a copy without the password."],
  [officeStream("WordDocument"), "an old Word document (.doc)", TO_PDF],
  [officeStream("PowerPoint"), "an old PowerPoint presentation (.ppt)", TO_PDF],
  [officeStream("Workbook"), "an old Excel workbook (.xls)", TO_XLSX],
  [/^\xd0\xcf\x11\xe0/, "an old (.xls, .doc, .ppt) or encrypted Office file",
    "Save it as .xlsx or PDF, with no password."],
  [/^\{\\rtf/, "a Rich Text document (.rtf)", TO_PDF],
  [/^.{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)/s, "a HEIC photo", TO_PNG],
  [/^BM.{4}\0{4}/s, "a BMP image", TO_PNG],
  [/^8BPS\0/, "a Photoshop image", TO_PNG],
  [/^(\x1f\x8b|7z\xbc\xaf|Rar![^ -~]|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/, "a compressed file", UNPACK],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "text in UTF-32", "Save it as UTF-8."],
  [/^%!PS/, "a PostScript file", "Convert it to PDF, or list it with --input-type text."],
];

/** The header of a message, which may follow a mailbox's "From " line. */
const MAIL_HEADER = /^(?:From .*\r?\n)?(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*)+/;

/** The refusal of a file that starts with these bytes, if it is of a known kind. */
export function foreignError(bytes: Uint8Array, name: string, path = ""): InputError | undefined {
  const start = latin1Text(bytes);
  // A long message names its parts only further on.
  if (/\.(msg|oft)$/i.test(path) && start.startsWith("\xd0\xcf\x11\xe0")) return refusal(name, ...OUTLOOK_MESSAGE);
  const [, what, advice] = KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  return what && advice ? refusal(name, what, advice) : undefined;
}

/** Whether a text is MIME. A memo with "From:" and "To:" is not. */
export function isEmail({ name, path = "" }: InputFile, text: string): boolean {
  if (/\.mbox$/i.test(path)) throw refusal(name, "a mailbox", "Save each message as an .eml file, and print those.");
  if (/\.mht(ml)?$/i.test(path)) {
    throw refusal(name, "a web archive", "Save the page as HTML with its files, or as a PDF.");
  }
  const header = /\.(txt|log)$/i.test(path) ? "" : MAIL_HEADER.exec(text)?.[0] ?? "";
  return /^(MIME-Version|Content-Transfer-Encoding):/im.test(header) || /\.emlx?$/i.test(path);
}

/** A job for a ZPL printer sends such a file as it is, and asks no reader. */
export function refuseZpl({ name }: InputFile): never {
  const message = `The input ${name} is ZPL, which only a label printer can draw. ` +
    "Print it with --format zpl, or list its source with --input-type text.";
  throw new InputError("unsupported-input", message);
}

function refusal(name: string, what: string, advice: string): InputError {
  return new InputError("unsupported-input", `The input ${name} is ${what}, which Platen does not read. ${advice}`);
}
