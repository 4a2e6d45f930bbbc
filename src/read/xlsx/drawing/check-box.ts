import { inflate, type Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";

export interface CheckBox {
  readonly isChecked: boolean;
  /** One of several to choose from. */
  readonly isRound?: boolean;
  readonly color?: string;
}

export function paintCheckBox(painter: Painter, rect: Rect, { isChecked, isRound, color = "black" }: CheckBox): void {
  const { x, y, width: size } = rect;
  painter[isRound ? "drawEllipse" : "drawRect"](rect, { stroke: { color, width: size / 14 } });
  if (!isChecked) return;
  if (isRound) return painter.drawEllipse(inflate(rect, -size / 4), { fill: color });
  const tick = [[0.2, 0.52], [0.42, 0.75], [0.8, 0.25]].map(([u, v]) => ({ x: x + u * size, y: y + v * size }));
  painter.drawPolyline(tick, { color, width: size / 7 });
}
