// Stores a job and a picture with the Platen of any checkout, and beside them the pixels that it gives for each page.
//
//   deno run -A --config CHECKOUT/deno.json test/record/make-stored.ts CHECKOUT test/fixtures/stored/NAME
import { existsSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [checkout, stem] = Deno.args;
const load = (...paths: string[]) =>
  import(pathToFileURL(paths.map((path) => `${checkout}/src/${path}`).find(existsSync)!).href);
const { drawDocument, Image, Picture, Printer, printFiles } = await load("mod.ts");

const PAPER = { pageSize: { width: 200, height: 150 }, margins: 10 };
const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });

/** It has text, an image of bits, and a group that blends with what is under it. */
function pdf(): Uint8Array {
  const stream = (entries: string, data: string) => `<<${entries}/Length ${data.length}>>stream\n${data}\nendstream`;
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    "<</Type/Page/Parent 2 0 R/MediaBox[0 0 160 100]/Contents 4 0 R/Resources<</XObject<</G 5 0 R/I 6 0 R>>" +
    "/ExtGState<</A<</ca 0.7>>>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
    stream("", "1 1 0 rg 0 0 80 60 re f q/A gs/G Do Q 0 g BT/F 18 Tf 9 75 Td(PDF)Tj ET 32 0 0 16 120 75 cm/I Do"),
    stream(
      "/Subtype/Form/BBox[0 0 160 100]/Group<</S/Transparency>>/Resources<</ExtGState<</M<</BM/Multiply>>>>>>",
      "/M gs 0 1 1 rg 40 20 80 45 re f",
    ),
    stream("/Subtype/Image/Width 8/Height 2/ImageMask true", "U3"),
  ];
  let text = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [index, object] of objects.entries()) {
    table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer<</Size ${objects.length + 1}/Root 1 0 R>>\nstartxref\n${text.length}\n%%EOF\n`;
  return new TextEncoder().encode(text + table + trailer);
}

async function pictureOf(paint, layout?) {
  const picture = new Picture(layout);
  await picture.print(paint);
  return picture;
}

const tile = await pictureOf((painter) => {
  painter.beginLayer({ opacity: 0.5 });
  painter.drawEllipse(box(0, 0, 12, 12), { fill: "green" });
  painter.endLayer();
});
const stops = [{ offset: 0, color: "white" }, { offset: 1, color: "black" }];
const data = Uint8Array.of(0, 90, 180, 250);
const layers = await pictureOf((painter) => {
  painter.fillRect(box(0, 0, 180, 40), { type: "picture", picture: tile });
  painter.beginLayer({ opacity: 0.8, blendMode: "multiply" });
  painter.fillRect(box(10, 20, 160, 60), "orange");
  painter.beginLayer({ opacity: 0.5 });
  painter.drawEllipse(box(20, 30, 60, 60), { fill: "blue", stroke: { width: 3, dash: [6, 3] } });
  painter.endLayer();
  painter.beginMask("luminance");
  painter.fillRect(box(0, 0, 180, 130), { type: "linear", from: { x: 0, y: 0 }, to: { x: 180, y: 0 }, stops });
  painter.endLayer();
  painter.drawImage(box(140, 90, 30, 30), Image.fromPixels({ width: 2, height: 2, pixelFormat: "gray8", data }));
  painter.beginLayer();
  painter.fillRect(box(0, 95, 130, 35), "crimson");
  painter.beginMask("alpha");
  painter.drawText({ x: 0, y: 120 }, "Layers", { size: 28 });
  painter.endLayer();
}, PAPER);
await layers.save(`${stem}-picture.platen`);

const pdfPage = await Picture.load((await printFiles(pdf(), { format: "platen" })).bytes);
const printer = new Printer({ ...PAPER, output: `${stem}-job.platen` });
await printer.print(async (painter) => {
  painter.drawPicture({ x: 0, y: 0 }, layers);
  await printer.newPage();
  painter.drawPicture({ x: 5, y: 5 }, pdfPage);
  // The first release has none of the rest.
  if (!painter.drawBarcode) return;
  await printer.newPage();
  painter.drawBarcode(box(0, 0, 180, 50), { type: "code128", text: "Platen" });
  painter.drawBarcode(box(0, 60, 70, 70), { type: "qr", text: "Platen" });
  painter.addAnchor({ x: 0, y: 0 }, "codes");
  painter.addBookmark({ x: 0, y: 0 }, "Codes");
  painter.addLink(box(0, 0, 180, 50), "https://example.com/");
  await printer.newPage();
  await drawDocument(printer, { markdown: "# Tags\n\n- See [the codes](#codes)." });
});

const names = ["picture", "job"];
if (existsSync(`${checkout}/src/devices/rasterizer.ts`)) {
  // A PDF's page as commands has what no Painter records: outline fonts, and layers that see their backdrop.
  const { storedOf } = await load("devices/picture.ts", "paint/picture.ts");
  const { Rasterizer } = await load("devices/rasterizer.ts");
  const { PictureFileWriter } = await load("record/file-writer.ts");
  const stored = storedOf(pdfPage);
  const rasterizer = new Rasterizer({});
  const { recording } = await rasterizer.commandsOf(stored.recording);
  rasterizer.close();
  const writer = new PictureFileWriter();
  const parts = [writer.begin(), ...writer.add({ ...stored, recording }), ...writer.end()];
  writeFileSync(`${stem}-expanded.platen`, await new Blob(parts).bytes());
  names.push("expanded");
}

if (existsSync(`${checkout}/src/write/stored-pdfs.ts`)) {
  const { bytes } = await printFiles(pdf(), { outputPassword: "secret" });
  await printFiles(bytes, { password: "secret", crop: box(0, 0, 100, 90), output: `${stem}-locked.platen` });
  names.push("locked");
}

if (existsSync(`${checkout}/src/base/color/inks.ts`)) {
  const gold = { spot: "Gold", alternate: "device-cmyk(0 0.2 0.8 0.1)" };
  const inks = await pictureOf((painter) => {
    const stops = [{ offset: 0, color: "device-cmyk(1 0 0 0)" }, { offset: 1, color: { ...gold, tint: 0.5 } }];
    painter.fillRect(box(0, 0, 180, 60), { type: "linear", from: { x: 0, y: 0 }, to: { x: 180, y: 0 }, stops });
    painter.drawImage(box(0, 70, 60, 60), Image.fromPixels({ width: 1, height: 1, pixelFormat: "cmyk8", data }));
    painter.overprint = true;
    painter.fillRect(box(30, 30, 60, 60), gold);
  }, PAPER);
  await inks.save(`${stem}-inks.platen`);
  names.push("inks");
}

for (const name of names) {
  let number = 0;
  for await (const picture of Picture.loadPages(`${stem}-${name}.platen`, { password: "secret" })) {
    const page = new Printer({ output: `${stem}-${name}-${++number}.png`, resolution: 72 });
    await page.begin();
    await page.addPage(picture);
    await page.end();
  }
}
