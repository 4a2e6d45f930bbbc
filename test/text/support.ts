import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import process from "node:process";
import type { Font } from "../../src/text/font.ts";
import { layoutLine, type RunSink, shapeLine } from "../../src/text/line.ts";
import { resolveStyle, type TextStyle } from "../../src/text/style.ts";

/** From Debian's fonts-liberation2, fonts-noto-{core,cjk,color-emoji} and fonts-inter-variable. */
export const SYSTEM = {
  liberation: "/usr/share/fonts/truetype/liberation2/LiberationSerif-Regular.ttf",
  noto: "/usr/share/fonts/truetype/noto/NotoSerif-Italic.ttf",
  cjk: "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
  emoji: "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf",
  variable: "/usr/share/fonts/truetype/inter-vf/Inter-roman.var.ttf",
};

/** The options of a test that needs system fonts. In CI their absence is a failure. */
export function needs(...names: (keyof typeof SYSTEM)[]): { ignore: boolean } {
  return { ignore: !process.env.CI && !names.every((name) => existsSync(SYSTEM[name])) };
}

export interface RecordedRun {
  font: Font;
  text: string;
  rightToLeft: boolean;
  glyphs: { id: number; x: number; y: number; cluster: number }[];
}

export interface Recording {
  width: number;
  runs: RecordedRun[];
  missing: string[][];
}

export function record(shape: (sink: RunSink) => number): Recording {
  const runs: RecordedRun[] = [];
  const missing: string[][] = [];
  const width = shape({
    run(font, text, data, count, rightToLeft) {
      const glyphs = Array.from({ length: count }, (_, index) => {
        const [id, x, y, cluster] = data.subarray(4 * index);
        return { id, x, y, cluster };
      });
      runs.push({ font, text, rightToLeft, glyphs });
    },
    missing: (character, reason) => missing.push([character, reason]),
  });
  return { width, runs, missing };
}

export function shaped(text: string, style: TextStyle = {}): Recording {
  return record((sink) => shapeLine(text, style, sink));
}

export function glyphIds({ runs }: Recording): number[] {
  return runs.flatMap((run) => run.glyphs.map(({ id }) => id));
}

export function assertNear(actual: number, expected: number, tolerance = 1e-9): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export function textWidth(text, style) {
  return layoutLine(text, resolveStyle(style), 0);
}
