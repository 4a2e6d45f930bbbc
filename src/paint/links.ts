// Links, as callers give them.
import { checkKeys, checkText, optionError } from "../base/check.ts";
import type { Rect } from "../base/geometry/rect.ts";
import type { Mark } from "../record/marks.ts";

/** A URL, or "#name" for an anchor of the job. With both, the URL serves if the job has no such anchor. */
export type LinkTarget = string | { readonly anchor: string; readonly url?: string };

/** These would run a program in the reader. Readers pass over spaces and controls in a scheme. */
const ACTIVE_SCHEME = /^(javascript|vbscript|data):/i;

export function isSafeUrl(url: string): boolean {
  return !ACTIVE_SCHEME.test(url.replace(/[^!-~]/g, ""));
}

export function linkMark(area: Rect, target: LinkTarget): Mark {
  if (typeof target === "string") {
    if (target === "" || target === "#") throw optionError("A link", target, 'a URL, or "#" and an anchor\'s name');
    return linkMark(area, target.startsWith("#") ? { anchor: target.slice(1) } : { anchor: "", url: target });
  }
  checkKeys("A link", target, ["anchor", "url"]);
  const { anchor, url = "" } = target;
  if (!isSafeUrl(checkText("url", url))) throw optionError("A link", url, "a URL that runs no script");
  return { kind: "link", area, text: url, detail: checkText("anchor", anchor) };
}
