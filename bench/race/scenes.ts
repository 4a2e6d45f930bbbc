// The pages of the race: A4, in points, origin at the top left. Every page of a scene differs.
import { Buffer } from "node:buffer";
import sharp from "sharp";

export type Op =
  | [kind: "rect", x: number, y: number, width: number, height: number, color: string]
  | [kind: "fill", svgPath: string, color: string, alpha: number]
  | [kind: "stroke", svgPath: string, color: string, width: number]
  | [kind: "text", x: number, baseline: number, size: number, text: string]
  | [kind: "image", x: number, y: number, width: number, height: number, file: string];

export type ColorMode = "color" | "gray" | "mono";
export interface Job {
  resolution: number;
  colorMode: ColorMode;
  font: string;
  pages: Op[][];
}
type Random = () => number;
interface Scene {
  resolution: number;
  colorMode: ColorMode;
  pageCount: number;
  page(random: Random, folder: string, index: number): Op[] | Promise<Op[]>;
}

export const A4 = { width: 595.28, height: 841.89 };

export function seededRandom(seed: number): Random {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const round = (value: number): number => Math.round(value * 100) / 100;
const at = (x: number, y: number): string => `${round(x)} ${round(y)}`;
const anyColor = (random: Random): string => "#" + Math.floor(random() * 2 ** 24).toString(16).padStart(6, "0");

function word(random: Random): string {
  const letters = "eeeeettttaaaooonnniiisssrrhhlldcumfpgwybvk";
  return Array.from({ length: 2 + random() * 7 }, () => letters[Math.floor(random() * letters.length)]).join("");
}

function prose(random: Random): Op[] {
  const vocabularyRandom = seededRandom(7);
  const vocabulary = Array.from({ length: 8000 }, () => word(vocabularyRandom));
  return Array.from({ length: 60 }, (_, line): Op => {
    let text = "";
    while (text.length < 95) text += vocabulary[Math.floor(random() ** 3 * vocabulary.length)] + " ";
    return ["text", 50, 60 + line * 12.3, 10, text.trim()];
  });
}

function ledger(random: Random): Op[] {
  const [left, top, rows, columns, rowHeight, columnWidth] = [40, 40, 54, 8, 14, 64.4];
  const ops: Op[] = [];
  for (let row = 0; row < rows; row++) {
    const y = round(top + row * rowHeight);
    if (row % 2 === 0) ops.push(["rect", left, y, columns * columnWidth, rowHeight, row ? "#eef3fa" : "#b8cce8"]);
    for (let column = 0; column < columns; column++) {
      const text = column < 2 ? word(random) : (random() * 1e6).toFixed(2);
      ops.push(["text", round(left + column * columnWidth + 4), y + 10, 8, text]);
    }
  }
  const rule = (from: string, to: string) => ops.push(["stroke", `M${from}L${to}`, "#444444", 0.5]);
  const [right, bottom] = [left + columns * columnWidth, top + rows * rowHeight];
  for (let row = 0; row <= rows; row++) rule(at(left, top + row * rowHeight), at(right, top + row * rowHeight));
  for (let c = 0; c <= columns; c++) rule(at(left + c * columnWidth, top), at(left + c * columnWidth, bottom));
  return ops;
}

function circle(x: number, y: number, r: number): string {
  const k = r * 0.5523;
  return `M${at(x + r, y)}C${at(x + r, y + k)} ${at(x + k, y + r)} ${at(x, y + r)}` +
    `C${at(x - k, y + r)} ${at(x - r, y + k)} ${at(x - r, y)}C${at(x - r, y - k)} ${at(x - k, y - r)} ${at(x, y - r)}` +
    `C${at(x + k, y - r)} ${at(x + r, y - k)} ${at(x + r, y)}Z`;
}

function chart(random: Random): Op[] {
  const ops: Op[] = [];
  for (let y = 50; y <= 790; y += 37) {
    ops.push(["stroke", `M60 ${y}L550 ${y}`, "#cccccc", 0.5], ["text", 30, y + 3, 8, String(y)]);
  }
  for (let series = 0; series < 8; series++) {
    let y = 80 + series * 40;
    const points = Array.from({ length: 1500 }, (_, i) => {
      y += (random() - 0.5) * 3;
      return at(60 + i * 490 / 1500, y);
    });
    ops.push(["stroke", "M" + points.join("L"), anyColor(random), 1]);
  }
  const colors = Array.from({ length: 4 }, () => anyColor(random));
  for (let i = 0; i < 3000; i++) {
    const [x, y] = [60 + (random() + random()) * 245, 440 + (random() + random()) * 175];
    ops.push(["fill", circle(x, y, 1.5 + random() * 3), colors[i % 4], 0.5]);
  }
  return ops;
}

function map(random: Random): Op[] {
  const ops: Op[] = [];
  for (let i = 0; i < 3000; i++) {
    const [x, y, radius] = [40 + random() * 515, 40 + random() * 760, 3 + random() ** 4 * 60];
    const around = (turn: number): string => {
      const r = radius * (0.6 + random() * 0.4);
      return at(x + r * Math.cos(turn * 2 * Math.PI), y + r * Math.sin(turn * 2 * Math.PI));
    };
    let path = "M" + around(0);
    for (let n = 0; n < 18; n += 3) path += `C${around((n + 1) / 19)} ${around((n + 2) / 19)} ${around((n + 3) / 19)}`;
    ops.push(["fill", path + "Z", anyColor(random), 1], ["stroke", path + "Z", "#303030", 0.4]);
  }
  return ops;
}

async function photo(random: Random, folder: string, index: number): Promise<Op[]> {
  const noise = (width: number, height: number) =>
    sharp(Buffer.from(Uint8Array.from({ length: width * height * 3 }, () => random() * 256)), {
      raw: { width, height, channels: 3 },
    }).resize(3000, 4000);
  const grain = await noise(750, 1000).ensureAlpha(0.15).raw().toBuffer();
  const file = `${folder}/photo-${index}.jpg`;
  await noise(12, 16).composite([{ input: grain, raw: { width: 3000, height: 4000, channels: 4 } }])
    .jpeg({ quality: 88 }).toFile(file);
  return [["image", 20, 50, 555, 740, file]];
}

export const SCENES: Record<string, Scene> = {
  text: { resolution: 600, colorMode: "gray", pageCount: 100, page: prose },
  mono: { resolution: 1200, colorMode: "mono", pageCount: 100, page: prose },
  ledger: { resolution: 600, colorMode: "color", pageCount: 50, page: ledger },
  chart: { resolution: 600, colorMode: "color", pageCount: 20, page: chart },
  map: { resolution: 600, colorMode: "color", pageCount: 10, page: map },
  photo: { resolution: 600, colorMode: "color", pageCount: 4, page: photo },
};
