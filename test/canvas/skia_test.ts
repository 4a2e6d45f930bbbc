import { arc, area, curveCatmullRom, line, pie, symbol, symbolsFill } from "d3-shape";
import { assertLikeSkia, type Scene } from "./support.ts";

const SCENES: Record<string, Scene> = {
  "arcs and round corners"(c) {
    c.lineWidth = 4;
    c.arc(40, 40, 30, 1, 5, true);
    c.ellipse(130, 40, 50, 20, 0.4, 0, 4);
    c.moveTo(10, 90);
    c.arcTo(90, 90, 60, 140, 15);
    c.arcTo(30, 190, 100, 190, 20);
    c.stroke();
    c.beginPath();
    c.roundRect(110, 100, 80, 90, [40, 5, 70]);
    c.fill();
  },
  "transforms, dashes and clips"(c, Path2D) {
    c.clip(new Path2D("M5 5H195V195H5zM80 80h40v40h-40z"), "evenodd");
    c.translate(100, 20);
    c.rotate(0.6);
    c.scale(2, 1);
    c.setLineDash([14, 9, 6]);
    Object.assign(c, { lineWidth: 6, lineCap: "round", lineDashOffset: 3 });
    c.strokeRect(0, 0, 50, 110);
    c.fill(new Path2D("M10 20q40 0 30 70a15 15 0 0 1-30 0z"));
  },
  "gradients"(c) {
    [c.createLinearGradient(0, 0, 200, 50), c.createRadialGradient(90, 90, 5, 100, 100, 70)].forEach(
      (gradient, index) => {
        gradient.addColorStop(0, "red");
        gradient.addColorStop(1, "blue");
        c.fillStyle = gradient;
        c.fillRect(0, index * 70, 200, 66);
      },
    );
  },
  "shadows, alpha and partial clearing"(c) {
    c.save();
    Object.assign(c, { shadowColor: "blue", shadowOffsetX: 20, shadowOffsetY: 30, fillStyle: "red" });
    c.fillRect(20, 20, 120, 120);
    c.restore();
    for (let x = 10; x < 170; x += 15) {
      c.clearRect(x, 40, 8, 60);
      c.globalAlpha = 0.5;
      c.fillRect(x, 60, 20, 10);
    }
  },
  "d3-shape's generators"(c) {
    const points = [[0, 60], [50, 10], [120, 50], [200, 20]];
    area().y0(80).curve(curveCatmullRom).context(c)(points);
    c.fill();
    c.beginPath();
    line().context(c)(points);
    Object.assign(c, { strokeStyle: "red", lineWidth: 3 });
    c.stroke();
    c.translate(60, 140);
    c.beginPath();
    for (const slice of pie().padAngle(0.1)([1, 2, 3])) {
      arc().innerRadius(20).outerRadius(50).cornerRadius(6).context(c)(slice);
    }
    c.fill();
    c.translate(100, 0);
    c.beginPath();
    symbol(symbolsFill[4], 1200).context(c)();
    c.fill();
  },
};

for (
  const operation of [
    "source-in",
    "source-out",
    "source-atop",
    "destination-over",
    "destination-in",
    "destination-out",
    "destination-atop",
    "xor",
    "copy",
    "lighter",
    "multiply",
    "difference",
  ]
) {
  SCENES[`the operation ${operation}`] = (c) => {
    c.fillStyle = "orange";
    c.fillRect(20, 20, 100, 100);
    Object.assign(c, { globalCompositeOperation: operation, fillStyle: "teal" });
    c.fillRect(70, 70, 100, 100);
  };
}

for (const [name, scene] of Object.entries(SCENES)) {
  Deno.test(`A canvas matches Skia in ${name}`, () => assertLikeSkia(scene));
}
