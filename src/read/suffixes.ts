// A file is known by its content. But one whose name promises a document, and that holds none, is a failed download.
import { InputError, show } from "../base/errors.ts";
import type { InputFile } from "../host/input-file.ts";
import { paths } from "../host/paths.ts";

const PROMISES: readonly (readonly [suffix: RegExp, what: string])[] = [
  [/^\.pdf$/i, "a PDF"],
  [/^\.(jpe?g|png|gif|webp|avif|tiff?|heic|bmp)$/i, "an image"],
  [/^\.svgz?$/i, "an SVG"],
  [/^\.xls[xm]$/i, "a workbook"],
  [/^\.(pwg|urf)$/i, "a printer's raster"],
  [/^\.platen$/i, "a picture file"],
  [/^\.(docx|pptx|od[tsp])$/i, "a document"],
];
const EXCERPT_LENGTH = 60;

/** The refusal of a file that holds `text`, if its name promises something else. */
export function suffixMismatch({ name, path = "" }: InputFile, text: string): InputError | undefined {
  const promised = PROMISES.find(([suffix]) => suffix.test(paths().extname(path)))?.[1];
  if (!promised) return undefined;
  const message = `The input ${name} is not ${promised}, but ${describe(text.trim())}. ` +
    "Get the file again, or print it as it is with --input-type text.";
  return new InputError("unsupported-input", message);
}

function describe(text: string): string {
  if (text === "") return "an empty file";
  const kind = /<(!doctype html|html|head|body)\b/i.test(text) ? "a web page (HTML)" : "text";
  return `${kind} that starts with ${show(text.slice(0, EXCERPT_LENGTH))}`;
}
