// usage: resvg.ts INPUT.svg OUTPUT.png DPI
import { readFileSync, writeFileSync } from "node:fs";
import { Resvg } from "@resvg/resvg-js";

const [input, output, dpi] = Deno.args;
const document = new Resvg(readFileSync(input), {
  background: "white",
  fitTo: { mode: "zoom", value: Number(dpi) / 96 },
  font: { loadSystemFonts: false },
});
writeFileSync(output, document.render().asPng());
