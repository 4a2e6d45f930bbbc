// A page format of your own: ZPL for a thermal label printer, from 1-bit rows.
import { Buffer } from "node:buffer";
import { mkdir } from "node:fs/promises";
import { type PageFormat, Printer } from "platen";

export const zpl: PageFormat = {
  mediaType: "application/vnd.zebra-zpl",
  raster: () => ({ pixelFormat: "black1" }),
  async *write(pages) {
    for await (const page of pages) {
      yield Buffer.from(`^XA^PW${page.pixels.width}^LL${page.pixels.height}\n`);
      for await (const { y, stride, data, blank } of page.bands) {
        if (blank) continue;
        yield Buffer.from(
          `^FO0,${y}^GFA,${data.length},${data.length},${stride},${Buffer.from(data).toString("hex")}^FS\n`,
        );
      }
      yield Buffer.from("^XZ\n");
    }
  },
};

if (import.meta.main) {
  await mkdir("out", { recursive: true });
  const printer = new Printer({
    output: "out/label.zpl",
    format: zpl,
    pageSize: "4x2in",
    resolution: 203,
    colorMode: "mono",
  });
  await printer.print((painter) => painter.drawText({ x: 18, y: 84 }, "FRAGILE", { size: 56 }));
}
