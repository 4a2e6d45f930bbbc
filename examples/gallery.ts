// Every feature of the Painter, on five pages. `deno run -A examples/gallery.ts` writes them to out/ as PNG files.
import { mkdir } from "node:fs/promises";
import { type Painter, Printer } from "platen";
import { paintBrushes } from "./gallery/brushes.ts";
import { paintCompositing } from "./gallery/compositing.ts";
import { paintImages } from "./gallery/images.ts";
import { paintShapes } from "./gallery/shapes.ts";
import { pageSize } from "./gallery/sheet.ts";
import { paintText } from "./gallery/text.ts";

export { pageSize };

/** Each page fills `pageSize` from its corner, so give it no margins. */
export const gallery: { name: string; paint(painter: Painter): void | Promise<void> }[] = [
  { name: "shapes", paint: paintShapes },
  { name: "brushes", paint: paintBrushes },
  { name: "compositing", paint: paintCompositing },
  { name: "images", paint: paintImages },
  { name: "text", paint: paintText },
];

if (import.meta.main) {
  await mkdir("out", { recursive: true });
  for (const { name, paint } of gallery) {
    const output = `out/gallery-${name}.png`;
    await new Printer({ output, pageSize, margins: 0, resolution: 144 }).print(paint);
    console.log(output);
  }
}
