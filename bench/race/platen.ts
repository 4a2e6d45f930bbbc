// usage: platen.ts JOB.json OPTIONS.json   Paints a job, with these options for the Printer.
import { Font, Printer } from "platen";
import { paintOps } from "./paint.ts";
import type { Job } from "./scenes.ts";

const { pages, resolution, colorMode, font: fontFile }: Job = JSON.parse(await Deno.readTextFile(Deno.args[0]));
const font = await Font.load(fontFile);
const printer = new Printer({ margins: 0, resolution, colorMode, ...JSON.parse(Deno.args[1]) });
await printer.print(async (painter) => {
  for (const [index, ops] of pages.entries()) {
    if (index > 0) await printer.newPage();
    await paintOps(painter, ops, font);
  }
});
