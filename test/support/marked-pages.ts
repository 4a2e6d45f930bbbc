// Pages that show their number and their top left corner, and a reader that finds both in a raster.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { PaintCallback } from "../../src/mod.ts";
import { inFolder } from "./folder.ts";
import { PYTHON, toolText } from "./tools.ts";

export interface MarkedPage {
  readonly header: Record<string, number>;
  /** The length of its mark, in tens of points. It is 0 on a blank page. */
  readonly number: number;
  readonly corner: string;
  /** The mark's left and top in pixels. */
  readonly at: [number, number];
}

/** Each page has a red bar at its origin, 10 points long for each of its number. */
export function markedPages(count: number): PaintCallback[] {
  return Array.from({ length: count }, (_, index) => (painter) => {
    painter.fillRect({ x: 0, y: 0, width: 10 * (index + 1), height: 5 }, "#800000");
  });
}

const SCRIPT = `
import json, sys
sys.path.insert(0, sys.argv[1])
from cups_raster import np, pages

def read(header, image):
    ink = np.asarray(image.convert("L")) < 128
    xs, ys = np.flatnonzero(ink.any(0)), np.flatnonzero(ink.any(1))
    if not len(xs):
        return {"header": header, "number": 0}
    corner = ("top" if ys[0] < image.height / 2 else "bottom") + ("-left" if xs[0] < image.width / 2 else "-right")
    number = round(max(len(xs), len(ys)) * 7.2 / header["xdpi"])
    return {"header": header, "number": number, "corner": corner, "at": [int(xs[0]), int(ys[0])]}

print(json.dumps([[read(*page) for page in pages(path)] for path in sys.argv[2:]]))
`;

/** The pages of each PWG or URF document, as libcups decodes them. */
export async function readMarks(...documents: Uint8Array[]): Promise<MarkedPage[][]> {
  let text = "";
  await inFolder(async (folder) => {
    const paths = documents.map((_, index) => join(folder, `${index}`));
    await Promise.all(documents.map((bytes, index) => writeFile(paths[index], bytes)));
    text = await toolText(PYTHON, ["-B", "-c", SCRIPT, fileURLToPath(new URL(".", import.meta.url)), ...paths]);
  });
  return JSON.parse(text);
}
