// usage: job.ts platen|template|skia COUNT OUTPUT. Makes shipping labels as ZPL, and ends by giving its peak memory.
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import type { Painter } from "../../src/mod.ts";
import { printPeak } from "../peak.ts";

const [maker, count, output] = Deno.args;
const require = createRequire(import.meta.url);
const DOTS = 203 / 72;
const QR = { x: 170, y: 4, width: 110, height: 110 };
const BARS = { x: 4, y: 290, width: 280, height: 100 };
const RULES = [120, 245, 275];
const TEMPLATE = "| East Quay Ship Supplies<br>4 Harbour Road<br>Port Town | {qr:link} |\n|-|-|\n\n---\n" +
  "## {name}\n{street}\n{town}\n\n---\n{code128:id}";

type Parcel = Readonly<Record<"name" | "street" | "town" | "id" | "link", string>>;

function* parcels(): Generator<Parcel> {
  for (let number = 1; number <= Number(count); number++) {
    const id = `PL${String(number * 7919).padStart(10, "0")}GB`;
    const street = `${number % 400 + 1} Example Road`;
    const town = `Port Town PT${number % 97} ${number % 9}AB`;
    yield { name: `Customer ${number}`, street, town, id, link: `https://example.com/track/${id}` };
  }
}

/** Each has its baseline and its size. */
function linesOf({ name, street, town, id }: Parcel): [string, number, number][] {
  return [
    ["East Quay Ship Supplies", 30, 11],
    ["4 Harbour Road", 46, 11],
    ["Port Town", 62, 11],
    [name, 155, 22],
    [street, 185, 18],
    [town, 215, 18],
    ["Weight 2.4 kg   Parcel 1 of 1", 264, 11],
    [id, 410, 12],
  ];
}

async function byPlaten(): Promise<void> {
  const { printLabels } = await import("../../src/mod.ts");
  const paint = (painter: Painter, row: object): void => {
    const parcel = row as Parcel;
    for (const [text, y, size] of linesOf(parcel)) painter.drawText({ x: 12, y }, text, { size });
    for (const y of RULES) painter.fillRect({ x: 0, y, width: 288, height: 1.5 }, "black");
    painter.drawBarcode(QR, { type: "qr", text: parcel.link });
    painter.drawBarcode(BARS, { type: "code128", text: parcel.id });
  };
  const design = maker === "template" ? { template: TEMPLATE } : { template: paint, padding: 0 };
  await printLabels(parcels(), { output, stock: "4x6in", ...design });
}

/** As bwip-js's manual has it: each barcode is a PNG, which the canvas draws. */
async function bySkia(): Promise<void> {
  const { createCanvas, GlobalFonts, loadImage } = await import("@napi-rs/canvas");
  const bwip = require("bwip-js");
  const { rgbaToZ64 } = require("zpl-image");
  GlobalFonts.registerFromPath(require.resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf"), "Arimo");
  const canvas = createCanvas(812, 1218);
  const context = canvas.getContext("2d");
  using file = await Deno.create(output);
  for (const parcel of parcels()) {
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.fillStyle = "black";
    for (const [text, y, size] of linesOf(parcel)) {
      context.font = `${size * DOTS}px Arimo`;
      context.fillText(text, 12 * DOTS, y * DOTS);
    }
    for (const y of RULES) context.fillRect(0, y * DOTS, canvas.width, 1.5 * DOTS);
    const qr = await bwip.toBuffer({ bcid: "qrcode", text: parcel.link, scale: 4 });
    const bars = await bwip.toBuffer({ bcid: "code128", text: parcel.id, scale: 4, height: 25 });
    context.drawImage(await loadImage(qr), (QR.x + 12) * DOTS, (QR.y + 12) * DOTS);
    context.drawImage(await loadImage(bars), (BARS.x + 24) * DOTS, BARS.y * DOTS);
    const { length, rowlen, z64 } = rgbaToZ64(canvas.data(), canvas.width, { notrim: true });
    await file.write(Buffer.from(`^XA^FO0,0^GFA,${length},${length},${rowlen},${z64}^FS^XZ\n`));
  }
}

await (maker === "skia" ? bySkia() : byPlaten());
printPeak();
