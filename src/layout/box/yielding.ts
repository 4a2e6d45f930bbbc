// Platen's own margins and padding give way where room is short, so that no text leaves the paper.
import type { Box, Containing } from "./box.ts";
import { across, edgesOf, marginsOf } from "./sizes.ts";
import { type AutoLength, resolve } from "./style.ts";

/** In ems: the room that text keeps, if there was as much. */
const NARROWEST = 4;

/** It is the box itself wherever that has room. */
export function yielding(box: Box, { width, ceiling }: Containing): Box {
  const { style } = box;
  const margins = marginsOf(style, width);
  const edges = edgesOf(style, width);
  const squeeze = Math.min(1, Math.max(0, width - NARROWEST * style.text.size) / (across(margins) + across(edges)));
  const isTall = Math.max(margins.top, margins.bottom) > ceiling / 2 || Math.max(edges.top, edges.bottom) > ceiling / 4;
  if (!(squeeze < 1) && !isTall) return box;
  const share = squeeze < 1 ? squeeze : 1;
  const narrowed = (length: AutoLength): number => share * resolve(length, width);
  const narrower = {
    ...style,
    marginLeft: style.marginLeft === "auto" ? style.marginLeft : narrowed(style.marginLeft),
    marginRight: style.marginRight === "auto" ? style.marginRight : narrowed(style.marginRight),
    paddingLeft: narrowed(style.paddingLeft),
    paddingRight: narrowed(style.paddingRight),
    borderLeftWidth: share * style.borderLeftWidth,
    borderRightWidth: share * style.borderRightWidth,
    marginTop: Math.min(margins.top, ceiling / 2),
    marginBottom: Math.min(margins.bottom, ceiling / 2),
    paddingTop: Math.max(0, Math.min(edges.top, ceiling / 4) - style.borderTopWidth),
    paddingBottom: Math.max(0, Math.min(edges.bottom, ceiling / 4) - style.borderBottomWidth),
  };
  return { ...box, style: narrower, laid: undefined };
}
