/** The base of every failure that Platen throws. Programs read `code`; people read `message`. */
export abstract class PlatenError<Code extends string = string> extends Error {
  /** Names the kind of failure. It never changes between releases. */
  readonly code: Code;

  /** The message names the cause, then the remedy. */
  constructor(code: Code, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** An argument or option has a value that makes no sense. */
export class ArgumentError extends PlatenError<
  | "invalid-option"
  | "invalid-length"
  | "invalid-color"
  | "invalid-geometry"
  | "invalid-path"
  | "invalid-page-size"
  | "invalid-margins"
  | "invalid-range"
  | "invalid-barcode"
> {
  /** The class's name. */
  override readonly name = "ArgumentError";
}

/** A call came at the wrong time, such as painting after `end()`, or in a runtime that cannot serve it. */
export class StateError extends PlatenError<"not-active" | "already-active" | "unbalanced" | "unsupported-runtime"> {
  /** The class's name. */
  override readonly name = "StateError";
}

/** A file, font, image or picture cannot be read. */
export class InputError extends PlatenError<
  | "unreadable-file"
  | "unsupported-input"
  | "empty-input"
  | "invalid-font"
  | "font-not-found"
  | "invalid-image"
  | "invalid-pdf"
  | "invalid-profile"
  | "unsupported-pdf"
  | "invalid-svg"
  | "wrong-password"
  | "invalid-picture"
  | "invalid-e-invoice"
  | "invalid-table"
  | "invalid-workbook"
  | "unsupported-formula"
  | "newer-picture"
  | "missing-dependency"
> {
  /** The class's name. */
  override readonly name = "InputError";
}

/** The pages cannot be made or delivered. */
export class OutputError extends PlatenError<
  | "write-failed"
  | "program-failed"
  | "too-many-pages"
  | "no-pages"
  | "does-not-fit"
  | "does-not-conform"
  | "render-failed"
> {
  /** The class's name. */
  override readonly name = "OutputError";
}

/** A printer cannot be found or reached, or did not take or finish a job. */
export class PrinterError extends PlatenError<
  | "printer-not-found"
  | "no-default-printer"
  | "unsupported-by-printer"
  | "printer-unreachable"
  | "printer-timeout"
  | "printer-busy"
  | "printer-refused"
  | "connection-lost"
  | "upload-interrupted"
  | "job-unconfirmed"
  | "not-ipp"
  | "invalid-reply"
  | "authentication-failed"
  | "tls-failed"
  | "tls-required"
  | "certificate-changed"
  | "job-not-found"
  | "job-canceled"
  | "job-failed"
> {
  /** The class's name. */
  override readonly name = "PrinterError";
}

/** A printer could not read a document, and is known to have printed none of it. */
export class FormatRefusal extends PrinterError {}

/** The work is larger than one of the `limits`. */
export class LimitError extends PlatenError<"limit-exceeded"> {
  /** The class's name. */
  override readonly name = "LimitError";
}

/** The job was stopped: by `abort()`, by its signal, or by a warning under `strict`. */
export class AbortError extends PlatenError<"aborted" | "strict-warning"> {
  /** The class's name. */
  override readonly name = "AbortError";
}

/** The kinds of warning. The manual's page on warnings says what each means. */
export type WarningCode =
  | "back-side-unknown"
  | "canvas-cleared"
  | "canvas-filter"
  | "canvas-font-stretch"
  | "canvas-shadow-blur"
  | "collate-changed"
  | "color-emoji"
  | "color-mode-changed"
  | "cut-text"
  | "damaged-image"
  | "damaged-pdf"
  | "drawing-left-out"
  | "empty-input"
  | "font-not-found"
  | "format-left-out"
  | "front-matter"
  | "ignored-css"
  | "ignored-element"
  | "label-data"
  | "larger-than-paper"
  | "lost-pdf-feature"
  | "missing-anchor"
  | "missing-annotation"
  | "missing-font"
  | "missing-glyph"
  | "missing-reference"
  | "no-hyphenation"
  | "no-workers"
  | "paper-choice-uncertain"
  | "paper-not-loaded"
  | "partial-image"
  | "pdf-past-limit"
  | "port-not-closed"
  | "printer-needs-attention"
  | "quality-changed"
  | "rasterized-page"
  | "reduced-resolution"
  | "refused-reference"
  | "resolution-assumed"
  | "resolution-changed"
  | "sent-as-raster"
  | "setting-ignored"
  | "shrunk-for-marks"
  | "shrunk-table"
  | "small-barcode"
  | "uncut-image"
  | "unknown-style"
  | "unprintable-area"
  | "unprinted-annotations"
  | "invalid-formula"
  | "unsupported-svg"
  | "unused-footnote"
  | "unused-option"
  | "wrong-encoding";

/** Something that came out differently from what was requested, without stopping the job. */
export interface Warning {
  /** Names the kind of warning. A code never changes its meaning. */
  readonly code: WarningCode;
  /** What happened, and what to do about it. */
  readonly message: string;
  /** The page that it first happened on, from 1. A warning about the whole job has none. */
  readonly page?: number;
}

/** A value as a message shows it: quoted if it is text, and never long. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return String(value);
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
