// A picture brush whose tile is large beside the shape is replayed, not rasterized: that stays sharp at any size.
import { dataOf, type FillRule, Path } from "../base/geometry/path.ts";
import { pathBounds } from "../base/geometry/path-data.ts";
import { replay } from "../record/reader.ts";
import type { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import type { PicturePaint } from "../record/values.ts";

const MAX_TILES = 9;
/** In points on the page. A smaller tile costs little to rasterize. */
const MIN_SIDE = 144;

/** Says whether it did the fill. */
export function fillWithLargeTiles(
  recorder: Recorder,
  data: readonly number[],
  { picture, tile, transform }: PicturePaint<Recording>,
  rule: FillRule,
): boolean {
  const { style } = recorder;
  const toPage = recorder.transform.multiply(transform);
  const onPage = toPage.mapRect(tile);
  const area = transform.invert()?.mapRect(pathBounds(data));
  if (!area || style.blendMode !== "normal" || Math.max(onPage.width, onPage.height) < MIN_SIDE) return false;
  const left = Math.floor((area.x - tile.x) / tile.width);
  const right = Math.ceil((area.x + area.width - tile.x) / tile.width);
  const top = Math.floor((area.y - tile.y) / tile.height);
  const bottom = Math.ceil((area.y + area.height - tile.y) / tile.height);
  if (!((right - left + 1) * (bottom - top + 1) <= 4 * MAX_TILES && (right - left) * (bottom - top) <= MAX_TILES)) {
    return false;
  }

  const frame = dataOf(new Path().addRect(tile));
  recorder.within(() => {
    recorder.pushClip(data, rule, "path");
    recorder.beginLayer(style.opacity, "normal");
    for (let row = 0; row < bottom - top; row++) {
      for (let column = 0; column < right - left; column++) {
        const placed = toPage.translate((left + column) * tile.width, (top + row) * tile.height);
        recorder.transform = placed;
        recorder.pushClip(frame, "nonzero", "rects");
        replay(picture, recorder, placed, style);
        recorder.popClip();
      }
    }
  });
  for (const warning of picture.warnings) recorder.warn(warning);
  return true;
}
