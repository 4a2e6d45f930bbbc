import { type Font, Image, type Painter, Path } from "platen";
import type { Op } from "./scenes.ts";

/** Paints one page of a scene through the public API. */
export async function paintOps(painter: Painter, ops: readonly Op[], font: Font): Promise<void> {
  for (const op of ops) {
    if (op[0] === "rect") painter.fillRect({ x: op[1], y: op[2], width: op[3], height: op[4] }, op[5]);
    else if (op[0] === "fill") {
      painter.opacity = op[3];
      painter.fillPath(Path.fromSvg(op[1]), op[2]);
      painter.opacity = 1;
    } else if (op[0] === "stroke") {
      painter.strokePath(Path.fromSvg(op[1]), { color: op[2], width: op[3], join: "round" });
    } else if (op[0] === "text") painter.drawText({ x: op[1], y: op[2] }, op[4], { font, size: op[3] });
    else painter.drawImage({ x: op[1], y: op[2], width: op[3], height: op[4] }, await Image.load(op[5]));
  }
}
