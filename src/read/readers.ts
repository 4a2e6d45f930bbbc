// The reader for each kind of input, loaded on first use.
import type { InputReader } from "./input.ts";

/** The kinds that a worker thread can read. */
export type WorkerKind = "svg" | "csv" | "xlsx" | "markdown" | "html" | "email" | "code";
export type Kind = WorkerKind | "text" | "image" | "raster" | "pdf" | "platen" | "zpl";

const READERS: Readonly<Record<Kind, () => Promise<{ read: InputReader }>>> = {
  text: () => import("./text.ts"),
  image: () => import("./image.ts"),
  raster: () => import("./raster/read.ts"),
  pdf: () => import("./pdf.ts"),
  platen: () => import("./platen.ts"),
  svg: () => import("./svg/read.ts"),
  csv: () => import("./csv/read.ts"),
  xlsx: () => import("./xlsx/read.ts"),
  markdown: async () => ({ read: (await loadDocuments()).readMarkdown }),
  html: async () => ({ read: (await loadDocuments()).readHtml }),
  email: () => import("./email/read.ts"),
  code: () => import("./document/listing.ts"),
  zpl: async () => ({ read: (await import("./foreign.ts")).refuseZpl }),
};

export function loadDocuments(): Promise<typeof import("./document/read.ts")> {
  return import("./document/read.ts");
}

export async function loadReader(kind: Kind): Promise<InputReader> {
  return (await READERS[kind]()).read;
}

export function isDocument(kind: Kind | undefined): kind is "markdown" | "html" {
  return kind === "markdown" || kind === "html";
}
