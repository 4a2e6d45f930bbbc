// The only way from an SVG or a document to anything outside it: data URLs, plain files under its own folder or under
// the one that the caller allows, and what the caller's `fetch` gives.
import { show, type WarningCode } from "../base/errors.ts";
import type { Picture } from "../devices/picture.ts";
import { decodeText } from "../host/decode.ts";
import { toPath } from "../host/files.ts";
import { checkNotStopped } from "../base/stop-flag.ts";
import type { ReaderContext } from "./input.ts";
import { latin1, latin1Text, utf8 } from "../base/bytes.ts";
import { fileSystem } from "../host/file-system.ts";
import { absolutePath, paths } from "../host/paths.ts";
import { fromLooseBase64 } from "../host/base64.ts";

/** What a job lets its documents read, and how it hears of that. */
export interface FileAccess {
  /** Files under it may be read too. What is not a file starts its references from here. */
  readonly folder?: string;
  onRead?(path: string): void;
  /** Gets a remote file, or says why not. Without it, none is got. */
  fetch?(url: string): Promise<Uint8Array | string>;
}

export interface Origin {
  /** What kind of file it is, in a message. The default is "SVG". */
  readonly kind?: string;
  /** Follows the kind in a message. */
  readonly name: string;
  /** What its references start from. Without one it reads no file. */
  readonly folder?: string;
  readonly access?: FileAccess;
  /** The files that come with it, by their URLs, as the images of a mail do. */
  readonly embedded?: ReadonlyMap<string, Uint8Array>;
  warn(code: WarningCode, message: string): void;
  /** Reads an SVG within its HTML. It is handed in, since each of the two may hold the other. */
  drawingOf?(bytes: Uint8Array, name: string): Promise<Picture>;
  /** Hears of a remote file that the job does not fetch, in the place of a warning for each. */
  refuse?(href: string): void;
}

export function accessOf({ options: { folder }, onRead, fetch }: ReaderContext): FileAccess {
  return { folder: folder === undefined ? undefined : absolutePath(toPath(folder)), onRead, fetch };
}

/** Where the references of an input start from. */
export function folderOf(path: string | undefined, access: FileAccess): string | undefined {
  return path === undefined ? access.folder : paths().dirname(absolutePath(path));
}

/** Gives undefined, with a warning, for what is refused or missing. */
export function readReference(href: string, origin: Origin): Uint8Array | undefined {
  const { kind = "SVG", name, folder, access, warn } = origin;
  checkNotStopped();
  if (/^data:/i.test(href)) return decodeDataUrl(href);
  const refuse = (why: string): undefined => {
    warn("refused-reference", `The ${kind} ${name} refers to ${show(href)}, which is left out: ${why}.`);
  };
  if (/^([a-z][a-z\d+.-]*:|[/\\]{2})/i.test(href)) {
    return refuse("no URL is fetched. Copy the file into its own folder, or embed it");
  }
  if (folder === undefined) return refuse("it has no folder of its own. Embed the file");
  const outside = "only files under its own folder, or under the option folder, are read. Copy the file there";
  const roots = [folder, access?.folder ?? folder];
  const path = paths().resolve(folder, new TextDecoder().decode(unescape(href.replace(/[?#].*/s, ""))));
  // The first check keeps even the existence of other files unknown. The second sees through links.
  if (!roots.some((root) => isInside(root, path))) return refuse(outside);
  if (!path.includes("\0")) access?.onRead?.(path);
  try {
    const real = fileSystem().realPathSync(path);
    if (!roots.some((root) => isInside(fileSystem().realPathSync(root), real))) return refuse(outside);
    if (fileSystem().statSync(real).isFile) return fileSystem().readFileSync(real);
  } catch {
    // Whatever the cause, the rest is printed without it.
  }
  warn(
    "missing-reference",
    `The ${kind} ${name} refers to ${show(href)}, which cannot be read. Put the file beside it.`,
  );
}

function isRemote(href: string): boolean {
  return /^(https?:)?\/\//i.test(href);
}

/** As `readReference`, and a remote file too, if the job allows that. */
export async function loadReference(href: string, origin: Origin): Promise<Uint8Array | undefined> {
  const { kind = "SVG", name, access, warn, embedded } = origin;
  if (embedded?.has(href)) return embedded.get(href);
  if (isRemote(href) && !access?.fetch && origin.refuse) return void origin.refuse(href);
  if (!isRemote(href) || !access?.fetch) return readReference(href, origin);
  const got = await access.fetch(href.replace(/^\/\//, "https://"));
  if (typeof got !== "string") return got;
  warn("missing-reference", `The ${kind} ${name} refers to ${show(href)}, which is left out: ${got}.`);
}

/** One that is refused or missing is empty. */
export function readStyleSheet(href: string, origin: Origin): string {
  return decodeText(readReference(href, origin) ?? new Uint8Array());
}

function isInside(folder: string, path: string): boolean {
  const { isAbsolute, relative, sep } = paths();
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(",");
  const data = unescape(url.slice(comma + 1));
  if (!/;\s*base64\s*$/i.test(url.slice(0, comma))) return data;
  return fromLooseBase64(latin1Text(data).replace(/\s/g, ""));
}

/** Unlike `decodeURIComponent`, it takes any bytes, and a percent sign on its own. */
function unescape(text: string): Uint8Array {
  if (!text.includes("%")) return utf8(text);
  const bytes = latin1Text(utf8(text));
  return latin1(bytes.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))));
}
