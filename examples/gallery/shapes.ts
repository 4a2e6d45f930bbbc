import { type Painter, Path, Transform } from "platen";
import { at, BLUE, box, CORAL, GOLD, INK, INNER, paintSheet, star, starPoints, TEAL } from "./sheet.ts";

export function paintShapes(painter: Painter): void {
  const stroke = { color: INK, width: 1.5 };
  const wave = Array.from({ length: 9 }, (_, index) => at(12 + index * 10, 30 - 14 * Math.sin(index * 0.8)));
  paintSheet(painter, "Shapes and pens", {
    "Points": () => {
      painter.drawPoints(wave, { color: CORAL, width: 6, cap: "round" });
      painter.drawPoints(wave.map(({ x, y }) => at(x, y + 28)), { color: BLUE, width: 5 });
    },
    "Lines and a polyline": () => {
      painter.drawLines(wave.map((top) => [top, at(top.x, 76)]), { color: TEAL, width: 4 });
      painter.drawPolyline(wave, stroke);
      painter.drawLine(at(8, 76), at(96, 76), stroke);
    },
    "Odd-even and winding": () => {
      painter.drawPolygon(starPoints(30, 34, 25), { fill: GOLD, stroke: INK, fillRule: "evenodd" });
      painter.drawPolygon(starPoints(73, 58, 25), { fill: CORAL, stroke: INK });
    },
    "Convex polygon": () => {
      const corners = [at(32, 12), at(72, 12), at(92, 44), at(72, 76), at(32, 76), at(12, 44)];
      painter.drawPolygon(corners, { fill: TEAL, stroke, fillRule: "convex" });
    },
    "Rectangles": () => {
      painter.drawRect(box(10, 10, 44, 34), { fill: BLUE, stroke });
      painter.drawRoundedRect(box(30, 28, 44, 34), 8, { fill: GOLD, stroke });
      painter.drawRoundedRect(box(50, 46, 44, 34), { x: 18, y: 8 }, { fill: CORAL, stroke });
    },
    "Ellipses": () => {
      painter.drawEllipse(INNER, { fill: GOLD });
      painter.drawEllipse(box(36, 10, 32, 68), { fill: "white", stroke });
    },
    "Arcs": () => {
      [BLUE, TEAL, CORAL].forEach((color, ring) => {
        const inset = 10 * ring;
        const rect = box(20 + inset, 12 + inset, 64 - 2 * inset, 64 - 2 * inset);
        painter.drawArc(rect, -90, 290 - 60 * ring, { color, width: 7, cap: "round" });
      });
    },
    "Pies and a chord": () => {
      painter.drawPie(box(18, 10, 68, 68), -90, 110, { fill: BLUE, stroke: "white" });
      painter.drawPie(box(18, 10, 68, 68), 20, 70, { fill: GOLD, stroke: "white" });
      painter.drawChord(box(18, 10, 68, 68), 100, 160, { fill: CORAL });
    },
    "Paths": () => {
      const heart = Path.fromSvg("M52 78C0 44 20 -4 52 26C84 -4 104 44 52 78z");
      painter.drawPath(heart, { fill: CORAL, stroke });
      painter.strokePath(new Path().moveTo(30, 38).quadTo(28, 26, 40, 26), { color: "white", width: 3, cap: "round" });
    },
    "Caps": () => {
      (["butt", "round", "square"] as const).forEach((cap, row) => {
        painter.drawLine(at(22, 22 + 22 * row), at(82, 22 + 22 * row), { color: BLUE, width: 14, cap });
        painter.drawLine(at(22, 22 + 22 * row), at(82, 22 + 22 * row), "white");
      });
    },
    "Joins and miter limit": () => {
      [{ join: "miter" }, { join: "round" }, { join: "bevel" }, { miterLimit: 1 }].forEach((pen, index) => {
        const x = 14 + index % 2 * 44;
        const y = 38 + (index >> 1) * 36;
        const corner = [at(x, y), at(x + 16, y - 22), at(x + 32, y)];
        painter.drawPolyline(corner, { color: TEAL, width: 8, ...pen as object });
      });
    },
    "Dashes": () => {
      (["solid", "dash", "dot", "dash-dot", "dash-dot-dot"] as const).forEach((dash, row) => {
        painter.drawLine(at(10, 14 + 11 * row), at(94, 14 + 11 * row), { color: INK, width: 2, dash });
      });
      const beads = { color: CORAL, width: 5, cap: "round", dash: [0, 8], dashOffset: 4 } as const;
      painter.strokePath(Path.fromSvg("M10 74q21 -14 42 0t42 0"), beads);
    },
    "Scaled, cosmetic, hairline": () => {
      painter.scale(4, 1);
      painter.drawEllipse(box(3, 10, 20, 20), { stroke: { color: BLUE, width: 1.5 } });
      painter.drawEllipse(box(3, 35, 20, 20), { stroke: { color: CORAL, width: 1.5, cosmetic: true } });
      painter.drawEllipse(box(3, 60, 20, 20), { stroke: { color: INK, width: 0 } });
    },
    "Transforms": () => {
      painter.transform = painter.transform.multiply(new Transform(1, 0, 0, 1, 52, 44));
      painter.shear(-0.2, 0);
      for (let turn = 0; turn < 9; turn++) {
        painter.drawRect(box(-32, -32, 64, 64), { fill: turn % 2 ? "white" : BLUE });
        painter.rotate(12);
        painter.scale(0.82);
      }
    },
    "Antialias and snap hints": () => {
      painter.antialias = false;
      painter.fillPath(star(30, 32, 22), INK);
      painter.antialias = true;
      painter.fillPath(star(74, 32, 22), INK);
      painter.snap = true;
      for (let bar = 0; bar < 18; bar++) painter.fillRect(box(11 + bar * 4.7, 58, 2.2, 20), "black");
    },
  });
}
