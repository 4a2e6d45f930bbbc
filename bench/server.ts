// A server that prints labels while strangers' heaviest files come and go. No job may hold up another.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { strToU8, zipSync } from "fflate";
import { PDFDocument } from "pdf-lib";
import { Printer, printFiles } from "platen";
import type { Suite } from "./measure.ts";
import { DOCUMENTS } from "./race/documents.ts";
import { paintLabel } from "./scale.ts";
import { orderRow } from "./table-rows.ts";

const LABEL_PAUSE = 20;
/** In milliseconds: when a job that is to be aborted is. */
const PATIENCE = 1000;

const times = (length: number, make: (at: number) => string): string =>
  Array.from({ length }, (_, at) => make(at)).join("");
const svg = (body: string): string => `<svg xmlns="http://www.w3.org/2000/svg" width="794" height="1123">${body}</svg>`;
const filtered = (filter: string): string =>
  svg(`<filter id="f">${filter}</filter><rect x="20" y="20" width="750" height="1080" fill="#eee" filter="url(#f)"/>`);

async function overdrawnPdf(): Promise<Uint8Array> {
  const document = await PDFDocument.create();
  const content = document.context.stream("0 0 m 595 10 l 590 842 l 3 830 l f\n".repeat(3000));
  document.addPage().node.addContentStream(document.context.register(content));
  return await document.save();
}

function workbook(rows: number): Uint8Array {
  const cell = (text: string): string => `<c t="inlineStr"><is><t>${text.replace(/&/g, "&amp;")}</t></is></c>`;
  const parts = {
    "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="Orders" r:id="a"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Target="a.xml"/></Relationships>',
    "xl/a.xml": `<worksheet><sheetData>${
      times(rows, (at) => `<row>${orderRow(at).map(cell).join("")}</row>`)
    }</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

/** A file that would take minutes is only ever aborted. */
async function makeFiles(folder: string): Promise<{ path: string; isEndless: boolean }[]> {
  const contents = {
    "circles.svg": svg(
      times(100_000, (at) => `<circle cx="${at * 7 % 794}" cy="${at * 13 % 1123}" r="3" fill="teal"/>`),
    ),
    "shadow.svg": filtered('<feDropShadow stdDeviation="3"/>'),
    "orders.xlsx": workbook(30_000),
    "one-line.txt": "lorem ipsum dolor ".repeat(100_000),
    "endless.pdf": await overdrawnPdf(),
    "endless.svg": filtered('<feTurbulence baseFrequency="0.1"/>'),
  };
  for (const [name, content] of Object.entries(contents)) writeFileSync(`${folder}/${name}`, content);
  const pdfs = [await DOCUMENTS.figures.make(folder, 5), await DOCUMENTS.photos.make(folder, 2)];
  const paths = [...pdfs, ...Object.keys(contents).map((name) => `${folder}/${name}`)];
  return paths.map((path) => ({ path, isEndless: path.includes("endless") }));
}

function printLabel(number: number): Promise<unknown> {
  const printer = new Printer({ format: "pwg", pageSize: "4x6in", resolution: 203, colorMode: "mono" });
  return printer.print((painter) => paintLabel(painter, number));
}

/** Does some work beside a stream of labels. It gives the event loop's longest hold, and a label's longest wait. */
async function besideLabels(work: () => Promise<unknown>): Promise<{ held: number; waited: number }> {
  const longest = { held: 0, waited: 0 };
  let last = performance.now();
  const timer = setInterval(() => {
    longest.held = Math.max(longest.held, performance.now() - last);
    last = performance.now();
  }, 1);
  let isOver = false;
  const labels = (async (): Promise<void> => {
    for (let number = 0; !isOver; number++) {
      const due = performance.now() + LABEL_PAUSE;
      await sleep(LABEL_PAUSE);
      await printLabel(number);
      longest.waited = Math.max(longest.waited, performance.now() - due);
    }
  })();
  await work();
  isOver = true;
  await labels;
  clearInterval(timer);
  return longest;
}

export const server: Suite = async ({ folder, only }) => {
  const files = (await makeFiles(folder)).filter(({ path }) =>
    only.length === 0 || only.some((name) => path.endsWith(name))
  );
  let slowestStop = 0;
  const print = async (path: string, format: "pwg" | "pdf", isAborted: boolean): Promise<void> => {
    const due = performance.now() + PATIENCE;
    const signal = isAborted ? AbortSignal.timeout(PATIENCE) : undefined;
    const resolution = path.endsWith(".svg") || path.endsWith(".pdf") ? 600 : 100;
    await printFiles(path, { format, resolution, signal, output: "/dev/null" }).catch((error) => {
      if (error.code !== "aborted") throw error;
      slowestStop = Math.max(slowestStop, performance.now() - due);
    });
  };
  const show = (what: string, { held, waited }: { held: number; waited: number }): void =>
    console.log(
      `${what}: the event loop was held for ${held.toFixed(0)} ms, and a label waited ${waited.toFixed(0)} ms`,
    );
  await printLabel(0);
  for (const { path, isEndless } of files.filter(({ path }) => !path.endsWith("endless.svg"))) {
    for (const format of ["pwg", "pdf"] as const) {
      show(`${path.split("/").at(-1)} to ${format}`, await besideLabels(() => print(path, format, isEndless)));
    }
  }
  const all = (): Promise<unknown> =>
    Promise.all(files.flatMap(({ path, isEndless }) => [print(path, "pwg", isEndless), print(path, "pwg", true)]));
  const heaviest = files.filter(({ path }) => /circles|endless|orders/.test(path));
  show(
    "the heaviest SVGs, PDF and workbook at once, with half aborted",
    await besideLabels(() => Promise.all(heaviest.map(({ path, isEndless }) => print(path, "pwg", isEndless)))),
  );
  show("all at once, twice, with half aborted", await besideLabels(all));
  console.log(`the slowest abort took ${slowestStop.toFixed(0)} ms`);
};
