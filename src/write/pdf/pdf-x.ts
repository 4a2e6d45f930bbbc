// What PDF/X-4 asks beyond a plain file: its output intent and its metadata.
import { escapeXml } from "../../base/xml/write.ts";
import type { Press } from "../../image/press.ts";
import type { JobSettings } from "../../options/format.ts";
import { textString } from "../../pdf/file/writer.ts";
import { describe, type Naming, xmpDescription, xmpPacket } from "./metadata.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import type { ObjectStore } from "./store.ts";

const VERSION = "PDF/X-4";

/** `id` is hexadecimal. The standard requires dates, so this is the one kind of PDF whose bytes differ from run to run. */
export function pressClaim(
  store: ObjectStore,
  settings: JobSettings & Naming,
  { press, id }: { press: Press; id: string },
): { information: Entries; catalog: Entries } {
  const naming = describe({ ...settings, title: settings.title || "Untitled" });
  const now = new Date().toISOString().slice(0, 19);
  const properties = {
    "pdfxid:GTS_PDFXVersion": VERSION,
    "xmp:CreateDate": `${now}Z`,
    "xmp:ModifyDate": `${now}Z`,
    "xmp:MetadataDate": `${now}Z`,
    "xmpMM:DocumentID": `uuid:${id.slice(0, 32).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")}`,
    "xmpMM:VersionID": "1",
    "xmpMM:RenditionClass": "default",
    "pdf:Trapped": "False",
  };
  const claim = [
    '<rdf:Description rdf:about="" xmlns:pdfxid="http://www.npes.org/pdfx/ns/id/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"',
    ' xmlns:xmpMM="http://ns.adobe.com/xap/1.0/mm/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">',
    ...Object.entries(properties).map(([name, value]) => `<${name}>${escapeXml(value)}</${name}>`),
    "</rdf:Description>",
  ].join("\n");
  const text = (words: string): Entries[string] => verbatim(textString(words));
  const date = text(`D:${now.replace(/\D/g, "")}Z`);
  const condition = text(press.description || "Custom");
  const intent = { Type: "OutputIntent", S: "GTS_PDFX", OutputConditionIdentifier: condition, Info: condition };
  return {
    information: {
      Title: text(naming.title!),
      CreationDate: date,
      ModDate: date,
      Trapped: "False",
      GTS_PDFXVersion: text(VERSION),
    },
    catalog: {
      Metadata: ref(
        store.plainStream({ Type: "Metadata", Subtype: "XML" }, xmpPacket([claim, xmpDescription(naming)])),
      ),
      OutputIntents: [{ ...intent, DestOutputProfile: ref(store.spaces.press) }],
    },
  };
}
