// Loads the style sheets that a page holds or names.
import { type Element, textOf } from "../../base/xml/element.ts";
import { decodeText, isUtf8 } from "../../host/decode.ts";
import { haveSameContent } from "../../base/bytes.ts";
import { BoundedCache } from "../../base/cache.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { paths } from "../../host/paths.ts";
import { type Guard, unguarded } from "../../host/turn-guard.ts";
import { matchesMedia, type Medium } from "../css/conditions.ts";
import { parseSheet, type StyleSheet } from "../css/sheet.ts";
import { loadReference, type Origin } from "../references.ts";

const URL_IN_SHEET = /(url\(\s*["']?|@import\s*["'])(?![a-z][a-z\d+.-]*:|\/\/|[#"'\s])([^"')]*)/gi;
/** Of imports within imports, and of all the files. */
const MAX_DEPTH = 8;
const MAX_FILES = 200;

export function holdsSheet({ name, attributes }: Element): boolean {
  return name === "style" ||
    (name === "link" && /^\s*stylesheet\s*$/i.test(attributes.rel ?? "") && attributes.disabled === undefined);
}

/** In the order of the cascade, where an imported sheet comes before the one that names it. */
export async function loadSheets(
  holders: readonly Element[],
  medium: Medium,
  origin: Origin,
  guard: Guard = unguarded,
): Promise<StyleSheet[]> {
  const sheets: StyleSheet[] = [];
  let files = 0;
  const add = async (text: string, layer: string, within: readonly string[]): Promise<void> => {
    const sheet = guard(() => parseSheet(text, medium, layer));
    await yieldIfBusy();
    for (const { href, layer } of sheet.imports) await read(href, layer, within);
    sheets.push(sheet);
  };
  const read = async (href: string, layer: string, within: readonly string[]): Promise<void> => {
    if (href === "" || within.includes(href) || within.length >= MAX_DEPTH || ++files > MAX_FILES) return;
    const bytes = await loadReference(href, origin);
    if (bytes) await add(sourceOf(bytes, href), layer, [...within, href]);
  };
  for (const holder of holders.filter(({ attributes }) => matchesMedia(attributes.media ?? "", medium))) {
    if (holder.name === "style") await add(textOf(holder), "", []);
    else await read(holder.attributes.href?.trim() ?? "", "", []);
  }
  return sheets;
}

/** A server prints with the same sheets again and again. */
const sources = new BoundedCache<string, { bytes: Uint8Array; text: string }>(2 ** 24);

function sourceOf(bytes: Uint8Array, href: string): string {
  const known = sources.get(href);
  if (known && haveSameContent(known.bytes, bytes)) return known.text;
  const text = rebased(decodeText(bytes, encodingOf(bytes)), href);
  return sources.set(href, { bytes: bytes.slice(), text }, href.length + 3 * bytes.length).text;
}

/** Only a sheet that is not UTF-8 is left to the detector, which is slow. */
function encodingOf(bytes: Uint8Array): string | undefined {
  return isUtf8(bytes) ? "utf-8" : undefined;
}

/** A sheet's own URLs start from where it is. */
function rebased(text: string, href: string): string {
  if (/^data:/i.test(href)) return text;
  const base = URL.parse(href.replace(/^\/\//, "https://"));
  const folder = paths().posix.dirname(href.replace(/[?#].*/s, ""));
  return text.replace(
    URL_IN_SHEET,
    (_, start, url) =>
      start + (base ? URL.parse(url, base)?.href ?? url : url.startsWith("/") ? url : `${folder}/${url}`),
  );
}
