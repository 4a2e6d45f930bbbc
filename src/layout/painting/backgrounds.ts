// What a box paints behind its content: shadows, its colour and its images (CSS Backgrounds 3).
import { parseColor, toCss } from "../../base/color/color.ts";
import { contains, inflate, intersect, isEmpty, type Rect, type Size } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Painter } from "../../paint/painter.ts";
import type { Fragment } from "../box/fragment.ts";
import {
  type Art,
  type Effects,
  INITIAL,
  isKnown,
  orElse,
  PIXEL,
  type Repeat,
  resolve,
  type Shadow,
} from "../box/style.ts";
import { clipTo, fillShape, inset, ringOf, type Shape, shapeAt } from "./shapes.ts";

/** More tiles than this are one pattern. */
const FEW_TILES = 16;
const MAX_TILES = 4000;
const MAX_BLUR_STEPS = 12;

/** The root's background is painted over `area`, wherever its images are placed. */
export function paintBackground(painter: Painter, fragment: Fragment, outer: Shape, area?: Rect): void {
  const { background, effects, text } = fragment.style;
  if (effects === INITIAL.effects) return fillShape(painter, area ?? outer, background);
  const { images, shadows } = effects;
  const clipOf = (layer: number): Shape => area ?? shapeAt(fragment, outer, cycled(effects.imageClips, layer));
  const colorOf = ({ color }: Shadow): string => color ?? (typeof text.color === "string" ? text.color : "black");
  for (const shadow of shadows.toReversed()) if (!shadow.isInset) paintShadow(painter, shadow, colorOf(shadow), outer);
  fillShape(painter, clipOf(Math.max(0, images.length - 1)), background);
  for (let layer = images.length - 1; layer >= 0; layer--) {
    const art = images[layer]?.art;
    if (art) {
      paintLayer(
        painter,
        art,
        effects,
        layer,
        shapeAt(fragment, outer, cycled(effects.imageOrigins, layer)),
        clipOf(layer),
      );
    }
  }
  for (const shadow of shadows.toReversed()) {
    if (shadow.isInset) paintShadow(painter, shadow, colorOf(shadow), shapeAt(fragment, outer, "padding-box"));
  }
}

function cycled<Value>(values: readonly Value[], layer: number): Value {
  return values[layer % values.length];
}

/** The largest size of a ratio that fits in an area, or the smallest that covers it. */
export function fitted(ratio: number, { width, height }: Size, covers: boolean): Size {
  if (!isKnown(ratio)) return { width, height };
  return width / ratio < height !== covers ? { width, height: width / ratio } : { width: height * ratio, height };
}

/** The default sizing algorithm (CSS Images 3). A side that is not given is NaN. */
export function concreteSize({ ratio, ...own }: Art, given: Size, area: Size): Size {
  const { width, height } = isKnown(given.width) || isKnown(given.height) ? given : own;
  if (!isKnown(width) && !isKnown(height)) return fitted(ratio, area, false);
  return {
    width: orElse(width, orElse(height * ratio, orElse(own.width, area.width))),
    height: orElse(height, orElse(width / ratio, orElse(own.height, area.height))),
  };
}

function paintLayer(painter: Painter, art: Art, effects: Effects, layer: number, origin: Rect, clip: Shape): void {
  const given = cycled(effects.imageSizes, layer);
  const [repeatX, repeatY] = cycled(effects.imageRepeats, layer);
  const size = typeof given === "string"
    ? fitted(art.ratio, origin, given === "cover")
    : concreteSize(art, { width: resolve(given[0], origin.width), height: resolve(given[1], origin.height) }, origin);
  const roundOf = (repeat: Repeat, own: number, room: number): number =>
    repeat === "round" ? room / Math.max(1, Math.round(room / own)) : own;
  const width = roundOf(repeatX, size.width, origin.width);
  const height = roundOf(repeatY, size.height, origin.height);
  if (!(width > 0 && height > 0) || isEmpty(clip)) return;
  const x = origin.x + resolve(cycled(effects.imageXs, layer), origin.width - width);
  const y = origin.y + resolve(cycled(effects.imageYs, layer), origin.height - height);
  const across = tilesAlong(repeatX, x, width, [origin.x, origin.width], [clip.x, clip.width]);
  const down = tilesAlong(repeatY, y, height, [origin.y, origin.height], [clip.y, clip.height]);
  const tile = { x: across.first, y: down.first, width, height };
  const area = intersect(clip, { ...tile, width: across.count * across.step, height: down.count * down.step });
  const isClipped = clip.radii || across.count * down.count > 1 || !contains(inflate(clip, 1e-3), tile);
  if (isEmpty(area)) return;
  painter.save();
  if (isClipped) clipTo(painter, clip);
  if (art.tile && across.count * down.count > FEW_TILES && across.step === width && down.step === height) {
    art.tile(painter, area, tile);
  } else {
    for (let at = 0; at < Math.min(MAX_TILES, across.count * down.count); at++) {
      checkNotStopped();
      art.paint(painter, {
        ...tile,
        x: tile.x + at % across.count * across.step,
        y: tile.y + Math.floor(at / across.count) * down.step,
      });
    }
  }
  painter.restore();
}

/** `origin` and `clip` are each a start and a length. */
function tilesAlong(
  repeat: Repeat,
  at: number,
  size: number,
  origin: readonly number[],
  clip: readonly number[],
): { first: number; step: number; count: number } {
  const whole = Math.floor(origin[1] / size);
  if (repeat === "no-repeat" || (repeat === "space" && whole < 2)) return { first: at, step: size, count: 1 };
  const step = repeat === "space" ? (origin[1] - size) / (whole - 1) : size;
  const anchor = repeat === "space" ? origin[0] : at;
  const first = anchor - Math.ceil((anchor - clip[0]) / step - 1e-6) * step;
  return { first, step, count: Math.ceil((clip[0] + clip[1] - first) / step - 1e-6) };
}

/** A blur is some shapes of different sizes, one over another, so that it stays sharp text's equal: vectors. */
function paintShadow(painter: Painter, { x, y, blur, spread, isInset }: Shadow, css: string, shape: Shape): void {
  const color = parseColor(css);
  if (color.alpha === 0 || (x === 0 && y === 0 && blur === 0 && spread <= 0)) return;
  const steps = blur > 0 ? Math.max(2, Math.min(MAX_BLUR_STEPS, Math.ceil(blur / PIXEL))) : 1;
  const moved = { ...shape, x: shape.x + x, y: shape.y + y };
  const around = inflate(shape, Math.abs(x) + Math.abs(y) + blur + Math.abs(spread) + 1);
  painter.save();
  if (isInset) clipTo(painter, shape);
  else painter.clipPath(ringOf(around, shape), "evenodd");
  for (let step = 0, covered = 0; step < steps; step++) {
    const along = (step + 0.5) / steps;
    const reach = spread + blur * (1 - 2 * along);
    const upTo = (step + 1) / steps;
    const wanted = color.alpha * upTo * upTo * (3 - 2 * upTo);
    const brush = steps === 1 ? css : toCss({ ...color, alpha: (wanted - covered) / (1 - covered) });
    const soft = blur > 0 && !moved.radii ? { ...moved, radii: new Array(4).fill([blur / 4, blur / 4]) } : moved;
    if (isInset) {
      painter.fillPath(ringOf(inflate(around, blur + Math.abs(spread)), inset(moved, reach)), brush, "evenodd");
    } else fillShape(painter, inset(soft, -reach), brush);
    covered = wanted;
  }
  painter.restore();
}
