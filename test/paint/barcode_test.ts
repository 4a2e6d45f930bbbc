import assert from "node:assert/strict";
import bwip from "bwip-js";
import sharp from "sharp";
import { type Painter, Printer, toPoints } from "platen";
import { testWith, toolText } from "../support/tools.ts";
import { box, grays } from "./support.ts";

const TEXT = "PLATEN-0123456789";
const MODULE = toPoints("0.33mm");

/** Rows of modules, where 1 is ink. */
function encode(bcid: string): number[][] {
  const [code] = bwip.raw({ bcid, text: TEXT }) as { sbs?: number[]; pixs: number[]; pixx: number }[];
  if (code.sbs) return [code.sbs.flatMap((width, index) => Array(width).fill(1 - index % 2))];
  return Array.from({ length: code.pixx }, (_, y) => code.pixs.slice(y * code.pixx, (y + 1) * code.pixx));
}

function barsOf(values: ArrayLike<number>, ink: number): { start: number; length: number }[] {
  const text = Array.from(values, (value) => value === ink ? "#" : " ").join("");
  return Array.from(text.matchAll(/#+/g), (match) => ({ start: match.index, length: match[0].length }));
}

function asImage(pixelsPerModule: number) {
  return (painter: Painter, rows: number[][], height: number): void => {
    const repeat = <T>(list: T[]): T[] => list.flatMap((item) => Array(pixelsPerModule).fill(item));
    const image = grays(rows[0].length * pixelsPerModule, repeat(rows.map(repeat)).flat().map((ink) => ink ? 0 : 255));
    painter.drawImage(box(0, 0, rows[0].length * MODULE, rows.length * height), image);
  };
}

const WAYS: Record<string, (painter: Painter, rows: number[][], height: number) => void> = {
  "rectangles": (painter, rows, height) => {
    painter.snap = true;
    rows.forEach((modules, y) => {
      for (const { start, length } of barsOf(modules, 1)) {
        painter.fillRect(box(start * MODULE, y * height, length * MODULE, height), "black");
      }
    });
  },
  "an image of a pixel a module": asImage(1),
  "an image of two pixels a module": asImage(2),
  "an image of four pixels a module": asImage(4),
};

for (const bcid of ["code128", "qrcode"]) {
  for (const [way, draw] of Object.entries(WAYS)) {
    testWith(["zbarimg"], `${bcid} as ${way} scans at 203 dpi, with equal bars equal`, async () => {
      const rows = encode(bcid);
      const height = rows.length === 1 ? 30 : MODULE;
      const folder = await Deno.makeTempDir();
      try {
        for (const [colorMode, offset] of [["mono", 12], ["gray", 12], ["mono", 12.2], ["gray", 12.13]] as const) {
          const output = `${folder}/code.png`;
          await new Printer({ output, pageSize: "3x1in", resolution: 203, colorMode }).print((painter) => {
            painter.translate(offset, offset);
            draw(painter, rows, height);
          });
          assert.equal(await toolText("zbarimg", ["-q", "--raw", "--nodbus", output]), `${TEXT}\n`);
          const data = await sharp(await Deno.readFile(output)).greyscale().raw().toBuffer();
          const widths = new Map();
          assert.deepEqual(new Set(data), new Set([0, 255]));
          rows.forEach((modules, index) => {
            const y = Math.floor((offset + (index + 0.5) * height) * 203 / 72);
            const given = barsOf(modules, 1);
            const painted = barsOf(data.subarray(y * 609, (y + 1) * 609), 0);
            assert.equal(painted.length, given.length);
            given.forEach(({ length }, bar) => {
              if (!widths.has(length)) widths.set(length, painted[bar].length);
              assert.equal(painted[bar].length, widths.get(length), `bars of ${length} modules`);
            });
          });
        }
      } finally {
        await Deno.remove(folder, { recursive: true });
      }
    });
  }
}
