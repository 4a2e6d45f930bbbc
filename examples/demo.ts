// Paints a sample report at 600 dpi, as PWG Raster and as PNG. Run it with: deno task demo
import { mkdir } from "node:fs/promises";
import { Printer } from "platen";
import { paintReport } from "./sample-report.ts";

await mkdir("out", { recursive: true });
for (const output of ["out/demo.pwg", "out/demo.png"]) {
  const start = performance.now();
  const printer = new Printer({ output, pageSize: "A4", margins: "18mm", resolution: 600, title: "Harbour report" });
  await printer.print(paintReport);
  const { width, height } = printer.metrics.pixels;
  console.log(`${output}: ${width} × ${height} pixels at 600 dpi, in ${Math.round(performance.now() - start)} ms`);
}
