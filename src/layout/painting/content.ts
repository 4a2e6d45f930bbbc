// Paints what one fragment has of its own, apart from its children.
import { contains, inflate, type Rect } from "../../base/geometry/rect.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import { ARTIFACT } from "../../record/marks.ts";
import type { BoxExtra } from "../box/box.ts";
import { FLAGS, type Fragment } from "../box/fragment.ts";
import { paintsBox } from "../box/inline-builder.ts";
import { type Art, orElse, resolve } from "../box/style.ts";
import { metricsOfText } from "../box/text-metrics.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import { concreteSize, fitted, paintBackground } from "./backgrounds.ts";
import { paintBorder } from "./borders.ts";
import { borderShape, clipTo, fillShape, shapeAt } from "./shapes.ts";
import { paintMarker } from "./text.ts";

export function hasDecoration({ flags, style, extra }: Fragment): boolean {
  if (flags & (FLAGS.bare | FLAGS.spent) || style.text.visibility !== "visible") return false;
  if (extra?.underlay !== undefined) return true;
  const hasBorder = style.borderTopStyle !== "none" || style.borderRightStyle !== "none" ||
    style.borderBottomStyle !== "none" || style.borderLeftStyle !== "none";
  return hasBorder || style.background !== "transparent" ||
    (style.effects.images.length + style.effects.shadows.length > 0 && paintsBox(style));
}

/** Its background and border. */
export function paintDecoration(tagged: TaggedPainter, fragment: Fragment, rect: Rect): void {
  const painter = tagged.artifact();
  const shape = borderShape(fragment, rect);
  if (fragment.extra?.underlay !== undefined) fillShape(painter, rect, fragment.extra.underlay);
  paintBackground(painter, fragment, shape);
  paintBorder(painter, fragment, shape);
}

/** Its anchors, its bookmark and its link. They count even where it cannot be seen. */
export function paintMarks(tagged: TaggedPainter, { box, flags, edges }: Fragment, rect: Rect): void {
  const { anchors = [], heading, link } = box!.extra!;
  const { painter } = tagged;
  if (link && box!.style.text.visibility === "visible" && rect.width > 0 && rect.height > 0) {
    tagged.tag(box!.tag.slice(0, (box!.tag + "/").indexOf("/", box!.tag.lastIndexOf("/Link:") + 1)));
    recorderOf(painter).mark({ ...link, area: rect });
  }
  if (flags & FLAGS.openTop) return;
  for (const name of anchors) painter.addAnchor(rect, name);
  if (!heading) return;
  const start = { x: rect.x + edges.left, y: rect.y + edges.top };
  painter.addAnchor(start, heading.anchor);
  painter.addBookmark(start, heading.title, heading.level);
}

export function hasContent({ marker, art, overlay }: BoxExtra): boolean {
  return marker !== undefined || art !== undefined || overlay !== undefined;
}

/** Its marker, its image and what lies over that. */
export function paintContent(tagged: TaggedPainter, fragment: Fragment, rect: Rect): void {
  const { box, flags, edges, style, baseline, extra } = fragment;
  const { marker, art, overlay, alt } = box!.extra!;
  if (flags & FLAGS.openTop) return;
  if (marker && extra?.markerX !== undefined) {
    const { markerX } = extra;
    const own = edges.top + metricsOfText(style.text).strut.baseline;
    const room = marker.indent > 0
      ? marker.isRightToLeft ? rect.width - edges.right - markerX : markerX - edges.left
      : Infinity;
    paintMarker(tagged, marker, { x: rect.x + markerX, y: rect.y + orElse(baseline, own) }, room);
  }
  if (style.text.visibility !== "visible" || !(art || overlay)) return;
  const shape = shapeAt(fragment, borderShape(fragment, rect), "content-box");
  if (art && shape.width > 0 && shape.height > 0) {
    const { painter } = tagged;
    const placed = objectRect(fragment, art, shape);
    tagged.tag(alt === "" ? ARTIFACT : box!.tag, alt);
    const isClipped = shape.radii || !contains(inflate(shape, 1e-3), placed);
    if (isClipped) painter.save();
    if (isClipped) clipTo(painter, shape);
    art.paint(painter, placed);
    if (isClipped) painter.restore();
  }
  overlay?.(tagged.artifact(), shape);
}

function objectRect({ style: { effects } }: Fragment, art: Art, { x, y, width, height }: Rect): Rect {
  const { objectFit, objectPosition: [across, down] } = effects;
  const area = { width, height };
  if (objectFit === "fill") return { x, y, ...area };
  const own = concreteSize(art, { width: NaN, height: NaN }, area);
  const scaled = fitted(art.ratio, area, objectFit === "cover");
  const size = objectFit === "none" || (objectFit === "scale-down" && own.width < scaled.width) ? own : scaled;
  return { x: x + resolve(across, width - size.width), y: y + resolve(down, height - size.height), ...size };
}
