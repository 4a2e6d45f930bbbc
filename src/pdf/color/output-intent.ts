// The press that a PDF was made for.
import type { PressProfile } from "../../image/press.ts";
import { shared } from "../../host/shared-memory.ts";
import type { PdfDocument } from "../document.ts";
import { Dict } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import { isDamage } from "../problems.ts";

const intents = new WeakMap<PdfDocument, PressProfile | undefined>();

/** It is undefined unless the PDF has a profile for four inks. One that cannot be unpacked has no bytes. */
export function outputIntentOf(document: PdfDocument): PressProfile | undefined {
  if (!intents.has(document)) intents.set(document, read(document));
  return intents.get(document);
}

function read({ catalog, access: { id, name } }: PdfDocument): PressProfile | undefined {
  const all = catalog.list("OutputIntents").filter((intent) => intent instanceof Dict);
  const stream = [...all.filter((intent) => intent.name("S") === "GTS_PDFX"), ...all]
    .map((intent) => intent.stream("DestOutputProfile")).find((profile) => profile?.number("N") === 4);
  if (!stream) return undefined;
  const naming = { digest: `pdf ${id} intent`, name: `The output intent of the PDF ${name}` };
  try {
    return { ...naming, bytes: shared(decodeStream(stream)) };
  } catch (error) {
    if (!isDamage(error)) throw error;
    return { ...naming, bytes: new Uint8Array() };
  }
}
