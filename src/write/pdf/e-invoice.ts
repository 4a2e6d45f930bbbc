// What a Factur-X or ZUGFeRD invoice needs of its PDF: a name and a relationship for its XML, and metadata that names
// its profile. The invoice's own sums and rules are not checked.
import { InputError, messageOf } from "../../base/errors.ts";
import { localName, xmlParser } from "../../base/xml/parse.ts";
import type { EmbeddedFile } from "./attachments.ts";
import { decodeText } from "../../host/decode.ts";

export interface Invoice {
  readonly file: EmbeddedFile;
  /** Descriptions for the XMP packet. */
  readonly metadata: readonly string[];
}

interface Schema {
  readonly name: string;
  readonly uri: string;
  readonly prefix: string;
  readonly version: string;
  readonly fileName: string;
}

const FACTUR_X: Schema = {
  name: "Factur-X",
  uri: "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#",
  prefix: "fx",
  version: "1.0",
  fileName: "factur-x.xml",
};
const ZUGFERD_2: Schema = {
  name: "ZUGFeRD",
  uri: "urn:zugferd:pdfa:CrossIndustryDocument:invoice:2p0#",
  prefix: "fx",
  version: "2p0",
  fileName: "zugferd-invoice.xml",
};
const ZUGFERD_1: Schema = {
  name: "ZUGFeRD",
  uri: "urn:ferd:pdfa:CrossIndustryDocument:invoice:1p0#",
  prefix: "zf",
  version: "1.0",
  fileName: "ZUGFeRD-invoice.xml",
};
/** By how the guideline that an invoice names ends. Any other narrowing of EN 16931 is that standard still. */
const LEVELS: readonly (readonly [RegExp, string])[] = [
  [/xrechnung_[\d.]+$/, "XRECHNUNG"],
  [/:minimum$/, "MINIMUM"],
  [/:basicwl$/, "BASIC WL"],
  [/:basic$/, "BASIC"],
  [/:comfort$/, "COMFORT"],
  [/:extended(-ctc-fr)?$/, "EXTENDED"],
  [/^urn:cen\.eu:en16931:2017(#compliant#.*)?$/, "EN 16931"],
];
/** These have too little to be an invoice by themselves. */
const PARTIAL_LEVELS = ["MINIMUM", "BASIC WL"];
const PROPERTIES = {
  DocumentFileName: "The name of the embedded XML file",
  DocumentType: "The kind of document",
  Version: "The version of the XML's schema",
  ConformanceLevel: "The profile of the XML",
};

/** @throws {InputError} If it is not such an invoice. */
export function readInvoice(bytes: Uint8Array): Invoice {
  const { root, guideline, date } = factsOf(bytes);
  if (root === "Invoice" || root === "CreditNote") {
    throw refusal(
      "is in UBL, and a PDF takes only UN/CEFACT's Cross Industry Invoice",
      "Export it as Factur-X or ZUGFeRD.",
    );
  }
  if (root !== "CrossIndustryInvoice" && root !== "CrossIndustryDocument") {
    throw refusal(`has the root element ${JSON.stringify(root.slice(0, 60))}`, "Give a CrossIndustryInvoice.");
  }
  const level = LEVELS.find(([pattern]) => pattern.test(guideline))?.[1];
  if (!level) {
    const cause = guideline
      ? `names the unknown profile ${JSON.stringify(guideline.slice(0, 200))}`
      : "names no profile";
    throw refusal(cause, 'Give GuidelineSpecifiedDocumentContextParameter an ID such as "urn:cen.eu:en16931:2017".');
  }
  const base = root === "CrossIndustryDocument"
    ? ZUGFERD_1
    : guideline.includes("zugferd.de:2p0")
    ? ZUGFERD_2
    : FACTUR_X;
  const schema = level === "XRECHNUNG"
    ? { ...base, fileName: "xrechnung.xml", version: guideline.split("_").at(-1)! }
    : base;
  return {
    file: {
      name: schema.fileName,
      bytes,
      type: "text/xml",
      relationship: PARTIAL_LEVELS.includes(level) ? "data" : "alternative",
      description: `${schema.name} invoice`,
      // The standard asks for one, and the same job must give the same bytes.
      date: /^\d{8}$/.test(date) ? `D:${date}000000Z` : undefined,
    },
    metadata: [description(schema, level), extension(schema)],
  };
}

function factsOf(bytes: Uint8Array): { root: string; guideline: string; date: string } {
  const path: string[] = [];
  const facts = { root: "", guideline: "", date: "" };
  const parser = xmlParser({
    open(name): void {
      facts.root ||= name;
      path.push(name);
    },
    text(text): void {
      const [parent, own] = path.slice(-2);
      if (parent === "GuidelineSpecifiedDocumentContextParameter" && own === "ID") facts.guideline ||= text.trim();
      if (parent === "IssueDateTime" && path.length === 4) facts.date ||= text.trim();
    },
    close: () => void path.pop(),
  }, localName);
  try {
    parser.write(decodeText(bytes, "utf-8")).close();
  } catch (error) {
    throw refusal(`is not well-formed XML, at ${messageOf(error).replace(/\.$/, "")}`, "Export it again.");
  }
  return facts;
}

function description({ uri, prefix, version, fileName }: Schema, level: string): string {
  const values = { DocumentType: "INVOICE", DocumentFileName: fileName, Version: version, ConformanceLevel: level };
  const properties = Object.entries(values).map(([name, value]) => element(`${prefix}:${name}`, value));
  return `<rdf:Description rdf:about="" xmlns:${prefix}="${uri}">\n${properties.join("\n")}\n</rdf:Description>`;
}

/** PDF/A wants each schema that is not XMP's own described. */
function extension({ name, uri, prefix }: Schema): string {
  const item = (space: string, fields: Record<string, string>): string =>
    `<rdf:li rdf:parseType="Resource">${
      Object.entries(fields).map(([key, value]) => element(`${space}:${key}`, value)).join("")
    }</rdf:li>`;
  const properties = Object.entries(PROPERTIES).map(([name, description]) =>
    item("pdfaProperty", { name, valueType: "Text", category: "external", description })
  );
  const property = element("rdf:Seq", properties.join("\n"));
  const schema = item("pdfaSchema", { schema: `${name} PDFA Extension Schema`, namespaceURI: uri, prefix, property });
  return [
    '<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"',
    ' xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">',
    element("pdfaExtension:schemas", element("rdf:Bag", schema)),
    "</rdf:Description>",
  ].join("\n");
}

function element(name: string, content: string): string {
  return `<${name}>${content}</${name}>`;
}

function refusal(cause: string, wayOut: string): InputError {
  return new InputError("invalid-e-invoice", `The e-invoice ${cause}. ${wayOut}`);
}
