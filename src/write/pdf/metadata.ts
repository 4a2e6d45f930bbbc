// What a PDF says about itself. It has no dates, so that the same job always gives the same bytes.
import { escapeXml, withoutForbidden } from "../../base/xml/write.ts";
import type { JobSettings } from "../../options/format.ts";
import { textString } from "../../pdf/file/writer.ts";
import { type Entries, ref, verbatim } from "./objects.ts";
import { srgbProfile } from "../../image/matrix-profile.ts";
import type { ObjectStore } from "./store.ts";
import { utf8 } from "../../base/bytes.ts";
import { redraws, standardOf } from "./standard.ts";

const PRODUCER = "Platen";
const DUPLEX = { "long-edge": "DuplexFlipLongEdge", "short-edge": "DuplexFlipShortEdge" };

/** What names a document. */
export interface Naming extends Pick<JobSettings, "title" | "creator"> {
  readonly author?: string;
}

type Settings = JobSettings & Naming;

/** `copied` has the entries that come from another PDF. */
export function information(settings: Settings, copied: Entries = {}): Entries {
  const { title: Title, author: Author, creator: Creator } = describe(settings);
  const own = Object.entries({ Title, Author, Creator, Producer: PRODUCER }).filter(([, text]) => text);
  return { ...copied, ...Object.fromEntries(own.map(([key, text]) => [key, verbatim(textString(text!))])) };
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

/** The catalogue's entries by which the file claims its standard. `more` are descriptions for its XMP. */
export function claimEntries(store: ObjectStore, settings: Settings, more: readonly string[] = []): Entries {
  const { archivalPart, isAccessible } = store.standard;
  if (!archivalPart && !isAccessible) return {};
  const claim = archivalPart
    ? '<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/">' +
      `<pdfaid:part>${archivalPart}</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance></rdf:Description>`
    : '<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">' +
      "<pdfuaid:part>1</pdfuaid:part></rdf:Description>";
  const packet = xmpPacket([claim, xmpDescription(describe(settings)), ...more]);
  const Metadata = ref(store.plainStream({ Type: "Metadata", Subtype: "XML" }, packet));
  if (!archivalPart) return { Metadata };
  return {
    Metadata,
    OutputIntents: [{
      Type: "OutputIntent",
      S: "GTS_PDFA1",
      OutputConditionIdentifier: verbatim("(sRGB IEC61966-2.1)"),
      DestOutputProfile: ref(store.stream({ N: 3 }, srgbProfile())),
    }],
  };
}

/** In PDF/A and PDF/X, the information dictionary must equal the XML, so both lose what either cannot hold. */
export function describe({ title, author, creator, pdfVersion }: Settings): Naming {
  const standard = standardOf(pdfVersion);
  const clean = (text?: string): string | undefined =>
    redraws(standard) && text ? withoutForbidden(text.slice(0, standard.maxText)) : text;
  return { title: clean(title), author: clean(author), creator: clean(creator) };
}

export function xmpDescription({ title, author, creator }: Naming): string {
  return [
    '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"',
    ' xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">',
    title && `<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escapeXml(title)}</rdf:li></rdf:Alt></dc:title>`,
    author && `<dc:creator><rdf:Seq><rdf:li>${escapeXml(author)}</rdf:li></rdf:Seq></dc:creator>`,
    creator && `<xmp:CreatorTool>${escapeXml(creator)}</xmp:CreatorTool>`,
    `<pdf:Producer>${PRODUCER}</pdf:Producer>`,
    "</rdf:Description>",
  ].filter(Boolean).join("\n");
}

export function xmpPacket(descriptions: readonly string[]): Uint8Array {
  const lines = [
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>',
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
    ...descriptions,
    "</rdf:RDF></x:xmpmeta>",
    '<?xpacket end="w"?>',
  ];
  return utf8(lines.join("\n"));
}
