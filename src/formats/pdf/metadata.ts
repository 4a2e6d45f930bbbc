// What a PDF says about itself. It has no dates, so that the same job always gives the same bytes.
import type { JobSettings } from "../format.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import { srgbProfile } from "./srgb-profile.ts";
import type { ObjectStore } from "./store.ts";

const PRODUCER = "Platen";
const DUPLEX = { "long-edge": "DuplexFlipLongEdge", "short-edge": "DuplexFlipShortEdge" };
/** What XML cannot hold, even as a reference. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
/** PDF/A-1 takes strings of up to 65,535 bytes. */
const LONGEST_ARCHIVED_TEXT = 32766;

export function information(settings: JobSettings): Entries {
  const { title, creator } = describe(settings);
  return {
    Title: title ? verbatim(textString(title)) : undefined,
    Creator: creator ? verbatim(textString(creator)) : undefined,
    Producer: verbatim(textString(PRODUCER)),
  };
}

/** Readers of older versions pass over the entries that they do not know. */
export function viewerPreferences({ title, duplex }: JobSettings): Entries {
  return {
    DisplayDocTitle: title ? true : undefined,
    PrintScaling: "None",
    // One-sided is also what a job gets by saying nothing, so it must not overrule the reader's own choice.
    Duplex: duplex === "none" ? undefined : DUPLEX[duplex],
  };
}

/** The catalogue's entries that PDF/A-1b asks for. */
export function archivalEntries(store: ObjectStore, settings: JobSettings): Entries {
  const packet = new TextEncoder().encode(xmpPacket(settings));
  return {
    Metadata: ref(store.plainStream({ Type: "Metadata", Subtype: "XML" }, packet)),
    OutputIntents: [{
      Type: "OutputIntent",
      S: "GTS_PDFA1",
      OutputConditionIdentifier: verbatim("(sRGB IEC61966-2.1)"),
      DestOutputProfile: ref(store.stream({ N: 3 }, srgbProfile())),
    }],
  };
}

/** In PDF/A, the information dictionary must equal the XML, so both lose what either cannot hold. */
function describe({ title, creator, pdfVersion }: JobSettings): { title?: string; creator?: string } {
  const clean = (text?: string): string | undefined => text?.slice(0, LONGEST_ARCHIVED_TEXT).replace(NOT_XML, "\ufffd");
  return pdfVersion === "a-1b" ? { title: clean(title), creator: clean(creator) } : { title, creator };
}

function xmpPacket(settings: JobSettings): string {
  const { title, creator } = describe(settings);
  const escape = (text: string): string =>
    text.replace(/[<>&%\t\r\n]/g, (character) => `&#${character.charCodeAt(0)};`);
  return [
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>',
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
    '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"',
    ' xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"',
    ' xmlns:pdf="http://ns.adobe.com/pdf/1.3/">',
    "<pdfaid:part>1</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>",
    title && `<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escape(title)}</rdf:li></rdf:Alt></dc:title>`,
    creator && `<xmp:CreatorTool>${escape(creator)}</xmp:CreatorTool>`,
    `<pdf:Producer>${PRODUCER}</pdf:Producer>`,
    "</rdf:Description></rdf:RDF></x:xmpmeta>",
    '<?xpacket end="w"?>',
  ].filter(Boolean).join("\n");
}
