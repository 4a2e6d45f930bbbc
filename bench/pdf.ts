// Pages of text to vector PDF, beside pdf-lib's own drawText. A number as the case, as in `--only 50`, sets the pages.
import { report, script, type Suite, timeCommands } from "./measure.ts";
import { compareLengths } from "./memory.ts";
import { SCENES, seededRandom } from "./race/scenes.ts";

const WRITERS = { "Platen": "platen", "pdf-lib, same font": "embedded", "pdf-lib, no font embedded": "standard" };

export const pdf: Suite = async ({ folder, runs, only }) => {
  const pages = only.map(Number).find((count) => count > 0) ?? 1000;
  const writers = Object.entries(WRITERS);
  // Making the prose takes longer than printing it, so it is made beforehand.
  const input = `${folder}/lines.json`;
  const random = seededRandom(1);
  const lines: string[][] = [];
  while (lines.length < pages) {
    lines.push((await SCENES.text.page(random, "", lines.length)).map((op) => String(op[4])));
  }
  await Deno.writeTextFile(input, JSON.stringify(lines));
  const commands = writers.map(([name, writer]) => {
    return [name, script("pdf-text.ts", writer, input, `${folder}/${writer}.pdf`)];
  });
  report(`${pages} pages of text`, pages, "pages", timeCommands(Object.fromEntries(commands), runs));
  for (const [name, writer] of writers) {
    const { size } = await Deno.stat(`${folder}/${writer}.pdf`);
    console.log(`  ${name.padEnd(26)}${(size / 1000).toFixed(0).padStart(10)} kB`);
  }
  compareLengths("text to PDF", "text", Math.ceil(pages / 5), { format: "pdf" });
};
