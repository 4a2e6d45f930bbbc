// Ten times the work on one page should take about ten times as long. It is timed warm, from the calls to the bytes.
import { type Painter, Path, Printer } from "platen";
import type { Suite } from "./measure.ts";
import { seededRandom } from "./race/scenes.ts";

type Scene = (painter: Painter, count: number, random: () => number) => void;

const dot = (random: () => number, size: number): Path => {
  return new Path().addEllipse({ x: random() * 520, y: random() * 760, width: size, height: size });
};

const SCENES: Record<string, [count: number, paint: Scene]> = {
  "segments in one path": [20_000, (painter, count, random) => {
    const path = new Path();
    for (let index = 0; index < count; index++) path.lineTo(index * 530 / count, 400 + random() * 20);
    painter.strokePath(path, { width: 0.5, join: "round" });
  }],
  "paths": [5000, (painter, count, random) => {
    for (let index = 0; index < count; index++) painter.fillPath(dot(random, 6), "rgb(0 90 200 / 40%)");
  }],
  "dashes": [20_000, (painter, count, random) => {
    const path = new Path();
    for (let index = 0; index < count / 250; index++) path.moveTo(0, random() * 780).lineTo(500, random() * 780);
    painter.strokePath(path, { width: 0.5, dash: [1, 1] });
  }],
  "clips": [2000, (painter, count, random) => {
    for (let index = 0; index < count; index++) {
      painter.save();
      painter.clipPath(dot(random, 8));
      painter.fillRect(painter.bounds, index % 2 ? "tomato" : "navy");
      painter.restore();
    }
  }],
  "glyphs": [40_000, (painter, count, random) => {
    for (let index = 0; index < count / 10; index++) {
      painter.drawText({ x: random() * 500, y: 10 + random() * 770 }, "Lighthouse", { size: 5 });
    }
  }],
};

async function minTime(paint: Scene, count: number, runs: number): Promise<number> {
  let min = Infinity;
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    await new Printer({ format: "pwg" }).print((painter) => paint(painter, count, seededRandom(1)));
    min = Math.min(min, performance.now() - start);
  }
  return min;
}

export const growth: Suite = async ({ runs }) => {
  for (const [name, [count, paint]] of Object.entries(SCENES)) {
    const large = await minTime(paint, 10 * count, runs);
    const small = await minTime(paint, count, runs);
    console.log(`${name}: ${10 * count} take ${(large / small).toFixed(1)} times as long as ${count}`);
  }
};
