// A page that is wider than its paper is laid out wider, and printed smaller.
import { type Fragment, walk } from "../box/fragment.ts";
import { clipsAcross, isOutOfFlow } from "../box/style.ts";
import { transformOf } from "../painting/effects.ts";

/** As far as a browser shrinks a page. */
const BROWSER_SHRINK = 1.5;
/** As far as text in the flow does, rather than be cut off. Further, it could not be read. */
export const MAX_SHRINK = 2.5;

/** How many times as wide as the flow its page must be. */
export function shrinkOf(flow: Fragment): { shrink: number; cutsText: boolean } {
  const isMirrored = flow.style.text.direction === "rtl";
  let all = flow.width;
  let text = flow.width;
  const visit = (root: Fragment, left: number, isInFlow: boolean): void =>
    walk(root, (fragment, own) => {
      const { line, style, box, width, height, extra } = fragment;
      if (fragment !== root && box && (isOutOfFlow(style) || extra?.offset)) {
        visit(fragment, own - fragment.x + (extra?.offset?.x ?? 0), isInFlow && !isOutOfFlow(style));
        return false;
      }
      const rect = line
        ? { x: own + line.placed.x, y: 0, width: line.placed.width, height }
        : { x: own, y: 0, width, height };
      const transform = transformOf(fragment, rect);
      const shown = transform?.mapRect(rect) ?? rect;
      const reach = isMirrored ? flow.width - shown.x : shown.x + shown.width;
      if (height > 0 || line) all = Math.max(all, reach);
      if (line && isInFlow && style.text.visibility === "visible") text = Math.max(text, reach);
      return !transform && !(box && clipsAcross(style));
    }, left);
  visit(flow, 0, true);
  const shrink = Math.max(Math.min(all / flow.width, BROWSER_SHRINK), Math.min(text / flow.width, MAX_SHRINK));
  return { shrink: (shrink - 1) * flow.width > 0.4 ? shrink : 1, cutsText: text / flow.width > MAX_SHRINK };
}
