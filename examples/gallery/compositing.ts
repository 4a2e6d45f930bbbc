import type { BlendMode, Painter } from "platen";
import { at, BLUE, box, CORAL, GOLD, INNER, paintSheet, star, TEAL, TEXT } from "./sheet.ts";

export function paintCompositing(painter: Painter): void {
  const discs = (): void => {
    painter.drawEllipse(box(12, 18, 52, 52), { fill: BLUE });
    painter.drawEllipse(box(40, 18, 52, 52), { fill: CORAL });
  };
  const stripes = (): void => {
    for (let row = 0; row < 8; row++) painter.fillRect(box(4, 4 + 10 * row, 96, 10), [TEAL, GOLD, CORAL][row % 3]);
  };
  const modes = (...names: BlendMode[]) => () => {
    names.forEach((mode, index) => {
      painter.save();
      painter.translate(52 * (index % 2), 42 * (index >> 1));
      painter.drawTextBox(box(0, 35, 52, 8), mode, { ...TEXT, size: 6, align: "center" });
      painter.beginLayer();
      painter.fillRect(box(10, 5, 22, 22), "#e8a23c");
      painter.blendMode = mode;
      painter.drawEllipse(box(19, 11, 23, 23), { fill: "#3d7fc4" });
      painter.endLayer();
      painter.restore();
    });
  };
  paintSheet(painter, "Clips, layers and blending", {
    "Opacity of each call": () => {
      painter.opacity = 0.5;
      discs();
    },
    "Opacity of a layer": () => {
      painter.beginLayer({ opacity: 0.5 });
      discs();
      painter.endLayer();
    },
    "Rectangle clip": () => {
      painter.clipRect(box(20, 28, 64, 32));
      discs();
    },
    "Path clips, nested": () => {
      painter.clipPath(star(52, 48, 42), "evenodd");
      painter.clipRect(INNER);
      stripes();
    },
    "Alpha mask": () => {
      painter.beginLayer();
      stripes();
      painter.beginMask("alpha");
      painter.drawText(at(12, 62), "Ag", { ...TEXT, size: 64 });
      painter.endLayer();
    },
    "Luminance mask": () => {
      const stops = [{ offset: 0.3, color: "white" }, { offset: 1, color: "black" }];
      painter.beginLayer();
      stripes();
      painter.beginMask("luminance");
      painter.fillRect(box(0, 0, 104, 88), { type: "radial", center: at(52, 44), radius: 40, stops });
      painter.endLayer();
    },
    "Blend modes 1": modes("normal", "multiply", "screen", "overlay"),
    "Blend modes 2": modes("darken", "lighten", "color-dodge", "color-burn"),
    "Blend modes 3": modes("hard-light", "soft-light", "difference", "exclusion"),
    "Blend modes 4": modes("hue", "saturation", "color", "luminosity"),
    "Porter-Duff 1": modes("clear", "source", "source-in", "source-out"),
    "Porter-Duff 2": modes("destination", "destination-over", "destination-in", "destination-out"),
    "Porter-Duff 3": modes("source-atop", "destination-atop", "xor", "plus"),
    "Multiply on the page": () => {
      painter.drawText(at(12, 50), "Marked", { ...TEXT, size: 24 });
      painter.blendMode = "multiply";
      painter.drawLine(at(12, 46), at(70, 40), { color: GOLD, width: 16 });
    },
    "A layer that blends": () => {
      stripes();
      painter.beginLayer({ blendMode: "difference" });
      discs();
      painter.endLayer();
    },
  });
}
