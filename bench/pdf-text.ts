// usage: pdf-text.ts platen|embedded|standard PAGES OUTPUT   Writes the same pages of text with Platen or pdf-lib.
import { createRequire } from "node:module";
import { SCENES, seededRandom } from "./race/scenes.ts";

const [writer, count, output] = Deno.args, random = seededRandom(1);
const A4: [number, number] = [595.276, 841.89], MARGIN = 36, SIZE = 10, LEADING = 12.3;

async function nextLines(page: number): Promise<string[]> {
  return (await SCENES.text.page(random, "", page)).map((op) => String(op[4]));
}

async function withPlaten(): Promise<void> {
  const { Printer } = await import("platen");
  const printer = new Printer({ output, format: "pdf", margins: MARGIN });
  await printer.print(async (painter) => {
    for (let page = 0; page < Number(count); page++) {
      if (page > 0) await printer.newPage();
      (await nextLines(page)).forEach((line, row) =>
        painter.drawText({ x: 0, y: row * LEADING }, line, { size: SIZE })
      );
    }
  });
}

async function withPdfLib(): Promise<void> {
  const { PDFDocument, StandardFonts } = await import("pdf-lib"), require = createRequire(import.meta.url);
  const document = await PDFDocument.create();
  if (writer === "embedded") document.registerFontkit(require("@pdf-lib/fontkit"));
  const source = writer === "embedded"
    ? await Deno.readFile(require.resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"))
    : StandardFonts.Helvetica;
  const font = await document.embedFont(source, { subset: true });
  for (let page = 0; page < Number(count); page++) {
    const sheet = document.addPage(A4);
    // Naming the font in each call would list it again for each line.
    sheet.setFont(font);
    (await nextLines(page)).forEach((line, row) => {
      sheet.drawText(line, { x: MARGIN, y: A4[1] - MARGIN - row * LEADING, size: SIZE });
    });
  }
  await Deno.writeFile(output, await document.save());
}

await (writer === "platen" ? withPlaten() : withPdfLib());
