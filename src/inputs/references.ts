// The only way from an SVG or a document to anything outside it: data URLs, and plain files in or under its own folder.
import { Buffer } from "node:buffer";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { show } from "../errors.ts";

export interface Origin {
  /** What kind of file it is, in a message. The default is "SVG". */
  readonly kind?: string;
  /** Follows the kind in a message. */
  readonly name: string;
  /** What is not a file, or is an image in another, has none. */
  readonly folder?: string;
  warn(code: string, message: string): void;
}

/** Gives undefined, with a warning, for what is refused or missing. */
export function readReference(href: string, { kind = "SVG", name, folder, warn }: Origin): Uint8Array | undefined {
  if (/^data:/i.test(href)) return decodeDataUrl(href);
  const refuse = (why: string): undefined => {
    warn("refused-reference", `The ${kind} ${name} refers to ${show(href)}, which is left out: ${why}.`);
  };
  const outside = "only files in its own folder are read. Copy the file there, or embed it";
  if (/^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(href)) return refuse(outside);
  if (folder === undefined) return refuse("it has no folder of its own. Embed the file");
  try {
    const path = resolve(folder, unescape(href.replace(/[?#].*/s, "")).toString());
    // The first check keeps even the existence of other files unknown. The second sees through links.
    if (!isInside(folder, path)) return refuse(outside);
    const real = realpathSync(path);
    if (!isInside(realpathSync(folder), real)) return refuse(outside);
    if (statSync(real).isFile()) return readFileSync(real);
  } catch {
    // Whatever the cause, the rest is printed without it.
  }
  warn(
    "missing-reference",
    `The ${kind} ${name} refers to ${show(href)}, which cannot be read. Put the file beside it.`,
  );
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(",");
  const data = unescape(url.slice(comma + 1));
  if (!/;\s*base64\s*$/i.test(url.slice(0, comma))) return data;
  return Buffer.from(data.toString("latin1").replace(/\s/g, ""), "base64");
}

/** Unlike `decodeURIComponent`, it takes any bytes, and a percent sign on its own. */
function unescape(text: string): Buffer {
  if (!text.includes("%")) return Buffer.from(text);
  const bytes = Buffer.from(text).toString("latin1");
  return Buffer.from(bytes.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))), "latin1");
}
