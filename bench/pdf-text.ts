// usage: pdf-text.ts platen|embedded|standard PAGES.json OUTPUT   Writes pages of lines with Platen or pdf-lib.
import { createRequire } from "node:module";

const [writer, input, output] = Deno.args;
const pages: string[][] = JSON.parse(await Deno.readTextFile(input));
const A4: [number, number] = [595.276, 841.89];
const MARGIN = 36;
const SIZE = 10;
const LEADING = 12.3;

async function withPlaten(): Promise<void> {
  const { Printer } = await import("platen");
  const printer = new Printer({ output, format: "pdf", margins: MARGIN });
  await printer.print(async (painter) => {
    for (let page = 0; page < pages.length; page++) {
      if (page > 0) await printer.newPage();
      pages[page].forEach((line, row) => painter.drawText({ x: 0, y: row * LEADING }, line, { size: SIZE }));
    }
  });
}

async function withPdfLib(): Promise<void> {
  const { PDFDocument, StandardFonts } = await import("pdf-lib");
  const require = createRequire(import.meta.url);
  const document = await PDFDocument.create();
  if (writer === "embedded") document.registerFontkit(require("@pdf-lib/fontkit"));
  const source = writer === "embedded"
    ? await Deno.readFile(require.resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"))
    : StandardFonts.Helvetica;
  const font = await document.embedFont(source, { subset: true });
  for (let page = 0; page < pages.length; page++) {
    const sheet = document.addPage(A4);
    // Naming the font in each call would list it again for each line.
    sheet.setFont(font);
    pages[page].forEach((line, row) => {
      sheet.drawText(line, { x: MARGIN, y: A4[1] - MARGIN - row * LEADING, size: SIZE });
    });
  }
  await Deno.writeFile(output, await document.save());
}

await (writer === "platen" ? withPlaten() : withPdfLib());
