// What a page says beside its ink: links, their targets, bookmarks, and the structure that a screen reader follows.
import type { Rect } from "../base/geometry/rect.ts";

/** In the order of their stored numbers. */
export const MARK_KINDS = ["link", "anchor", "bookmark", "tag"] as const;

/**
 * | Kind | `text` | `detail` |
 * | --- | --- | --- |
 * | link | a URL, or nothing | the name of an anchor, which wins if the job has it |
 * | anchor | its name | |
 * | bookmark | its title | its level, from 1; then, if pages are out of order, a space and its page's number |
 * | tag | the element that the ink after it belongs to | a figure's alternative text |
 *
 * An element is named with all its ancestors, as in "/Document:1:en/L:2/LI:3", so that a page needs no other. Each
 * step has a role, a key and perhaps an attribute.
 */
export interface Mark {
  readonly kind: typeof MARK_KINDS[number];
  readonly area: Rect;
  readonly text: string;
  readonly detail: string;
}

/** What painted ink is to a screen reader: a paragraph, a heading, a figure, or a mere ornament. */
export type TagRole = "P" | "H1" | "H2" | "H3" | "H4" | "H5" | "H6" | "Caption" | "Figure" | "Artifact";
export const TAG_ROLES: readonly TagRole[] = ["P", "H1", "H2", "H3", "H4", "H5", "H6", "Caption", "Figure", "Artifact"];
/** The key of an element that is new each time that it is met. */
export const NEW_KEY = "*";
/** The tag of what is no part of the text, such as a header. Whatever is tagged below it is none either. */
export const ARTIFACT = "Artifact";
/** The tag that ends a tagged stretch. */
export const UNTAGGED = "";

/** Whether output may link to it. Any other kind leads to the reader's own files or network, or runs something. */
export function isLiveUrl(url: string): boolean {
  return /^(https?:\/\/[^\\/]|mailto:|tel:)/i.test(url);
}
