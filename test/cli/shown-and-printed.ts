// Inside with-printer: prints from the preview's page, and gives the pixels' digests of what it showed and what came.
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import sharp from "sharp";
import { decode } from "../support/cups.ts";
import { browser, counted, preview } from "../support/preview.ts";

const TEXT = Array.from({ length: 90 }, (_, line) => `Line ${line}\n`).join("");

/** Puts a sheet together from the tiles that "Printer's dots" shows. */
async function sheetOf(url, { sheets, dpi, tile }, index) {
  const width = sheets[index].width * dpi / 72;
  const height = sheets[index].height * dpi / 72;
  const parts = [];
  for (let top = 0; top < height; top += tile) {
    for (let left = 0; left < width; left += tile) {
      const response = await fetch(`${url}tile?sheet=${index}&dpi=${dpi}&column=${left / tile}&row=${top / tile}`);
      parts.push({ input: await response.bytes(), left, top });
    }
  }
  const paper = sharp({ create: { width, height, channels: 3, background: "red" } });
  return await paper.composite(parts).removeAlpha().png({ compressionLevel: 1 }).toBuffer();
}

const jobs = [];
for (const flags of [[], ["-d", process.env.PRINTER_URI]]) {
  await using server = await preview(TEXT, [...flags, "-r", "300"], { printer: "" });
  await using chromium = await browser();
  const page = await chromium.open(server.url);
  await counted(page, 2);
  await page.click("#print");
  await page.getByText("Sent 2 pages").waitFor();
  const state = await (await fetch(`${server.url}state?from=0`)).json();
  const received = readdirSync(process.env.SPOOL).filter((name) => name.endsWith(".pwg")).sort().at(-1);
  const sheets = [await sheetOf(server.url, state, 0), await sheetOf(server.url, state, 1)];
  const [printed, ...shown] = await decode([readFileSync(`${process.env.SPOOL}/${received}`), ...sheets]);
  const facts = ({ width, height, digest }) => ({ width, height, digest });
  jobs.push({ shown: shown.flat().map(facts), printed: printed.map(facts) });
}
console.log(JSON.stringify(jobs));
