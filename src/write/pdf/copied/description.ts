// What the file says about itself, taken from the PDFs in it. It claims no standard that it may no longer meet.
import { digestOf } from "../../../host/digest.ts";
import { Dict, type Stream } from "../../../pdf/file/objects.ts";
import { textOf } from "../../../pdf/file/text-string.ts";
import { decodeStream } from "../../../pdf/filters/decode.ts";
import { informationOf, titleOf } from "../../../pdf/information.ts";
import { nameSyntax } from "../../../pdf/file/syntax.ts";
import { xmpDescription, xmpPacket } from "../metadata.ts";
import { type Entries, ref, verbatim } from "../objects.ts";
import type { Output, Source } from "./source.ts";
import type { XmpProperty } from "./xmp.ts";
import { nonconformity, redraws } from "../standard.ts";
import { isTagged } from "./tags.ts";

/** What the job has done to the pages. */
export interface Changes {
  /** Whether each sheet is one whole page, with no appearance that Platen made. */
  isAllWhole: boolean;
  /** Of the ink that the job has added. */
  hasInk: boolean;
  hasUntaggedInk: boolean;
  hasColor: boolean;
  /** Some of that is in CMYK or spots. */
  hasInks: boolean;
  hasTransparency: boolean;
}

export interface Description {
  /** Whether any PDF is more than an artifact. */
  readonly hasPages: boolean;
  readonly title?: string;
  readonly author?: string;
  readonly language?: string;
  readonly direction?: string;
  /** For the information dictionary. */
  readonly information: Entries;
  readonly catalog: Entries;
}

const PDF_A = "http://www.aiim.org/pdfa/ns/id/";
const PDF_UA = "http://www.aiim.org/pdfua/ns/id/";
/** Each standard, and the properties that claim it. */
const CLAIMS = {
  "PDF/A": /^http:\/\/www\.aiim\.org\/pdfa\/ns\/id\//,
  "PDF/UA": /^http:\/\/www\.aiim\.org\/pdfua\/ns\/id\/|^http:\/\/pdfa\.org\/declarations\//,
  "PDF/X": /^http:\/\/www\.npes\.org\/pdf(x|vt)\/ns\/id\/|\/GTS_PDF\w+$/,
  "PDF/E": /^http:\/\/www\.aiim\.org\/pdfe\/ns\/id\//,
} as const;
/** Pictures of pages, their count, and the producer. */
const STALE = /\/(Thumbnails|PageInfo|NPages)$|^http:\/\/ns\.adobe\.com\/pdf\/1\.3\/(Producer|PDFVersion)$/;
const TITLE = "http://purl.org/dc/elements/1.1/title";
const CREATOR = "http://ns.adobe.com/xap/1.0/CreatorTool";

type Standard = keyof typeof CLAIMS;

/** The properties of its XMP. */
export async function propertiesOf({ document }: Source): Promise<readonly XmpProperty[]> {
  const packet = document.catalog.stream("Metadata");
  if (!packet) return [];
  const { readXmp } = await import("./xmp.ts");
  return readXmp(decodeStream(packet)) ?? [];
}

export function claimsArchival(properties: readonly XmpProperty[]): boolean {
  return properties.some(({ name }) => CLAIMS["PDF/A"].test(name));
}

/** @throws {OutputError} If the file is to be PDF/UA, and a PDF whose pages it has is not. Only an author can tag one. */
export function checkAccessible(
  source: Source,
  properties: readonly XmpProperty[],
  { store: { standard } }: Output,
): void {
  const claims = properties.some(({ name, text }) => name === `${PDF_UA}part` && text === "1");
  if (!standard.isAccessible || (claims && isTagged(source))) return;
  const lack = isTagged(source) ? "has tags, but is not PDF/UA-1 itself" : "has no tags for screen readers";
  const wayOut =
    "Export it as PDF/UA from the program that made it, or give Platen the document that it was made from.";
  throw nonconformity(standard, `the PDF ${source.document.access.name} ${lack}`, wayOut);
}

/** `sources` has each PDF with its XMP, those that are only artifacts too. `isOneCopy` says that no page is repeated. */
export function describe(
  sources: ReadonlyMap<Source, readonly XmpProperty[]>,
  changes: Changes,
  isOneCopy: boolean,
  output: Output,
): Description {
  const { settings, store } = output;
  const printed = [...sources.keys()].filter(({ printed }) => printed.size > 0);
  // An e-invoice's XMP says which attachment is the invoice, so it outranks a covering letter's.
  const main = printed.find(({ document }) => document.catalog.list("AF").length > 0) ?? printed.at(0);
  if (!main) return { hasPages: false, information: {}, catalog: {} };
  const { document, copier } = main;
  const own = informationOf(document);
  const title = titleOf(document);
  const basics = {
    hasPages: true,
    title,
    author: textOf(own.get("Author")) || undefined,
    language: textOf(printed[0].document.catalog.get("Lang")) || undefined,
    direction: document.catalog.dict("ViewerPreferences")?.name("Direction") === "R2L" ? "R2L" : undefined,
  };
  if (settings.forPrinter) return { ...basics, author: undefined, information: {}, catalog: {} };
  if (redraws(store.standard)) return { ...basics, information: {}, catalog: {} };

  const met = standardsMet(sources, changes, isOneCopy && printed.length === 1 && main.hasAllPages, output);
  if (store.standard.isAccessible && !met.includes("PDF/UA")) {
    const cause = `the job changes the PDF ${document.access.name} in a way that its tags may not survive`;
    throw nonconformity(store.standard, cause, "Keep all its pages whole and in colour, and add no other file.");
  }
  for (const source of printed) {
    const claimed = (Object.keys(CLAIMS) as Standard[]).filter((standard) =>
      sources.get(source)!.some(({ name }) => CLAIMS[standard].test(name)) ||
      (standard === "PDF/X" && informationOf(source.document).entries.has("GTS_PDFXVersion"))
    );
    const lost = claimed.filter((standard) => !met.includes(standard));
    if (lost.length > 0) {
      source.tellOfLoss(`is ${lost.join(" and ")}, which the copy may not be, so it does not say so`);
    }
  }
  const isRetitled = settings.title !== undefined && settings.title !== title;
  const isKept = ({ name }: XmpProperty): boolean =>
    !STALE.test(name) && !(isRetitled && name === TITLE) && !(settings.creator && name === CREATOR) &&
    Object.entries(CLAIMS).every(([standard, claim]) => met.includes(standard as Standard) || !claim.test(name));
  const kept = main.isCropped ? [] : sources.get(main)!.filter(isKept);
  const fresh = xmpDescription({ title: isRetitled ? settings.title : undefined, creator: settings.creator });
  const facts = [...own.entries.keys()].filter((key) =>
    !/^(GTS_|ISO_)/.test(key) && (own.string(key) ?? own.name(key))
  );
  return {
    ...basics,
    information: Object.fromEntries(
      facts.map((key) => [nameSyntax(key).slice(1), verbatim(copier.value(own.get(key)))]),
    ),
    catalog: {
      Metadata: kept.length === 0
        ? undefined
        : ref(store.plainStream({ Type: "Metadata", Subtype: "XML" }, xmpPacket([...descriptionsOf(kept), fresh]))),
      OutputIntents: intentsOf(printed),
    },
  };
}

/** One for each schema, where programs that read e-invoices look for all of its properties. */
function descriptionsOf(properties: readonly XmpProperty[]): string[] {
  const schemas = new Map<string, XmpProperty[]>();
  for (const property of properties) {
    const [own = ""] = property.namespaces;
    if (!schemas.get(own)?.push(property)) schemas.set(own, [property]);
  }
  return Array.from(schemas.values(), (group) => {
    const declared = new Map(
      group.flatMap(({ namespaces }) => namespaces).map((space) => [space.split("=")[0], space]),
    );
    const body = group.map(({ xml }) => xml).join("\n");
    return `<rdf:Description rdf:about=""${[...declared.values()].join("")}>\n${body}\n</rdf:Description>`;
  });
}

function standardsMet(
  sources: ReadonlyMap<Source, readonly XmpProperty[]>,
  changes: Changes,
  isComplete: boolean,
  { store, settings }: Output,
): Standard[] {
  if (!changes.isAllWhole) return [];
  /** A property's value, if all the sources agree on it. */
  const shared = (wanted: string): string | undefined => {
    const values = new Set(
      Array.from(sources.values(), (properties) => properties.find(({ name }) => name === wanted)?.text),
    );
    return values.size === 1 ? [...values][0] : undefined;
  };
  const profiles = [...sources.keys()].map(profileOf);
  const part = shared(`${PDF_A}part`) ?? "";
  const level = shared(`${PDF_A}conformance`);
  const hasOneIntent = new Set(profiles.map(digestOfProfile)).size === 1;
  const takesInk = !changes.hasInk ||
    (!changes.hasInks && (changes.hasColor ? profiles[0]?.number("N") === 3 : profiles[0] !== undefined));
  const isArchival = ["1", "2", "3"].includes(part) && level !== undefined && !store.file.encryption && hasOneIntent &&
    (part === "3" || !settings.attachments?.length) && takesInk && !(part === "1" && changes.hasTransparency) &&
    !(level === "A" && changes.hasUntaggedInk);
  // Leaving pages out, or adding some, may leave a heading without the one above it.
  const isAccessible = shared(`${PDF_UA}part`) === "1" && isComplete && sources.size === 1 && !changes.hasUntaggedInk;
  return [...isArchival ? ["PDF/A" as const] : [], ...isAccessible ? ["PDF/UA" as const] : []];
}

/** A file has one. */
function intentsOf(sources: readonly Source[]): Entries[string] {
  const [first, ...others] = sources.filter(({ document }) => document.catalog.list("OutputIntents").length > 0);
  if (!first) return undefined;
  const digest = others.length > 0 && digestOfProfile(profileOf(first));
  for (const other of others) if (digestOfProfile(profileOf(other)) !== digest) other.lose("intent");
  return verbatim(first.copier.value(first.document.catalog.get("OutputIntents")));
}

function profileOf({ document }: Source): Stream | undefined {
  const intents = document.catalog.list("OutputIntents").filter((intent) => intent instanceof Dict);
  return intents.map((intent) => intent.stream("DestOutputProfile")).find(Boolean);
}

function digestOfProfile(profile: Stream | undefined): string | undefined {
  return profile && digestOf(decodeStream(profile));
}
