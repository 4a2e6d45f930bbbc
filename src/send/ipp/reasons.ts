// A printer's and a job's state reasons in plain words.
import { type Attributes, numbersOf, stringsOf } from "./message.ts";
import { printable } from "./status.ts";

export const PrinterState = { idle: 3, processing: 4, stopped: 5 } as const;

/** What stops a printer until a person comes. */
const HOLD_UPS = new Map(Object.entries({
  "media-empty": "out of paper",
  "media-needed": "paper needs loading",
  "media-jam": "paper jam",
  "cover-open": "cover open",
  "door-open": "door open",
  "interlock-open": "cover open",
  "input-tray-missing": "paper tray missing",
  "output-area-full": "output tray full",
  "toner-empty": "out of toner",
  "marker-supply-empty": "out of ink or toner",
  "marker-waste-full": "waste container full",
  "paused": "printer paused",
}));

const OTHERS = new Map(Object.entries({
  "media-low": "low on paper",
  "toner-low": "low on toner",
  "marker-supply-low": "low on ink or toner",
  "job-canceled-at-device": "cancelled at the printer",
  "job-canceled-by-user": "cancelled by its owner",
  "job-canceled-by-operator": "cancelled by an operator",
  "processing-to-stop-point": "being cancelled",
  "document-format-error": "the printer cannot read the document",
  "document-unprintable-error": "the printer cannot print the document",
  "job-completed-with-errors": "finished with errors",
  "job-data-insufficient": "waiting for the document",
  "cups-filter-crashed": "a filter of CUPS crashed",
  "cups-held-for-authentication": "CUPS needs a login for the printer",
  "cups-missing-filter": "a filter of CUPS is missing",
  "cups-insecure-filter": "a filter of CUPS has unsafe permissions",
}));

/** These say no more than the state does. */
const ROUTINE = /^(none|other|job-(incoming|printing|queued|completed-successfully)|)$/;

/** Most of CUPS's own reasons are notes to itself. */
const isRoutine = (key: string): boolean => key.startsWith("cups-") ? !OTHERS.has(key) : ROUTINE.test(key);

const withoutSeverity = (reason: string): string => reason.replace(/-(report|warning|error)$/, "");

export function reasonsIn(attributes: Attributes | undefined, name: string): string[] {
  const reasons = stringsOf(attributes, name).map((reason) => printable(reason).toLowerCase());
  return [...new Set(reasons)].filter((reason) => !isRoutine(withoutSeverity(reason)));
}

export function inPlainWords(reasons: readonly string[]): string[] {
  const words = reasons.map((reason) => {
    const key = withoutSeverity(reason);
    return OTHERS.get(reason) ?? HOLD_UPS.get(key) ?? OTHERS.get(key) ?? key.replaceAll("-", " ");
  });
  return [...new Set(words)];
}

/** What a printer needs a person for, in plain words. It is empty if there is nothing. */
export function holdUpOf(printer: Attributes): string {
  const isStopped = numbersOf(printer, "printer-state")[0] === PrinterState.stopped;
  const reasons = reasonsIn(printer, "printer-state-reasons")
    .filter((reason) => HOLD_UPS.has(isStopped ? withoutSeverity(reason) : reason.replace(/-error$/, "")));
  return inPlainWords(reasons).join(", ");
}
