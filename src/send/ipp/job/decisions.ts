// What the steps of negotiation share: the requested options, the printer, and a record of what was decided.
import { PrinterError, show, type Warning, type WarningCode } from "../../../base/errors.ts";
import type { Capabilities } from "../capabilities.ts";
import type { Attributes, IppValue } from "../message.ts";
import type { PrinterOptions } from "../../../options/printer.ts";

export class Decisions {
  readonly requested: PrinterOptions;
  readonly printer: Capabilities;
  /** The job attributes that do not depend on the first page. */
  readonly attributes: Attributes = new Map();
  readonly reasons: string[] = [];
  readonly warnings: Warning[] = [];

  constructor(requested: PrinterOptions, printer: Capabilities) {
    this.requested = requested;
    this.printer = printer;
  }

  /** A word as the printer lists it for a job attribute, if it does. */
  listed(attribute: string, word: string): IppValue | undefined {
    return this.printer.choices[attribute].find(({ value }) => value.toLowerCase() === word.toLowerCase());
  }

  /** Asks for the first of some words that the printer lists, and says whether there was one. */
  request(attribute: string, ...words: string[]): boolean {
    const value = words.map((word) => this.listed(attribute, word)).find(Boolean);
    if (value) this.attributes.set(attribute, [value]);
    return value !== undefined;
  }

  explain(reason: string): void {
    this.reasons.push(reason);
  }

  warn(code: WarningCode, message: string): void {
    this.warnings.push({ code, message });
  }
}

export function unsupported(message: string): PrinterError {
  return new PrinterError("unsupported-by-printer", message);
}

export function noSuch(noun: string, keyword: string, choices: readonly string[]): PrinterError {
  const wayOut = choices.length > 0 ? `Choose one of: ${choices.join(", ")}.` : "It offers no choice, so leave it out.";
  return unsupported(`The printer has no ${noun} ${show(keyword)}. ${wayOut}`);
}
