// What a box does to all that it holds: transforms, clips and fading.
import { intersect, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Painter } from "../../paint/painter.ts";
import { FLAGS, type Fragment } from "../box/fragment.ts";
import { clipsAcross, clipsDown, INITIAL, isOutOfFlow, isTransformed, orElse, resolve } from "../box/style.ts";
import { borderShape, type Shape, shapeAt } from "./shapes.ts";

const FAR = 1e6;

export function opacityOf({ style, flags, extra }: Fragment): number {
  return (flags & FLAGS.part ? 1 : style.effects.opacity) * (extra?.opacity ?? 1);
}

export function isStackingContext(fragment: Fragment): boolean {
  const { style, flags, extra } = fragment;
  if (extra?.opacity !== undefined || extra?.slice) return true;
  if (flags & FLAGS.part) return false;
  if (style.zIndex !== "auto" || style.position === "fixed") return true;
  const { effects } = style;
  return effects !== INITIAL.effects &&
    (effects.opacity < 1 || isTransformed(style) || effects.blendMode !== "normal" ||
      effects.isolation === "isolate" || effects.clipPath !== undefined ||
      (effects.clip !== undefined && isOutOfFlow(style)));
}

/** `rect` is its border box. */
export function transformOf({ style, flags }: Fragment, rect: Rect): Transform | undefined {
  if (flags & FLAGS.part || !isTransformed(style)) return undefined;
  const { translate, rotate, scale, transform, transformOrigin: [across, down] } = style.effects;
  const x = rect.x + resolve(across, rect.width);
  const y = rect.y + resolve(down, rect.height);
  return [translate, rotate, scale, transform]
    .reduce((all: Transform, step) => step ? all.multiply(step(rect)) : all, Transform.identity.translate(x, y))
    .translate(-x, -y);
}

/** Applies a stacking context's own clips, and gives what is left of `visible`. */
export function clipContext(painter: Painter, { style, flags, extra }: Fragment, rect: Rect, visible: Rect): Rect {
  const { clip, clipPath } = flags & FLAGS.part ? INITIAL.effects : style.effects;
  let left = visible;
  const clipTo = (area: Rect): void => {
    painter.clipRect(area);
    left = intersect(left, area);
  };
  if (extra?.slice) clipTo({ x: -FAR, y: rect.y, width: 2 * FAR, height: rect.height });
  if (clip && isOutOfFlow(style)) {
    const [top, right, bottom, start] = [[clip.top, 0], [clip.right, rect.width], [clip.bottom, rect.height], [
      clip.left,
      0,
    ]]
      .map(([edge, auto]) => orElse(resolve(edge, 0), auto as number));
    clipTo(
      rectFromEdges(rect.x + start, rect.y + top, rect.x + Math.max(start, right), rect.y + Math.max(top, bottom)),
    );
  }
  const path = clipPath?.(rect);
  if (path) painter.clipPath(path);
  return path ? intersect(left, path.boundingRect) : left;
}

/** What its overflow is clipped to, if it is. */
export function overflowClipOf(fragment: Fragment, rect: Rect): Shape | undefined {
  const { style, flags } = fragment;
  const [isAcross, isDown] = [clipsAcross(style), clipsDown(style)];
  if (flags & FLAGS.part || (!isAcross && !isDown)) return undefined;
  const shape = shapeAt(fragment, borderShape(fragment, rect), "padding-box");
  if (isAcross && isDown) return shape;
  return isAcross
    ? { x: shape.x, y: -FAR, width: shape.width, height: 2 * FAR }
    : { x: -FAR, y: shape.y, width: 2 * FAR, height: shape.height };
}
