// usage: huge-page.ts THREADS MODE   Prints the map as one A0 page at 1200 dpi to nowhere, then its peak memory.
import { type ColorMode, Font, Printer } from "platen";
import { NOWHERE, printPeak } from "./peak.ts";
import { paintOps } from "./race/paint.ts";
import { SCENES, seededRandom } from "./race/scenes.ts";

const options = { pageSize: "A0", margins: 0, resolution: 1200, threads: Number(Deno.args[0]) };
await new Printer({ output: NOWHERE, format: "pwg", colorMode: Deno.args[1] as ColorMode, ...options }).print(
  async (painter) => {
    painter.scale(4);
    await paintOps(painter, await SCENES.map.page(seededRandom(1), "", 0), await Font.find("serif"));
  },
);
printPeak();
