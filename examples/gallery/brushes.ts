import { type Brush, type HatchPattern, type Painter, Picture, Transform } from "platen";
import { checks } from "./images.ts";
import { at, BLUE, box, CORAL, GOLD, INK, INNER, paintSheet, star, TEAL } from "./sheet.ts";

export async function paintBrushes(painter: Painter): Promise<void> {
  const stops = [{ offset: 0, color: GOLD }, { offset: 0.5, color: CORAL }, { offset: 1, color: BLUE }];
  const linear = { type: "linear", from: at(38, 38), to: at(66, 50), stops } as const;
  const radial = { type: "radial", center: at(52, 44), radius: 18, stops } as const;
  const motif = new Picture();
  await motif.print((tile) => tile.fillPath(star(8, 8, 7), TEAL));
  const swatch = (brush: Brush) => () => painter.fillRect(INNER, brush);
  const hatches = (patterns: HatchPattern[], columns: number) => () => {
    patterns.forEach((pattern, index) => {
      const width = 84 / columns;
      const rect = box(10 + index % columns * width, index < columns ? 10 : 46, width - 3, 32);
      painter.drawRect(rect, { fill: { type: "hatch", pattern, color: BLUE, spacing: 8, lineWidth: 1 }, stroke: INK });
    });
  };
  paintSheet(painter, "Brushes", {
    "Linear, pad": swatch(linear),
    "Linear, repeat": swatch({ ...linear, spread: "repeat" }),
    "Linear, reflect": swatch({ ...linear, spread: "reflect" }),
    "Translucent stops": () => {
      painter.fillPath(star(52, 47, 34), INK);
      const fade = [{ offset: 0, color: "#f0604d00" }, { offset: 1, color: CORAL }];
      painter.fillRect(INNER, { type: "linear", from: at(10, 0), to: at(94, 0), stops: fade });
    },
    "Conical": () => {
      painter.drawEllipse(box(18, 10, 68, 68), { fill: { type: "conical", center: at(52, 44), angle: -90, stops } });
    },
    "Radial, with a focus": swatch({ ...radial, radius: 36, focus: at(38, 30), focusRadius: 3 }),
    "Radial, repeat": swatch({ ...radial, spread: "repeat" }),
    "Radial, reflect, sheared": swatch({
      ...radial,
      spread: "reflect",
      transform: new Transform(1, 0, 0.5, 1, -22, 0),
    }),
    "Line hatches": hatches(["horizontal", "vertical", "cross", "rising", "falling", "diagonal-cross"], 3),
    "Dense hatches": hatches(["dense-1", "dense-2", "dense-3", "dense-4", "dense-5", "dense-6", "dense-7"], 4),
    "Solid, with alpha": () => {
      painter.drawEllipse(box(14, 10, 48, 48), { fill: GOLD });
      painter.drawEllipse(box(42, 10, 48, 48), { fill: "rgb(31 111 208 / 60%)" });
      painter.drawEllipse(box(28, 32, 48, 48), { fill: "hsl(7 85% 62% / 60%)" });
    },
    "Image brush": () => {
      const transform = Transform.identity.rotate(30);
      painter.drawEllipse(INNER, { fill: { type: "image", image: checks(), transform } });
    },
    "Picture brush": swatch({ type: "picture", picture: motif, tile: box(0, 0, 16, 16) }),
    "A gradient as a pen": () => {
      const color = { ...linear, from: at(20, 20), to: at(84, 70) };
      painter.strokePath(star(52, 47, 32), { color, width: 6, join: "round" });
    },
    "A hatch as a pen": () => {
      const color = { type: "hatch", pattern: "rising", color: CORAL, spacing: 4, lineWidth: 1.5 } as const;
      painter.drawEllipse(box(18, 18, 68, 52), { stroke: { color, width: 14 } });
    },
  });
}
