// The least that a paint engine can be: it fills paths and draws images, here as SVG. Platen turns strokes and text
// into paths for it, and gradients, clips, layers and blending into images.
// `deno run -A examples/paths-and-images.ts` writes the gallery to out/ through it.
import { Buffer } from "node:buffer";
import { mkdir, writeFile } from "node:fs/promises";
import {
  type DeviceMetrics,
  EngineDevice,
  type FillRule,
  type Image,
  type Paint,
  type PaintEngine,
  type Path,
  Printer,
  type Rect,
} from "platen";
import { gallery, pageSize } from "./gallery.ts";

export class SvgEngine implements PaintEngine {
  /** The whole document, once the page has ended. */
  svg = "";

  begin({ pixels: { width, height }, resolution }: DeviceMetrics): void {
    this.svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">` +
      `<rect width="100%" height="100%" fill="white"/><g transform="scale(${resolution.x / 72} ${resolution.y / 72})">`;
  }

  fillPath(path: Path, paint: Paint, fillRule: FillRule): void {
    // An engine that declares no features is given only opaque colours.
    if (paint.type !== "solid") throw new Error(`Unexpected ${paint.type} paint`);
    const { red, green, blue } = paint.color;
    const color = [red, green, blue].map((part) => Math.round(part * 255));
    this.svg += `<path d="${path.toSvg()}" fill="rgb(${color})" fill-rule="${fillRule}"/>\n`;
  }

  async drawImage({ x, y, width, height }: Rect, image: Image): Promise<void> {
    const png = Buffer.from(await toPng(image)).toString("base64");
    this.svg += `<image x="${x}" y="${y}" width="${width}" height="${height}" preserveAspectRatio="none" ` +
      `href="data:image/png;base64,${png}"/>\n`;
  }

  end(): void {
    this.svg += "</g></svg>\n";
  }
}

async function toPng(image: Image): Promise<Uint8Array> {
  const size = { width: image.width, height: image.height };
  const printer = new Printer({ format: "png", pageSize: size, margins: 0, resolution: 72 });
  return (await printer.print((painter) => painter.drawImage({ x: 0, y: 0, ...size }, image))).bytes!;
}

if (import.meta.main) {
  await mkdir("out", { recursive: true });
  for (const { name, paint } of gallery) {
    const engine = new SvgEngine();
    const output = `out/gallery-${name}.svg`;
    await new EngineDevice(engine, { pageSize, resolution: 144 }).print(paint);
    await writeFile(output, engine.svg);
    console.log(output);
  }
}
