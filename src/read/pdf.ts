import type { Size } from "../base/geometry/rect.ts";
import type { InputFile } from "../host/input-file.ts";
import { versionOf } from "../host/partial-file.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { pictureOf } from "../devices/picture.ts";
import { pagesOf } from "../devices/picture-files.ts";
import { type Opening, openPdf, type PdfPages } from "../pdf/embedded.ts";
import { titleOf } from "../pdf/information.ts";
import type { ReaderContext } from "./input.ts";
import type { PressProfile } from "../image/press.ts";
import { boxesOf } from "../pdf/pages.ts";
import { LimitError } from "../base/errors.ts";
import { Rasterizer } from "../devices/rasterizer.ts";
import { outputIntentOf } from "../pdf/color/output-intent.ts";

/** A job asks several things of its first file before it reads the pages. */
const openedEarly = new WeakMap<InputFile, Promise<PdfPages>>();

export async function* read(file: InputFile, context: ReaderContext): AsyncGenerator<SourcePage> {
  const pdf = await open(file, { ...context.options, signal: context.signal });
  openedEarly.delete(file);
  const binding = pdf.document.catalog.dict("ViewerPreferences")?.name("Direction") === "R2L" ? "right" : undefined;
  let index = 0;
  for (const { recording, size } of pagesOf(pdf)) {
    const boxes = boxesOf(pdf.document.pages.page(index++));
    yield { kind: "page", binding, boxes, picture: pictureOf({ recording }), area: { x: 0, y: 0, ...size } };
  }
}

/** The output intent of each of some files that has one for CMYK. */
export async function intentsOf(files: readonly InputFile[], options: Opening): Promise<PressProfile[]> {
  const intents = [];
  for (const file of files) {
    intents.push(outputIntentOf((await (file === files[0] ? openEarly : open)(file, options)).document));
  }
  return intents.filter((intent) => intent !== undefined);
}

export async function pageCountOf(files: readonly InputFile[], options: Opening): Promise<number> {
  let count = 0;
  for (const file of files) count += (await (file === files[0] ? openEarly : open)(file, options)).document.pages.count;
  return count;
}

export async function ownTitleOf(file: InputFile, options: Opening): Promise<string | undefined> {
  return titleOf((await openEarly(file, options)).document);
}

/** What opened the locked ones among some files. It is empty if they only restrict, and undefined if all are open. */
export async function passwordOf(files: readonly InputFile[], options: Opening): Promise<string | undefined> {
  let password: string | undefined;
  for (const file of files) {
    const { document } = await (file === files[0] ? openEarly : open)(file, options);
    password = document.reader.lock?.password ?? password;
    if (password) break;
  }
  return password;
}

function openEarly(file: InputFile, options: Opening): Promise<PdfPages> {
  const opening = open(file, options);
  openedEarly.set(file, opening);
  return opening;
}

/** Whether a printer's own reader can be trusted with it, and each of its pages fits. */
export async function isSound(file: InputFile, options: Opening, fits: (size: Size) => boolean): Promise<boolean> {
  const { document, isRepaired } = await open(file, options);
  const { printsAsItIs } = await import("../pdf/as-it-is.ts");
  return !isRepaired && await printsAsItIs(document, fits);
}

/** Whether overprint changes how any page looks. Most PDFs that ask for it do so only for black, where it does not. */
export async function showsOverprint(file: InputFile, options: Opening): Promise<boolean> {
  const pdf = await open(file, options);
  if (!await (await import("../pdf/as-it-is.ts")).mayOverprint(pdf.document)) return false;
  const { changesAnyLook } = await import("../devices/engine/overprint.ts");
  const rasterizer = new Rasterizer({ signal: options.signal });
  try {
    for (const page of pagesOf(pdf)) {
      if (changesAnyLook((await rasterizer.commandsOf(page.recording)).recording)) return true;
    }
    return false;
  } catch (error) {
    // What is too much for us may still print on the printer's own reader.
    if (error instanceof LimitError) return false;
    throw error;
  } finally {
    rasterizer.close();
  }
}

async function open(file: InputFile, options: Opening): Promise<PdfPages> {
  if (openedEarly.has(file)) return await openedEarly.get(file)!;
  const version = file.path === undefined ? undefined : await versionOf(file.path);
  // A large file is read a part at a time, by the threads that need each part.
  const content = version && version.size > file.head.length ? version : await file.bytes();
  return await openPdf(content, file.name, options);
}
