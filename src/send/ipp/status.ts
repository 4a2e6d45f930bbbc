// What a reply's status means.
import { FormatRefusal, PrinterError } from "../../base/errors.ts";
import { Group, groupOf, type IppMessage, stringsOf } from "./message.ts";

export const Status = {
  ok: 0,
  okButIgnored: 1,
  badRequest: 0x400,
  notAuthorized: 0x403,
  notPossible: 0x404,
  notFound: 0x406,
  tooLarge: 0x408,
  formatNotSupported: 0x40a,
  valueNotSupported: 0x40b,
  charsetNotSupported: 0x40d,
  compressionNotSupported: 0x40f,
  compressionError: 0x410,
  formatError: 0x411,
  internalError: 0x500,
  operationNotSupported: 0x501,
  versionNotSupported: 0x503,
  temporaryError: 0x505,
  busy: 0x507,
  jobCanceled: 0x508,
  oneDocumentOnly: 0x509,
} as const;

const MEANINGS: Readonly<Record<number, readonly [PrinterError["code"], string]>> = {
  0x400: ["printer-refused", "did not understand the request"],
  0x401: ["authentication-failed", "forbids this user to print"],
  0x402: ["authentication-failed", "needs a user name and password"],
  0x403: ["authentication-failed", "does not allow this user to do that"],
  0x404: ["printer-refused", "cannot do that now"],
  0x406: ["printer-not-found", "has no such queue or job"],
  0x408: ["printer-refused", "finds the job too large"],
  0x409: ["printer-refused", "finds a value too long"],
  0x40a: ["unsupported-by-printer", "does not take the document's format"],
  0x40b: ["unsupported-by-printer", "does not support a setting"],
  0x40e: ["unsupported-by-printer", "cannot combine the settings"],
  0x411: ["job-failed", "cannot read the document"],
  0x41b: ["job-failed", "cannot print the document"],
  0x500: ["printer-refused", "had an internal error"],
  0x502: ["printer-busy", "is unavailable"],
  0x504: ["printer-refused", "has a fault"],
  0x505: ["printer-busy", "has a passing fault"],
  0x506: ["printer-busy", "is not accepting jobs"],
  0x507: ["printer-busy", "is busy"],
  0x508: ["job-canceled", "cancelled the job"],
  0x50b: ["printer-busy", "has too many jobs"],
};

const UNREADABLE: readonly number[] = [0x40a, 0x411, 0x41b];

const ADVICE: Partial<Record<PrinterError["code"], string>> = {
  "authentication-failed": "Give credentials that it accepts, as in ipps://USER:PASSWORD@HOST/ipp/print.",
  "printer-not-found": "Check the URI's path, which is usually /ipp/print, or /printers/NAME in CUPS.",
  "unsupported-by-printer": "See what it takes with platen info.",
  "job-failed": "Try another format, such as --format urf or --format pwg.",
  "printer-busy": "Try again later, or raise the timeout.",
};

export const isSuccess = ({ code }: IppMessage): boolean => code < 0x100;
export const isBusy = ({ code }: IppMessage): boolean => MEANINGS[code]?.[0] === "printer-busy";

/** The names of the attributes that a printer refused, ignored or changed. */
export function unsupportedIn(reply: IppMessage): string[] {
  return [...groupOf(reply, Group.unsupported).keys()].map(printable);
}

/** A printer's own words, made safe for a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ").trim().slice(0, 300);
}

export function printerError(code: PrinterError["code"], uri: string, what: string): PrinterError {
  return new PrinterError(code, `The printer at ${uri} ${what}. ${ADVICE[code] ?? "Look at the printer's display."}`);
}

export function statusError(uri: string, reply: IppMessage): PrinterError {
  const [code, meaning] = MEANINGS[reply.code] ?? ["printer-refused", "refused the request"];
  const [said] = stringsOf(groupOf(reply, Group.operation), "status-message");
  const names = unsupportedIn(reply).join(", ");
  const status = `IPP status 0x${reply.code.toString(16).padStart(4, "0")}${said ? `, "${printable(said)}"` : ""}`;
  const error = printerError(code, uri, `${meaning}${names && `: ${names}`} (${status})`);
  return UNREADABLE.includes(reply.code) ? new FormatRefusal(code, error.message) : error;
}
