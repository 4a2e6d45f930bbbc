// usage: long-job.ts text|images PAGES OPTIONS.json   Prints a job to nowhere, then its peak memory.
import { Image, Printer } from "platen";
import { NOWHERE, printPeak } from "./peak.ts";
import { SCENES, seededRandom } from "./race/scenes.ts";

const [kind, count, options] = Deno.args;
const random = seededRandom(1);
const lines = (await SCENES.text.page(random, "", 0)).map((op) => String(op[4]));
const pixels = { width: 400, height: 300, pixelFormat: "rgb8", data: new Uint8Array(400 * 300 * 3) } as const;
const printer = new Printer({ output: NOWHERE, colorMode: "gray", ...JSON.parse(options) });
await printer.print(async (painter) => {
  for (let page = 0; page < Number(count); page++) {
    if (page > 0) await printer.newPage();
    for (let line = 0; line < lines.length; line++) {
      painter.drawText({ x: 0, y: 10 + line * 12.3 }, `${page} ${lines[(line + page) % lines.length]}`, { size: 10 });
    }
    if (kind !== "images") continue;
    pixels.data.fill(random() * 256, random() * pixels.data.length);
    painter.drawImage({ x: 300, y: 0, width: 96, height: 72 }, Image.fromPixels(pixels));
  }
});
printPeak();
