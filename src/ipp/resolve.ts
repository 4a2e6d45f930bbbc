// From a printer's name to where it is.
import { AbortError, PrinterError, show } from "../errors.ts";
import { cupsQueues } from "./cups-queues.ts";
import { defaultInEnvironment, defaultInOptions } from "./cups-settings.ts";
import { browse } from "./dns-sd.ts";
import { type FindPrintersOptions, type FoundPrinter, isNamed, type PrinterTarget } from "./found-printer.ts";

const URI = /^[a-z][a-z\d+.-]*:\/\//i;

/**
 * A URI is taken as it is, with no search. A queue of CUPS comes before a printer of the same name on the network.
 *
 * @throws {PrinterError} If no printer has the name, or none is the default.
 */
export async function resolvePrinter(nameOrUri: string, options: FindPrintersOptions = {}): Promise<PrinterTarget> {
  const name = nameOrUri === "default" ? defaultInEnvironment() : nameOrUri;
  if (name !== undefined && URI.test(name)) return { uri: name };
  const wanted = name ?? await defaultInOptions();
  const queues = await cupsQueues(options.signal);
  const isWanted = (printer: FoundPrinter): boolean => wanted !== undefined && isNamed(printer, wanted);
  const isSettled = queues.some(isWanted) || (wanted === undefined && queues.some(({ isDefault }) => isDefault));
  const printers = isSettled ? queues : [...queues, ...await browse(options, wanted)];
  checkAborted(options);
  const printer = name === undefined ? defaultAmong(printers, wanted) : printers.find(isWanted);
  if (printer) return { uri: printer.uri, address: printer.address, socketPath: printer.socketPath };

  const wayOut = printers.length > 0
    ? `Choose one of: ${printers.map((each) => show(each.name)).join(", ")}.`
    : "None was found on the network or in CUPS. Check that it is on, or give its ipp:// address.";
  if (name === undefined) throw new PrinterError("no-default-printer", `There is no default printer. ${wayOut}`);
  const origin = name === nameOrUri ? "" : ", which LPDEST or PRINTER makes the default";
  throw new PrinterError("printer-not-found", `There is no printer named ${show(name)}${origin}. ${wayOut}`);
}

export async function listPrinters(options: FindPrintersOptions): Promise<FoundPrinter[]> {
  const printers = (await Promise.all([cupsQueues(options.signal), browse(options)])).flat();
  checkAborted(options);
  const name = defaultInEnvironment();
  const chosen = name === undefined
    ? defaultAmong(printers, await defaultInOptions())
    : printers.find((printer) => isNamed(printer, name) || printer.uri === name);
  return printers.map((printer) => ({ ...printer, isDefault: printer === chosen }));
}

/** As in CUPS, a saved default that no longer exists gives way to the server's. */
function defaultAmong(printers: readonly FoundPrinter[], saved: string | undefined): FoundPrinter | undefined {
  return printers.find((printer) => saved !== undefined && isNamed(printer, saved)) ??
    printers.find(({ isDefault }) => isDefault) ?? (printers.length === 1 ? printers[0] : undefined);
}

function checkAborted({ signal }: FindPrintersOptions): void {
  if (signal?.aborted) {
    throw new AbortError("aborted", "The search for printers was aborted.", { cause: signal.reason });
  }
}
